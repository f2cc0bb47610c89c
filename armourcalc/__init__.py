"""Armour losses of three-core submarine power cables.

The names in `__all__` are the whole public API. They load on first use, so that importing the
package loads neither NumPy nor SciPy.
"""

from typing import TYPE_CHECKING

__version__ = "0.6.0"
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

if TYPE_CHECKING:
    from armourcalc.api import (
        bounds,
        cost,
        describe,
        field,
        field_profile,
        fit,
        from_dict,
        history,
        impedance,
        lambda2,
        link,
        load,
        loads,
        loss,
        permeability,
        rating,
        report,
        sweep,
        transient,
        verdicts,
    )
    from armourcalc.cable.cable import Cable
    from armourcalc.problems import CableError, CableWarning
else:

    def __getattr__(name: str) -> object:
        if name not in __all__:
            raise AttributeError(f"module 'armourcalc' has no attribute {name!r}")
        from armourcalc import api

        return getattr(api, name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
