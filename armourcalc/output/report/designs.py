"""The designs that a search has found, numbered, so that every result can name its own."""

from collections.abc import Mapping

from armourcalc.cable.value_types import Value
from armourcalc.output.sheets.layout import Sheet, TableColumn, heading_of
from armourcalc.text import as_text

_DIGITS = 7  # so that a typed value falls on the same side of a step in the wire count


class Designs:
    """The values of one cable's unknowns, in the order in which its report first names them."""

    def __init__(self) -> None:
        self._each: list[dict[str, str]] = []

    def name(self, values: Mapping[str, Value]) -> str:
        """What the report calls a design. With nothing unknown, that is an empty text."""
        if not (texts := as_typed(values)):
            return ""
        # Some searches give only the unknowns, and not the wire counts that follow from them.
        for number, known in enumerate(self._each, 1):
            if texts.items() <= known.items() or known.items() <= texts.items():
                known |= texts
                return f"design {number}"
        self._each.append(texts)
        return f"design {len(self._each)}"

    def sheet(self) -> Sheet | None:
        """A row for each design that has been named."""
        keys = dict.fromkeys(key for design in self._each for key in design)
        numbers = TableColumn(
            ["Design"], [str(index + 1) for index in range(len(self._each))], False
        )
        columns = [TableColumn(heading_of(k), [d.get(k, "-") for d in self._each]) for k in keys]
        return Sheet("", [numbers], columns) if columns else None


def as_typed(values: Mapping[str, Value]) -> dict[str, str]:
    """The values of some unknowns as a user would type them."""
    return {key: as_text(value, _DIGITS) for key, value in values.items()}
