"""Pictures, through the optional `plot` extra. Matplotlib loads only when one is drawn."""

import io
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

from armourcalc.faults import raise_any, refusal
from armourcalc.output.destination import Destination
from armourcalc.studies.needs import missing_extra

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# By suffix, the metadata that would make two runs' files differ.
_UNDATED: dict[str, dict[str, None]] = {
    "png": {},
    "svg": {"Date": None},
    "pdf": {"CreationDate": None},
}


def plot_format(path: Path) -> str:
    kind = path.suffix.lower().removeprefix(".")
    if kind not in _UNDATED:
        raise refusal(f"--plot {path}", "unknown kind of picture. End it with .png, .svg or .pdf.")
    raise_any(missing_extra("--plot", "plot", "matplotlib", "matplotlib"))
    return kind


@contextmanager
def picture(out: Destination, kind: str, size: tuple[float, float]) -> Iterator["Figure"]:
    """A figure to draw on, which is written when the block ends."""
    from matplotlib import rc_context
    from matplotlib.figure import Figure

    # A cable's name is text, even with dollar signs in it.
    with (
        rc_context({"text.parse_math": False, "text.usetex": False, "svg.hashsalt": "armourcalc"}),
        warnings.catch_warnings(),
    ):
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure = Figure(figsize=size, dpi=130, layout="constrained")
        yield figure
        drawn = io.BytesIO()
        figure.savefig(drawn, format=kind, metadata=_UNDATED[kind])
    out.write(drawn.getvalue())
