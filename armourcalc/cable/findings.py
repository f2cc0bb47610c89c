"""Something amiss in some of a batch of designs, and its description for any one of them."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from armourcalc.cable.cable import Cable
from armourcalc.faults import Fault
from armourcalc.physics.design import Array


@dataclass(frozen=True)
class Finding:
    key: str
    applies: Array  # by design
    template: str  # for str.format; with the key, it identifies the finding
    figures: Mapping[str, Array] = field(default_factory=dict)

    def message(self, shape: tuple[int, ...], index: tuple[int, ...]) -> str:
        figures = self.figures.items()
        return self.template.format(**{n: np.broadcast_to(a, shape)[index] for n, a in figures})

    def fault(self, cable: Cable) -> Fault:
        """For a batch of one."""
        return Fault(cable.source, self.key, self.message((1,), (0,)), cable.values.get(self.key))


def faults_of(cable: Cable, findings: list[Finding]) -> list[Fault]:
    return [finding.fault(cable) for finding in findings if finding.applies.any()]
