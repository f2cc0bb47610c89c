"""A table that a program hands over, as plain columns by name."""

from typing import Any

import numpy as np

from armourcalc.numerics.arrays import Array
from armourcalc.problems import input_error


def columns_of(argument: str, table: Any) -> dict[str, Array]:
    """The columns of a dict or a pandas DataFrame, with the named levels of its index.

    A masked cell becomes None.
    """
    if not hasattr(table, "items"):
        message = (
            "must be a CSV file's path, a dict of equally long columns, or a pandas DataFrame. "
            "Convert a polars table with .to_dict(as_series=False), and a pyarrow one with "
            ".to_pydict()."
        )
        raise input_error(argument, message)
    levels = [name for name in getattr(getattr(table, "index", None), "names", ()) if name]
    pairs = [
        *((name, table.index.get_level_values(name)) for name in levels if name not in table),
        *table.items(),
    ]
    columns = {}
    for name, cells in pairs:
        if str(name) in columns:
            raise input_error(argument, "two columns have this name. Keep one.", str(name))
        cells = cells.tolist() if isinstance(cells, np.ma.MaskedArray) else cells
        is_mixed = isinstance(cells, list | tuple) and any(isinstance(c, str | bool) for c in cells)
        columns[str(name)] = np.asarray(cells, dtype=object if is_mixed else None)
    return columns
