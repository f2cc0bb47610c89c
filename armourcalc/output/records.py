"""A few records as CSV, JSON or bare numbers."""

import csv
import io
import json
from collections.abc import Mapping, Sequence

from armourcalc.columns import column_names, rounded
from armourcalc.faults import printable, refusal

Records = Sequence[Mapping[str, str | int | float]]


def as_csv(records: Records) -> str:
    text = io.StringIO()
    writer = csv.DictWriter(text, column_names(records), lineterminator="\n")
    writer.writeheader()
    for record in records:
        writer.writerow(
            {k: _inert(v) if isinstance(v, str) else f"{v:.9g}" for k, v in record.items()}
        )
    return text.getvalue()


def as_json(records: Records) -> str:
    names = column_names(records)
    filled = [
        {n: rounded(v) if isinstance(v := record.get(n), float) else v for n in names}
        for record in records
    ]
    return json.dumps(filled, indent=2, allow_nan=False) + "\n"


def as_values(records: Records, name: str) -> str:
    lines = []
    for record in records:
        if name not in record:
            where = f"{record['file']} with --model {record['model']}"
            raise refusal(
                "--value", f"{where} has no such column. It has {', '.join(record)}.", name
            )
        value = record[name]
        lines.append(printable(value) if isinstance(value, str) else f"{value:.9g}")
    return "\n".join(lines) + "\n"


def _inert(text: str) -> str:
    """A leading apostrophe keeps a spreadsheet from running the text as a formula."""
    text = printable(text)
    return f"'{text}" if text != "-" and text.lstrip().startswith(("=", "+", "-", "@")) else text
