"""Pictures, through the optional `plot` extra. Matplotlib loads only when one is drawn."""

import io
import os
import textwrap
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING
from unicodedata import east_asian_width

from armourcalc.codes import Code
from armourcalc.output.destination import Destination
from armourcalc.problems import Problem, input_error, raise_any
from armourcalc.studies.engine.requirements import missing_extra
from armourcalc.text import printable

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure
    from matplotlib.font_manager import FontEntry

# By suffix, the metadata that would make two runs' files differ.
_UNDATED: dict[str, dict[str, None]] = {
    "png": {},
    "svg": {"Date": None},
    "pdf": {"CreationDate": None},
}


_USUAL_FONT = "DejaVu Sans"  # which comes with matplotlib


def plot_format(path: Path) -> str:
    """The kind of picture, by the suffix. Fails now, and not after the work, if it cannot."""
    kind = path.suffix.lower().removeprefix(".")
    if kind not in _UNDATED:
        raise input_error(
            f"--plot {path}", "unknown kind of picture. End it with .png, .svg or .pdf."
        )
    raise_any(missing_extra("--plot", "plot", "matplotlib", "matplotlib"))
    load_matplotlib()
    return kind


def load_matplotlib() -> None:
    """Import matplotlib, whatever backend the user's environment names."""
    # Matplotlib refuses to load if this names a backend that is absent. No backend is used here.
    backend = os.environ.pop("MPLBACKEND", None)
    try:
        import_module("matplotlib.figure")  # once, and not in each forked worker
    finally:
        os.environ |= {"MPLBACKEND": backend} if backend else {}


def heading(name: str, width: int = 60) -> str:
    """A cable's name, cut and wrapped to stand over a chart."""
    if not (name := " ".join(printable(name).split())).isascii():
        width -= width * sum(east_asian_width(letter) in "WF" for letter in name) // (2 * len(name))
    return textwrap.fill(name, width, max_lines=2, placeholder="...")


def set_round_ticks(chart: "Axes", whole_across: bool = False) -> None:
    """Steps of 1, 2 or 5, written out. Words along an axis are left as they are."""
    from matplotlib.ticker import MaxNLocator

    for axis, whole in ((chart.xaxis, whole_across), (chart.yaxis, False)):
        if not axis.have_units():
            axis.set_major_locator(MaxNLocator("auto", steps=[1, 2, 5, 10], integer=whole))


@contextmanager
def picture(out: Destination, kind: str, size: tuple[float, float]) -> Iterator["Figure"]:
    """A figure to draw on, which is written when the block ends."""
    from matplotlib import rc_context, rcdefaults, rcParams
    from matplotlib.figure import Figure

    with rc_context(), warnings.catch_warnings():
        rcdefaults()  # the user's own settings are for their own plots
        # A cable's name is text, even with dollar signs in it.
        rcParams.update({"text.parse_math": False, "svg.hashsalt": "armourcalc"})
        rcParams["axes.formatter.useoffset"] = False
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure = Figure(figsize=size, dpi=130, layout="constrained")
        yield figure
        if missing := _choose_fonts(figure):
            message = (
                f"no installed font has the letters {''.join(missing[:10])}, so a picture shows "
                "boxes for them. Install a font that has them, such as Noto Sans CJK."
            )
            out.warnings.append(Problem("", "", message, code=Code.MISSING_FONT))

        drawn = io.BytesIO()
        figure.savefig(drawn, format=kind, metadata=_UNDATED[kind])
    out.write(drawn.getvalue())


def _choose_fonts(figure: "Figure") -> list[str]:
    """Give each text the installed fonts that have its letters. Returns those that none has."""
    from matplotlib.font_manager import get_font
    from matplotlib.text import Text

    for chart in figure.axes:  # whose ticks get their texts only when those are asked for
        chart.get_xticklabels()
        chart.get_yticklabels()
    texts = [text for text in figure.findobj(Text) if not text.get_text().isascii()]
    missing = {letter for text in texts for letter in text.get_text() if not letter.isascii()}
    families: list[str] = []
    fonts = (f for f in _installed_fonts() if f.style == "normal" and "Last Resort" not in f.name)
    while missing and (font := next(fonts, None)):
        with suppress(OSError, RuntimeError):  # a font that has been removed, or is damaged
            face = get_font(font.fname)
            if has := {letter for letter in missing if face.get_char_index(ord(letter))}:
                families, missing = [*families, font.name], missing - has
    for text in texts:
        text.set_fontfamily(list(dict.fromkeys([_USUAL_FONT, *families])))
    return sorted(missing)


def _installed_fonts() -> Iterator["FontEntry"]:
    """Matplotlib lists the fonts only on its first run, so newer ones are added if those fail."""
    from matplotlib.font_manager import findSystemFonts, fontManager

    listed = list(fontManager.ttflist)
    yield from sorted(listed, key=lambda font: (font.name != _USUAL_FONT, font.name))
    for path in sorted(set(findSystemFonts()) - {font.fname for font in listed}):
        with suppress(OSError, RuntimeError, NotImplementedError):  # not a font that it can scale
            fontManager.addfont(path)
    yield from sorted(fontManager.ttflist[len(listed) :], key=lambda font: font.name)
