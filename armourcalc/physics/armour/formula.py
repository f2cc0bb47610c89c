"""The paper's closed form: a thin shell, and the wire row at order 1.

The matrix reproduces the paper's loss equation, reading its p as pc and its ξ as ξm.
"""

from armourcalc.numerics.bessel import RadialWaves
from armourcalc.physics.armour.interface import (
    ArmourModel,
    Crossing,
    Excitation,
    Harmonic,
    State,
    Tube,
)
from armourcalc.physics.design import Layer

_MULTIPOLES = 1


class ThinShell(Tube):
    """A sheet of admittance Y at the mean radius R."""

    def __init__(self, layer: Layer, excitation: Excitation) -> None:
        super().__init__(layer, excitation, _MULTIPOLES)

    def cross(self, m: Harmonic, waves: RadialWaves, outside: State) -> Crossing:
        """T = [[1, 0], [−RY′, 1]], with Y′ = Y/(1 + t q² R I_n K_n)."""
        air = m * m * self.thickness * self.q_squared * self.radius / waves.wronskian
        psi_in_shell = outside.psi / (1 + air)
        jump = m * m * self.radius * self.admittance * psi_in_shell
        return Crossing(
            State(outside.psi, outside.w - jump), lambda: self.flux_along(m, psi_in_shell)
        )


class MagneticShell(ThinShell):
    """The paper's printed λ2, which drops (pc/2πR)² + 1 beside μe in the numerator."""

    def cross(self, m: Harmonic, waves: RadialWaves, outside: State) -> Crossing:
        """T = [[1, 0], [−R (Y + t q²), 1]]."""
        total = self.admittance + self.thickness * self.q_squared
        jump = m * m * self.radius * total * outside.psi
        inside = State(outside.psi, outside.w - jump)
        return Crossing(inside, lambda: self.flux_along(m, outside.psi))


MODEL = ArmourModel(
    ThinShell, _MULTIPOLES, magnetic_approximation=ArmourModel(MagneticShell, _MULTIPOLES)
)
