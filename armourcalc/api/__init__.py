"""The public functions. Results go by the commands' column names, at full precision.

A column's name ends with its unit, and docs/models.md has the equations.
With `worst_case`, each "unknown" has the value that gives the lowest rating, or without a rating
the highest armour loss, and is returned under its key. The examples run in a checkout.
"""

from armourcalc.api.documents import report
from armourcalc.api.one_off import (
    cost,
    field,
    impedance,
    lambda2,
    link,
    loss,
    permeability,
    rating,
    transient,
)
from armourcalc.api.reading import describe, load, loads
from armourcalc.api.searches import bounds, fit, sweep
from armourcalc.cable.cable import Cable
from armourcalc.problems import CableError, CableWarning

__all__ = [
    "Cable",
    "CableError",
    "CableWarning",
    "bounds",
    "cost",
    "describe",
    "field",
    "fit",
    "impedance",
    "lambda2",
    "link",
    "load",
    "loads",
    "loss",
    "permeability",
    "rating",
    "report",
    "sweep",
    "transient",
]
