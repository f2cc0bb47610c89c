"""A cable's unknowns at the values that are worst for its size."""

from collections.abc import Collection, Mapping
from dataclasses import replace

from armourcalc.cable.cable import Cable
from armourcalc.cable.resolved import Resolved
from armourcalc.cable.table_reader import ALWAYS
from armourcalc.catalogue.losses import ARMOUR_LOSS
from armourcalc.catalogue.rating import RATING_A
from armourcalc.catalogue.study import At, Study
from armourcalc.models import Model
from armourcalc.numerics.arrays import Array
from armourcalc.problems import raise_any
from armourcalc.studies.engine.requirements import study_of, unmet_needs
from armourcalc.studies.unknowns.extremes import Extremes, worse_side
from armourcalc.studies.unknowns.space import Space


class WorstCase:
    """The search of one cable by one model. `held` are a sweep's values for one design."""

    def __init__(
        self,
        cable: Cable,
        model: Model,
        studies: Collection[Study],
        held: Mapping[str, Array] | None = None,
    ) -> None:
        self.space = Space(cable, model, held=held, hottest_filler=True)
        samples = self.space.samples
        self.column = worst_by(samples, model, studies)
        needed = [*studies, study_of(samples, self.column)]
        raise_any(error for study in needed for error in unmet_needs(samples, model, study))

    def find(self) -> Resolved:
        """The one design for which `column` is worst. An unknown filler is at its hottest."""
        space = self.space
        (worst,) = Extremes(space).find([worse_side(self.column, otherwise_highest=True)])
        resolved = space.resolve(worst.point[None])
        warnings = [one for one in resolved.problems if not space.is_only_searched(one)]
        warnings += [replace(one, where=ALWAYS) for one in space.skipped_warnings()]
        return replace(resolved, problems=tuple(warnings))


def worst_by(resolved: Resolved, model: Model, studies: Collection[Study]) -> str:
    """The result that decides which design is the worst case for these studies.

    It is the rating if one of them starts from that. Otherwise it is a study's own choice, or the
    armour loss. A file that has no current has no loss, and so falls back on its rating.
    """
    if any(study.at is At.RATING for study in studies):
        return RATING_A
    names = [*filter(None, (study.worst_by for study in studies)), ARMOUR_LOSS, RATING_A]
    possible = (
        name for name in names if not unmet_needs(resolved, model, study_of(resolved, name))
    )
    return next(possible, names[0])
