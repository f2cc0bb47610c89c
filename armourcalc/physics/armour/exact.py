"""The paper's exact solution: the tube's own equation, and the wire row at order 17.

    ∂ψ/∂ρ = ν w/ρ        ∂w/∂ρ = m² (μ_φφ/ρ − 2k μ_φz + k²ρ μ_zz) ψ

Its solutions are Whittaker functions with complex parameters, which SciPy lacks, so it is summed
as a Taylor series about the mean radius.
"""

from typing import NamedTuple

import numpy as np

from armourcalc.numerics.arrays import Array
from armourcalc.numerics.bessel import RadialWaves
from armourcalc.physics.armour.interface import (
    ArmourModel,
    Crossing,
    Excitation,
    Harmonic,
    Matrix,
    State,
    Tube,
)
from armourcalc.physics.armour.slab import slab
from armourcalc.physics.armour.wire_row import rotated_tensor
from armourcalc.physics.design import Layer

_MULTIPOLES = 17
_TAYLOR_TOLERANCE = 1e-15
_TAYLOR_TERMS = 90
_TAYLOR_REACH = 6.0  # radians or nepers; beyond it the series' terms swamp its sum
_SLICES = 64


class _Medium(NamedTuple):
    """The tube's equations in s = ρ/R − 1: ∂ψ/∂ln ρ = ν w, and ∂w/∂ln ρ = (c0 + c1 s + c2 s²) ψ."""

    nu: Array
    c0: Array
    c1: Array
    c2: Array


class WhittakerTube(Tube):
    """The tube of the module's equation, from R − t/2 to R + t/2."""

    def __init__(self, layer: Layer, excitation: Excitation) -> None:
        super().__init__(layer, excitation, _MULTIPOLES)
        mu = rotated_tensor(self.row, layer.lay_angle)
        kr = excitation.wavenumber * layer.radius
        ones = np.ones(1)
        self._air = _Medium(ones, 1 + kr**2, 2 * kr**2, kr**2)
        self._steel = _Medium(
            self.row.nu,
            self._air.c0 + self.admittance * layer.radius**2 / self.thickness,
            2 * (kr**2 * mu.z_z - kr * mu.phi_z),
            kr**2 * mu.z_z,
        )

    def cross(self, m: Harmonic, waves: RadialWaves, outside: State) -> Crossing:
        """T: out through air, in through the tube, and back to R through air."""
        half = self.thickness / (2 * self.radius)
        air, steel = (
            _Medium(medium.nu, *(m * m * c for c in medium[1:]))
            for medium in (self._air, self._steel)
        )
        in_middle = _inverse(_from_middle(steel, half))(_from_middle(air, half)(outside))
        inside = _inverse(_from_middle(air, -half))(_from_middle(steel, -half)(in_middle))
        return Crossing(inside, lambda: self.flux_along(m, in_middle.psi))


def _inverse(matrix: Matrix) -> Matrix:
    """The equation has no trace, so its matrices have determinant 1."""
    return Matrix(matrix.d, -matrix.b, -matrix.c, matrix.a)


def _from_middle(medium: _Medium, s: Array) -> Matrix:
    """Takes a state from ρ = R to R (1 + s)."""
    strongest = np.abs(medium.c0) + np.abs(medium.c1 * s) + np.abs(medium.c2) * s * s
    stiff = strongest * np.abs(medium.nu) * s * s > _TAYLOR_REACH**2
    entries = _taylor(medium, np.where(stiff, 0, s))
    if stiff.any():
        *part, s = (np.broadcast_to(array, stiff.shape)[stiff] for array in (*medium, s))
        entries = entries.astype(complex)
        entries[:, :, stiff] = _sliced(_Medium(*part), s)
    return Matrix(entries[0, 0], entries[0, 1], entries[1, 0], entries[1, 1])


def _identity(like: Array) -> State:
    return State(*np.multiply.outer(np.eye(2), np.ones_like(like)))


def _taylor(medium: _Medium, s: Array) -> Array:
    psi, w = total_psi, total_w = _identity(medium.c0 * medium.nu * s)
    previous = before_previous = np.zeros_like(psi)
    c1, c2 = medium.c1 * s, medium.c2 * s * s
    for n in range(_TAYLOR_TERMS):
        source = medium.c0 * psi + c1 * previous + c2 * before_previous
        before_previous, previous = previous, psi
        psi, w = s / (n + 1) * (medium.nu * w - n * psi), s / (n + 1) * (source - n * w)
        total_psi, total_w = total_psi + psi, total_w + w
        if n % 3 == 2 and all(
            (np.abs(term) <= _TAYLOR_TOLERANCE * np.abs(total)).all()
            for term, total in ((psi, total_psi), (w, total_w))
        ):
            break
    return np.stack([total_psi, total_w])


def _sliced(medium: _Medium, s: Array) -> Array:
    """The same matrix as a product of thin uniform slabs, which is stable however stiff."""
    step = np.log1p(s) / _SLICES
    state = _identity(s)
    for index in range(_SLICES):
        here = np.expm1((index + 0.5) * step)
        c = medium.c0 + medium.c1 * here + medium.c2 * here**2
        state = slab(-step, c, medium.nu, np.ones(1), opaque=60 / _SLICES)(state)
    return np.stack(state)


MODEL = ArmourModel(WhittakerTube, multipoles=_MULTIPOLES)
