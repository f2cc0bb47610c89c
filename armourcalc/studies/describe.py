"""A cable as it was understood."""

from dataclasses import replace
from typing import NamedTuple

from armourcalc.cable.cable import Cable
from armourcalc.cable.resolve import certain_warnings, resolve_across_unknowns
from armourcalc.cable.resolved import Construction, Resolved
from armourcalc.models import Model
from armourcalc.problems import Problem
from armourcalc.studies.engine.model_warnings import t2_warnings
from armourcalc.studies.quantities import Quantity, cable_quantities, quantities

_FIRST_FIGURES = ("capacitance_uf_per_km", "charging_current_a_per_km")


class Difference(NamedTuple):
    """One quantity in the base cable and in a variant. Either may lack it."""

    base: Quantity | None
    variant: Quantity | None


class Description(NamedTuple):
    """Every quantity of one cable, and the warnings that need no solving."""

    resolved: Resolved
    quantities: list[Quantity]
    variants: dict[Construction, list[Difference]]
    warnings: list[Problem]

    @property
    def values(self) -> dict[str, object]:
        """Every quantity by its column, the keys first. A variant has those in which it differs."""
        quantities = list(self.quantities)
        for variant, differences in self.variants.items():
            for changed in filter(None, (difference.variant for difference in differences)):
                if not changed.is_key:
                    table = f"{variant.cable.place}.{changed.table}".rstrip(".")
                    quantities.append(changed._replace(table=table))
                elif name := variant.cable.column_of(changed.column):
                    quantities.append(changed._replace(table=name.rpartition(".")[0]))
        quantities.sort(key=lambda each: (not each.is_key, each.column not in _FIRST_FIGURES))
        return {quantity.column: quantity.value for quantity in quantities}


def describe(cable: Cable, model: Model) -> Description:
    """Describe a cable, with T2 by this model. With unknowns, a warning must hold throughout."""
    # A stored file that gives no result any more can still be looked at.
    as_warnings = tuple(replace(problem, is_mild=True) for problem in cable.problems)
    resolved = resolve_across_unknowns(replace(cable, problems=as_warnings))
    problems = list(resolved.problems)
    for construction in resolved.constructions:
        problems += t2_warnings(construction, resolved.sections_of(construction), model)
    variants = [cable for cable in resolved.constructions if cable is not resolved.base]
    differences = {cable: _differences(resolved, cable, model) for cable in variants}
    warnings = certain_warnings(problems)
    return Description(resolved, quantities(resolved, model), differences, warnings)


def _differences(resolved: Resolved, variant: Construction, model: Model) -> list[Difference]:
    base, changed = (
        {quantity.column: quantity for quantity in cable_quantities(resolved, cable, model)}
        for cable in (resolved.base, variant)
    )
    return [
        Difference(base.get(name), changed.get(name))
        for name in changed | base
        if name in variant.cable.typed_as
        or name not in base
        or name not in changed
        or changed[name].value != base[name].value
    ]
