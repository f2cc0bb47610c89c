"""The searches behind a report's numbers. Only a limit needs a full one."""

from collections.abc import Mapping, Sequence

from armourcalc.catalogue.impedance import IMPEDANCE
from armourcalc.catalogue.study import Search, Study, Worse
from armourcalc.columns import column
from armourcalc.numerics.arrays import required
from armourcalc.numerics.search import Care
from armourcalc.studies.assessment import Assessment, assess, worst_case_aim
from armourcalc.studies.engine.requirements import is_in_time, study_of, unmet_needs
from armourcalc.studies.unknowns.extremes import Aim, Located, worse_side


class Searches:
    """Results that follow the heat share the limits' searches. All others share a quick one."""

    def __init__(self, full: Assessment, answers: Mapping[Study, Sequence[str]]) -> None:
        self._full, self._quick = full, assess(full.resolved, full.model, Care.QUICK)
        self._of_studies = {s: worst_case_aim(full.resolved, full.model, [s]) for s in answers}
        self._of_answers = _own_aims(full, answers)
        # A search fails if one of its results is lacking, so such a result has its own.
        names = (name for study in answers for name in study.also_worst)
        further = (worse_side(name) for name in names if not required(column(name)).may_lack)
        self._aims = [*self._of_studies.values(), *self._of_answers, *further]

    @property
    def beside_the_limits(self) -> list[Aim]:
        """The aims that the judgement should search too."""
        return [aim for aim in self._aims if self._owner(aim) is self._full]

    def estimate(self) -> None:
        """Search for all the other aims at once."""
        self._quick.expect([aim for aim in self._aims if self._owner(aim) is self._quick])

    def assessment_for(self, study: Study) -> Assessment:
        """The assessment that has a study's worst design."""
        return self._owner(self._of_studies[study])

    def extremes(self) -> dict[tuple[Study, str], list[Located]]:
        """The worst value of each answer. With unknowns it has two if neither side is worse."""
        extremes: dict[tuple[Study, str], list[Located]] = {}
        for owner in (self._full, self._quick):
            aims = [aim for aim in self._of_answers if self._owner(aim) is owner]
            for aim, value in owner.worst_values(aims).items():
                extremes.setdefault(self._of_answers[aim], []).append(value)
        return extremes

    def _owner(self, aim: Aim) -> Assessment:
        follows_heat = Search.HEAT in aim.search or is_in_time(self._full.resolved, aim.study)
        return self._full if follows_heat else self._quick


def _own_aims(
    assessment: Assessment, answers: Mapping[Study, Sequence[str]]
) -> dict[Aim, tuple[Study, str]]:
    """The sides of each answer that a summary gives. One design is not the worst for them all."""
    resolved, aims = assessment.resolved, {}
    for study, name in ((s, n) for s in answers for n in answers[s]):
        is_mean = study == IMPEDANCE and resolved.link and column(f"mean_{name}")
        searched = f"mean_{name}" if is_mean else name
        if not unmet_needs(resolved, assessment.model, study_of(searched)):
            worse = required(column(searched)).worse
            has_range = worse is Worse.NEITHER and resolved.unknowns
            for is_highest in (False, True) if has_range else (worse is not Worse.LOWER,):
                aims[Aim(searched, is_highest)] = study, name
    return aims
