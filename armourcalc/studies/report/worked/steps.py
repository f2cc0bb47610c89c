"""The steps of a worked calculation, and what its symbols mean."""

import re
import tomllib
from functools import cache
from importlib.resources import files
from typing import NamedTuple

import numpy as np

from armourcalc.numerics.arrays import Array

# Letters, then any number of a part or a layer, then any primes. Superscripts are powers.
SYMBOL = re.compile(r"(?<![\w.])(?!(?:ln|arcosh|cos|π)\b)[^\W\d²³⁴][^\W²³⁴]*(?:,\d+)?[′″]?")
STATED = "Stated in the file."
Values = dict[str, Array | float]


class Symbol(NamedTuple):
    """The one meaning of a symbol, and the unit in which it is printed."""

    meaning: str
    unit: str


class Step(NamedTuple):
    """One row. It has a formula with the values of its symbols, or else says where it is from."""

    symbol: str
    result: float
    formula: str
    values: dict[str, float]
    source: str


@cache
def symbols() -> dict[str, Symbol]:
    """Every symbol, in the order in which a report lists them."""
    text = (files(__package__) / "symbols.toml").read_text(encoding="utf-8")
    return {symbol: Symbol(*entry) for symbol, entry in tomllib.loads(text).items()}


def plain_symbol(symbol: str) -> str:
    """A symbol as it is listed, with n for the number of its layer or part."""
    return re.sub(r",\d+", ",n", symbol)


class Working:
    """Steps in their order. A formula may use the results and the values before it."""

    def __init__(self) -> None:
        self.steps: list[Step] = []
        self._known: dict[str, float] = {}

    def let(self, values: Values) -> None:
        """Give some symbols their values, in the units in which they are printed."""
        self._known |= {symbol: float(np.asarray(v).item()) + 0.0 for symbol, v in values.items()}

    def by(self, symbol: str, result: Array | float, formula: str, source: str = "") -> None:
        """Add a result that follows from a formula."""
        values = {name: self._known[name] for name in SYMBOL.findall(formula)}
        self.let({symbol: result})
        self.steps.append(Step(symbol, self._known[symbol], formula, values, source))

    def given(self, symbol: str, result: Array | float, source: str) -> None:
        """Add a result that is stated, or that comes from a numerical solution."""
        self.by(symbol, result, "", source)


def numerical(method: str) -> str:
    """The source of a result that has no formula."""
    return f"Numerical solution: {method}."
