"""A few records as CSV, JSON or bare numbers."""

import csv
import io
import json
from collections.abc import Mapping, Sequence
from difflib import get_close_matches

from armourcalc.problems import input_error
from armourcalc.text import as_text, printable, rounded, shown

Records = Sequence[Mapping[str, object]]


def as_csv(records: Records) -> str:
    """The records as CSV, with every record's columns and an empty cell where one lacks some."""
    text = io.StringIO()
    writer = csv.DictWriter(text, _names(records), lineterminator="\n")
    writer.writeheader()
    for record in records:
        writer.writerow({k: _cell(value) for k, value in record.items()})
    return text.getvalue()


def as_json(records: Records) -> str:
    """An array of objects that all have the same names, with null where one lacks some."""
    names = _names(records)
    filled = [{name: _json_value(record.get(name)) for name in names} for record in records]
    return json.dumps(filled, indent=2, allow_nan=False) + "\n"


def as_values(records: Records, name: str) -> str:
    """One column, a line for each record. It is an error if a record lacks it."""
    lines = []
    for record in records:
        if name not in record:
            by = f" with --model {record['model']}" if "model" in record else ""
            where = f"{record['file']}{by}"
            near = ", ".join(get_close_matches(name, record, n=3, cutoff=0))
            hint = f"Its nearest are {near}, and --format csv shows them all."
            raise input_error("--value", f"{where} has no such column. {hint}", name)
        lines.append(printable(as_text(record[name])))
    return "\n".join(lines) + "\n"


def _names(records: Records) -> list[str]:
    """All the names of these records, in the order of the fullest."""
    return list(
        dict.fromkeys(n for record in sorted(records, key=len, reverse=True) for n in record)
    )


def _cell(value: object) -> str:
    return inert(value) if isinstance(value, str) else printable(as_text(value))


def _json_value(value: object) -> object:
    if isinstance(value, complex):
        return shown(value) if value.imag else value.real
    return rounded(value) if isinstance(value, float) else value


def inert(text: str) -> str:
    """A leading apostrophe keeps a spreadsheet from running the text as a formula."""
    text = printable(text)
    return f"'{text}" if text != "-" and text.lstrip().startswith(("=", "+", "-", "@")) else text
