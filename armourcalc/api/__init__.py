"""The public functions. Results go by the commands' column names, at full precision.

A column's name ends with its unit, and the manual has the equations.
With `worst_case`, each "unknown" has the value that makes the function's answer worst, and is
returned under its key. `case` names a load case. The examples run in a checkout.
"""

from armourcalc.api.documents import report
from armourcalc.api.one_off import (
    cost,
    field,
    field_profile,
    history,
    impedance,
    lambda2,
    link,
    loss,
    permeability,
    rating,
    transient,
)
from armourcalc.api.reading import describe, from_dict, load, loads
from armourcalc.api.searches import bounds, fit, sweep, verdicts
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
    "field_profile",
    "fit",
    "from_dict",
    "history",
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
    "verdicts",
]
