"""A cable's unknowns at the values that are worst for its size."""

from collections.abc import Collection, Mapping
from dataclasses import replace

import numpy as np

from armourcalc.cable.cable import Cable
from armourcalc.cable.resolved import Resolved
from armourcalc.cable.table_reader import ALWAYS
from armourcalc.columns import AT_THE_RATING, RATING, Study
from armourcalc.models import Model
from armourcalc.numerics.arrays import Array
from armourcalc.problems import raise_any
from armourcalc.studies.cable.needs import unmet_needs
from armourcalc.studies.unknowns.space import Space

_LOSS = "armour_loss_w_per_m"


class WorstCase:
    """The search of one cable by one model. `held` are a sweep's values for one design."""

    def __init__(
        self,
        cable: Cable,
        model: Model,
        studies: Collection[Study],
        held: Mapping[str, Array] | None = None,
    ) -> None:
        self.space, self._study = Space(cable, model, held=held), worst_by(studies)
        needed = [*studies, self._study] if cable.unknowns else []
        raise_any(e for study in needed for e in unmet_needs(self.space.samples, model, study))

    def find(self) -> Resolved:
        """The one design with the lowest rating, or else with the highest armour loss."""
        space = self.space
        if not space.keys:
            return space.resolve(np.empty((1, 0)))
        name, sign = (RATING, 1) if self._study is Study.RATING else (_LOSS, -1)
        (worst,) = space.lowest([name], [sign], [self._study])
        resolved = space.resolve(worst.point[None])
        warnings = [one for one in resolved.problems if not space.is_only_searched(one)]
        warnings += [replace(one, where=ALWAYS) for one in space.skipped_warnings()]
        return replace(resolved, problems=tuple(warnings))


def worst_by(studies: Collection[Study]) -> Study:
    """The study whose result decides which design is worst for these."""
    return Study.RATING if any(study in AT_THE_RATING for study in studies) else Study.LOSS
