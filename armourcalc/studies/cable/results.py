"""What one model finds for a batch of designs, and the one way from that to columns."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import reduce
from typing import Any

import numpy as np

from armourcalc.cable.resolved import Resolved
from armourcalc.columns import SURFACE, Study
from armourcalc.models import Model
from armourcalc.physics.operating_point import Solver
from armourcalc.problems import Problem
from armourcalc.studies.cable.columns import Columns, found_temperatures, temperature_columns
from armourcalc.studies.cable.points import OperatingPoint

_NEAR_WORST = 2  # percent of a rating, or kelvin


@dataclass(frozen=True, eq=False)
class Finding:
    """One study's part of the results."""

    columns: Columns
    problems: tuple[Problem, ...] = ()
    detail: Any = None  # what its table or plot shows beyond the columns


@dataclass(frozen=True, eq=False)
class Results:
    """A design with an error among the `problems` has numbers that mean nothing."""

    resolved: Resolved
    model: Model
    solver: Solver
    at_current: OperatingPoint | None
    at_rating: OperatingPoint | None
    findings: Mapping[Study, Finding]

    @property
    def problems(self) -> list[Problem]:
        """Those of the operating points and of every study, but not those of the file."""
        parts = (self.at_current, self.at_rating, *self.findings.values())
        return [problem for part in parts if part for problem in part.problems]

    def columns(self, temperatures_at_rating: bool = False) -> Columns:
        """All results by name. Temperatures are those at the file's current, where it has them."""
        loaded = self._loaded_temperatures()
        found: Columns = {}
        for study, finding in self.findings.items():
            found |= finding.columns
            if study is Study.LAMBDA2 or (
                study is Study.LOSS and Study.LAMBDA2 not in self.findings
            ):
                # The surface's is left to take its released place among the rating's columns.
                found |= {name: values for name, values in loaded.items() if name != SURFACE}
        return found if temperatures_at_rating and self.at_rating else found | loaded

    def near_worst_sections(self) -> set[int]:
        """Those within 2 % of limiting some design, or within 2 K of being its hottest."""
        if self.at_rating:
            loads = [-100 * np.log(state.current) for state in self.at_rating.sections]
        else:
            sections = self.at_current.sections if self.at_current else ()
            loads = [state.heat.conductor for state in sections]
        worst = reduce(np.maximum, loads, np.full(1, -np.inf))
        return {index for index, load in enumerate(loads) if (load > worst - _NEAR_WORST).any()}

    def _loaded_temperatures(self) -> Columns:
        hottest = self.at_current.worst if self.at_current else None
        if hottest is None or not self.findings.keys() & {Study.LOSS, Study.LAMBDA2}:
            return {}
        design = self.resolved.design
        temperatures = temperature_columns(design, hottest.heat)
        if Study.LOSS in self.findings:
            temperatures[SURFACE] = hottest.heat.surface
        return {k: v for k, v in temperatures.items() if k in found_temperatures(design)}
