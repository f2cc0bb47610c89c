"""Arguments and options that several commands share."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from armourcalc.faults import refusal
from armourcalc.models import ALL, DEFAULT, MODELS


class Format(StrEnum):
    TABLE = "table"
    CSV = "csv"
    JSON = "json"


_SUFFIXES = {".csv": Format.CSV, ".json": Format.JSON, ".txt": Format.TABLE}


def complete_model(incomplete: str) -> list[str]:
    return [name for name in (*MODELS, ALL) if name.startswith(incomplete)]


def complete_key(incomplete: str) -> list[str]:
    from armourcalc.cable.schema import TABLES, rules_of

    keys = (f"{table}.{key}=" for table in TABLES if table for key in rules_of(table))
    return [key for key in keys if key.startswith(incomplete)]


def complete_column(incomplete: str) -> list[str]:
    from armourcalc.columns import COLUMNS

    return [name for name in COLUMNS if name.startswith(incomplete)]


Files = Annotated[
    list[str], typer.Argument(metavar="FILE", help="Cable files; - is standard input.")
]
Models = Annotated[
    list[str] | None,
    typer.Option(
        "--model",
        metavar="NAME",
        autocompletion=complete_model,
        help=f"{', '.join(MODELS)}, or {ALL}: every one but wires that the file has data for. "
        f"Repeatable. The default is {DEFAULT}.",
    ),
]
Sets = Annotated[
    list[str] | None,
    typer.Option(
        "--set",
        metavar="KEY=VALUE",
        autocompletion=complete_key,
        help="Override a key, as in armour.wire_count=120, or armour.2.wire_count=90 for a layer. "
        "Repeatable.",
    ),
]
Formats = Annotated[
    Format | None,
    typer.Option("--format", case_sensitive=False, help="By default, from the suffix of -o."),
]
Output = Annotated[
    Path | None,
    typer.Option("-o", "--output", metavar="PATH", help="Write this file, whole or not at all."),
]
ValueOf = Annotated[
    str | None,
    typer.Option(
        "--value",
        metavar="COLUMN",
        autocompletion=complete_column,
        help="Print only this column's bare numbers, one a line.",
    ),
]


def chosen_format(asked: Format | None, output: Path | None, value: str | None) -> Format | None:
    """None leaves the choice to the command."""
    if value is not None and asked:
        raise refusal("--value", "prints bare numbers, so it cannot go with --format. Keep one.")
    return asked or (_SUFFIXES.get(output.suffix.lower()) if output else None)


def overrides(sets: list[str] | None) -> list[tuple[str, str]]:
    from armourcalc.cable.read import assignment

    return [assignment(text, "--set") for text in sets or ()]
