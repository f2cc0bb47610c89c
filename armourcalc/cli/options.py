"""Arguments and options that several commands share."""

import os
from collections.abc import Sized
from enum import StrEnum
from pathlib import Path
from typing import Annotated, Any

import typer

from armourcalc.cli.wildcards import expanded_file, expanded_files
from armourcalc.models import ALL, DEFAULT, MODELS
from armourcalc.problems import input_error
from armourcalc.system import ON_WINDOWS

OUTPUT = "Output"


class Format(StrEnum):
    """What --format takes."""

    TABLE = "table"
    CSV = "csv"
    JSON = "json"


_SUFFIXES = {".csv": Format.CSV, ".json": Format.JSON, ".txt": Format.TABLE}


def complete_model(incomplete: str) -> list[str]:
    """The models that the shell may complete this to."""
    return [name for name in (*MODELS, ALL) if name.startswith(incomplete)]


def complete_key(incomplete: str) -> list[str]:
    """The dotted keys that the shell may complete this to, each with its equals sign."""
    from armourcalc.cable.schema import TABLES

    keys = (f"{name}.{key}=" for name, table in TABLES.items() if name for key in table.keys)
    return [key for key in keys if key.startswith(incomplete)]


def complete_column(incomplete: str) -> list[str]:
    """The result columns that the shell may complete this to."""
    from armourcalc.columns import COLUMNS

    return [name for name in COLUMNS if name.startswith(incomplete)]


def file_path(text: str) -> Path:
    """Make an output's path. A folder is refused here, before `Path` drops its last slash."""
    if text.endswith(("/", os.sep, "/.")) or not text:
        raise input_error(text, "this names a folder. Add a file's name.")
    # No shell has expanded the home folder's sign on Windows.
    return Path(os.path.expanduser(text) if ON_WINDOWS and text[:2] in ("~/", "~\\") else text)


def check_one_file(plot: Path | None, cables: Sized) -> None:
    """Refuses a plot of several cables."""
    if plot and len(cables) > 1:
        raise input_error("--plot", "draws one cable. Give one file, and one case.")


def plot_option(about: str) -> Any:
    """A --plot, whose help lists the kinds of picture."""
    text = f"{about} (.png, .svg or .pdf)."
    return typer.Option(metavar="PATH", parser=file_path, help=text, rich_help_panel=OUTPUT)


def series_option(about: str) -> Any:
    """An option that names a CSV file of its own."""
    return typer.Option(metavar="PATH", parser=file_path, help=about, rich_help_panel=OUTPUT)


def vary_option(about: str, panel: str | None = None) -> Any:
    """A repeatable KEY=SPEC, which completes keys."""
    return typer.Option(
        metavar="KEY=SPEC", autocompletion=complete_key, help=about, rich_help_panel=panel
    )


def column_option(metavar: str, about: str, panel: str = OUTPUT) -> Any:
    """An option that completes result columns."""
    return typer.Option(
        metavar=metavar, autocompletion=complete_column, help=about, rich_help_panel=panel
    )


File = Annotated[
    str,
    typer.Argument(
        metavar="FILE", callback=expanded_file, help="A cable file, or - for standard input."
    ),
]
Files = Annotated[
    list[str],
    typer.Argument(
        metavar="FILE", callback=expanded_files, help="Cable files, or - for standard input."
    ),
]


def _model_option(choices: str) -> Any:
    about = f"{choices} The default is {DEFAULT.name}."
    return typer.Option("--model", metavar="NAME", autocompletion=complete_model, help=about)


_WITH_TUBE = ", ".join(name for name, model in MODELS.items() if model.has_tube)
Models = Annotated[
    list[str] | None,
    _model_option(
        f"{', '.join(MODELS)}, or {ALL}: each that the file has data for, but not wires. "
        "You may repeat it."
    ),
]
TubeModels = Annotated[
    list[str] | None, _model_option(f"{_WITH_TUBE}, or {ALL}. You may repeat it.")
]
OneModel = Annotated[list[str] | None, _model_option(f"One of {', '.join(MODELS)}.")]
Sets = Annotated[
    list[str] | None,
    typer.Option(
        "--set",
        metavar="KEY=VALUE",
        autocompletion=complete_key,
        help="Override a key, as in armour.wire_count=120, or armour.2.wire_count=90 for a layer. "
        "You may repeat it.",
    ),
]
Formats = Annotated[
    Format | None,
    typer.Option(
        "--format",
        case_sensitive=False,
        metavar="FORMAT",
        help="table, csv or json. By default, from the suffix of -o.",
        rich_help_panel=OUTPUT,
    ),
]
Output = Annotated[
    Path | None,
    typer.Option(
        "-o",
        "--output",
        metavar="PATH",
        parser=file_path,
        help="Write to this file. After an error, the old file is unchanged.",
        rich_help_panel=OUTPUT,
    ),
]
WorstCaseFlag = Annotated[
    bool,
    typer.Option(
        "--worst-case",
        help='Give each "unknown", and a filler with no typed resistivity, the value that makes '
        "the answer worst.",
    ),
]
SectionName = Annotated[
    str | None,
    typer.Option(
        "--section", metavar="NAME", help="Compute as if the route had only this section."
    ),
]
Jobs = Annotated[
    int | None,
    typer.Option("--jobs", "-j", min=1, metavar="N", help="The highest number of workers."),
]
CaseName = Annotated[
    str | None,
    typer.Option("--case", metavar="NAME", help="The load case to compute, or all."),
]
ValueOf = Annotated[
    str | None, column_option("COLUMN", "Print only this column's bare numbers, one a line.")
]


def chosen_format(asked: Format | None, output: Path | None, value: str | None) -> Format | None:
    """The format that the options ask for, or None to leave the choice to the command."""
    if value is not None and asked:
        raise input_error(
            "--value", "prints bare numbers, so it cannot go with --format. Keep one."
        )
    return asked or (_SUFFIXES.get(output.suffix.lower()) if output else None)


def assignments(texts: list[str] | None, option: str = "--set") -> list[tuple[str, str]]:
    """Each KEY=VALUE of an option as a pair."""
    from armourcalc.files.cable.cable_file import split_assignment

    return [split_assignment(text, option) for text in texts or ()]


def names_in(texts: list[str] | None) -> list[str]:
    """The names of a repeatable option, in which commas may part them too."""
    return [name.strip() for text in texts or () for name in text.split(",")]
