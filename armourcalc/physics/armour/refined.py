"""The default model: converged multipoles, the wires' own near field, and a slab for the tube.

    T = slab(−t/2, q², 1) · slab(t/2, q², ν) · sheet(Y″) · slab(t/2, q², ν) · slab(−t/2, q², 1)
    Y″ = Y/(1 + Y (L + t/4 − tν/4))

The wires draw their flux at their own axes, so Y″ is a sheet in the middle of the slab. Spread
through it instead, Y″ would resonate with a negative ν, which real wires do not.
"""

import numpy as np

from armourcalc.numerics.arrays import Array
from armourcalc.numerics.bessel import RadialWaves
from armourcalc.numerics.hyperbolic import cosh_and_sinhc
from armourcalc.physics.armour.interface import (
    ArmourModel,
    Crossing,
    Excitation,
    Harmonic,
    Matrix,
    State,
    Tube,
)
from armourcalc.physics.design import Layer

_ZETA_2 = np.pi**2 / 6
_ZETA_4 = np.pi**4 / 90


class Slab(Tube):
    """The wires as a sheet in the middle of a flat slab."""

    def __init__(self, layer: Layer, excitation: Excitation) -> None:
        super().__init__(layer, excitation, multipoles=None)
        half, nu = self.thickness / 2, self.row.nu
        # The half slabs lie in series with the sheet too, so only the difference is added.
        series = _grid_near_field(layer, self.row.quadrupole) + half * (1 - nu) / 2
        self._loading = self.admittance * series
        self._sheet = self.admittance * self.radius
        self._air_square = self.q_squared * half**2
        self._steel_square = self._air_square * nu
        self._depth = half / self.radius
        self._sideways = self.q_squared * half * self.radius

    def cross(self, m: Harmonic, waves: RadialWaves, outside: State) -> Crossing:
        """Apply the module's T, from the right."""
        sideways = m * m * self._sideways
        cosh, sinhc = cosh_and_sinhc(m * m * self._air_square)
        air = Matrix(cosh, self._depth * sinhc, sideways * sinhc, cosh)
        cosh, sinhc = cosh_and_sinhc(m * m * self._steel_square)
        steel = Matrix(cosh, -self._depth * self.row.nu * sinhc, -sideways * sinhc, cosh)
        psi, w = steel(air(outside))
        psi_at_wire = psi / (1 + m * m * self._loading)
        inside = air(steel(State(psi, w - m * m * self._sheet * psi_at_wire)))
        return Crossing(inside, lambda: self.flux_along(m, psi_at_wire))


def _grid_near_field(layer: Layer, quadrupole: Array) -> Array:
    """L, by which the potential on a grid of wires lags the smooth potential round it."""
    spacing = layer.spacing
    packing = (layer.wire_radius / spacing) ** 2
    neighbours = (_ZETA_2 * packing) ** 2 / (1 + 6 * quadrupole * _ZETA_4 * packing**2)
    spread = np.log(spacing / (2 * np.pi * layer.wire_radius))
    return np.asarray(spacing / (2 * np.pi) * (spread - 2 * quadrupole * neighbours))


MODEL = ArmourModel(Slab)
