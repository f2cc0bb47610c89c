"""Numbers such as 1.150, in the keys where 1150 is far more likely than 1.15."""

from collections.abc import Iterator, Mapping

from armourcalc.cable.keys import limited_column
from armourcalc.cable.tables.load import LOAD, UNIT, VALUES_KEY
from armourcalc.cable.typed_numbers import ThreeDecimals

_IN_THOUSANDS = ("_a", "area_mm2", "cable_per_m")


def counts_thousands(key: str) -> bool:
    """Whether a key is a current, an area or a price per metre, or a limit on one of them."""
    return limited_column(key).endswith(_IN_THOUSANDS)


def ambiguity(number: float) -> str:
    """The error for a number with three decimals, which offers both meanings."""
    text = f"{number:.3f}"
    decimal = f"{number:g}" if text.endswith("0") else f"{text}0"
    return (
        f"ambiguous: the point in {text} could separate thousands. "
        f"Write {text.replace('.', '')} or {decimal}."
    )


def ambiguous_keys(values: Mapping[str, object]) -> Iterator[tuple[str, str]]:
    """Each key of a cable that has such a number, with the error."""
    for key, value in values.items():
        if isinstance(value, ThreeDecimals) and counts_thousands(key):
            yield key, ambiguity(value)
    series = values.get(VALUES_KEY)
    if isinstance(series, tuple) and values.get(f"{LOAD.name}.{UNIT}") == "A":
        marked = [value for value in series if isinstance(value, ThreeDecimals)]
        if marked and all(isinstance(v, ThreeDecimals) or v.is_integer() for v in series):
            yield VALUES_KEY, ambiguity(marked[0])
