"""A cable as it was understood."""

from typing import NamedTuple

from armourcalc.cable.cable import Cable
from armourcalc.cable.resolve import Resolved, resolve
from armourcalc.models import Model
from armourcalc.problems import Problem, warnings_in
from armourcalc.studies.cable.doubts import t2_warnings
from armourcalc.studies.limits import limit_warnings
from armourcalc.studies.quantities import Quantity, in_column_order, quantities


class Description(NamedTuple):
    resolved: Resolved
    quantities: list[Quantity]
    warnings: list[Problem]

    @property
    def values(self) -> dict[str, object]:
        return {one.column: one.value for one in in_column_order(self.quantities)}


def describe(cable: Cable, model: Model) -> Description:
    """A computed T2 is that of this model. With unknowns, a warning must hold throughout."""
    resolved = resolve(cable)
    warnings = warnings_in(resolved.problems)
    if thermal := resolved.design.thermal:
        warnings += t2_warnings(resolved.reading, thermal, model)
    certain = [warning.at() for warning in warnings if warning.where.all()]
    return Description(resolved, quantities(resolved, model), certain + limit_warnings(cable))
