"""A cable as it was understood."""

from typing import NamedTuple

from armourcalc.cable.cable import Cable
from armourcalc.cable.resolve import certain_warnings, resolve_across_unknowns
from armourcalc.cable.resolved import Resolved
from armourcalc.models import Model
from armourcalc.problems import Problem
from armourcalc.studies.cable.model_warnings import t2_warnings
from armourcalc.studies.limits import limit_warnings
from armourcalc.studies.quantities import Quantity, quantities


class Description(NamedTuple):
    """Every quantity of one cable, and the warnings that need no solving."""

    resolved: Resolved
    quantities: list[Quantity]
    warnings: list[Problem]

    @property
    def values(self) -> dict[str, object]:
        """Every quantity by its column's name."""
        return {one.column: one.value for one in self.quantities}


def describe(cable: Cable, model: Model) -> Description:
    """A computed T2 is that of this model. With unknowns, a warning must hold throughout."""
    resolved = resolve_across_unknowns(cable)
    certain = certain_warnings(
        [*resolved.problems, *t2_warnings(resolved.base, resolved.route, model)]
    )
    return Description(resolved, quantities(resolved, model), certain + limit_warnings(cable))
