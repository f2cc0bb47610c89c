"""What a worst case searches beside the keys that are typed as "unknown"."""

from collections.abc import Mapping
from dataclasses import replace

from armourcalc.cable.cable import Cable
from armourcalc.cable.keys import UNKNOWN
from armourcalc.cable.resolve import resolve
from armourcalc.cable.tables.heat.interior import FILLER_KEY, UNKNOWN_FILLER
from armourcalc.numerics.arrays import Array


def with_searched_filler(cable: Cable, varied: Mapping[str, Array] | None = None) -> Cable:
    """The cable and its cases, with an unknown filler wherever a heat balance assumes one."""
    cases = tuple(with_searched_filler(case, varied) for case in cable.cases)
    assumed = [
        built.interior.filler
        for built in resolve(cable, varied).constructions
        if built.thermal and built.interior and not built.states(FILLER_KEY)
    ]
    # A material that conducts worse than the whole range is its own worst case.
    is_searched = assumed and all((filler <= UNKNOWN_FILLER[1]).all() for filler in assumed)
    values = {**cable.values, FILLER_KEY: UNKNOWN} if is_searched else cable.values
    return replace(cable, values=values, cases=cases)


def as_checked(cable: Cable, worst_case: bool = False) -> Cable:
    """The cable that a verdict is on. If anything is unknown, an assumed filler is so too."""
    is_searched = worst_case or any(case.unknowns for case in (cable, *cable.cases))
    return with_searched_filler(cable) if is_searched else cable
