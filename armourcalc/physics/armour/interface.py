"""What every armour model offers, and the pieces that the tube models share."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple, Protocol

import numpy as np

from armourcalc.numerics.arrays import Array
from armourcalc.numerics.bessel import RadialWaves
from armourcalc.physics.armour.wire_row import WireRow, wire_row
from armourcalc.physics.design import Layer

Harmonic = int | Array  # its m, or that of several along an axis before those of the designs


class State(NamedTuple):
    """One harmonic of the potential at a radius: ψ and w = ρ ∂ψ/∂ρ."""

    psi: Array
    w: Array


class Matrix(NamedTuple):
    """A 2×2 matrix of arrays that acts on a state."""

    a: Array
    b: Array
    c: Array
    d: Array

    def __call__(self, state: State) -> State:
        """The state on the other side."""
        return State(self.a * state.psi + self.b * state.w, self.c * state.psi + self.d * state.w)


class Excitation(NamedTuple):
    """What a layer needs to know of the cores' field."""

    omega: Array
    wavenumber: Array  # 2π over the cores' signed lay length
    decay: Array  # of a harmonic's power at the innermost layer, per order


class Crossing(NamedTuple):
    """A harmonic's passage through a layer, given its state just outside the mean radius."""

    inside: State
    # Put off until asked for: the mean flux density along a wire, over μ0.
    flux_along: Callable[[], Array]
    # Eddy and hysteresis loss over 2πωμ0, from a model that resolves the wires.
    dissipation: tuple[Array, Array] | None = None


class LayerResponse(Protocol):
    """One layer of a batch of designs, ready to meet any harmonic."""

    @property
    def converged(self) -> Array:
        """Whether the model's own series met their tolerance."""

    @property
    def shape(self) -> tuple[int, ...] | None:
        """That of its batch of designs, or None if it takes only one harmonic at a time."""

    def cross(self, m: Harmonic, waves: RadialWaves, outside: State) -> Crossing:
        """Apply the layer's matrix T of harmonic m, with `waves` taken at its mean radius."""


@dataclass(frozen=True, eq=False)
class ArmourModel:
    """A way to turn a layer into its response."""

    respond: Callable[[Layer, Excitation], LayerResponse]
    multipoles: int | None = None  # of its equivalent tube; None is as many as needed
    # A discretised model names a cheap one to start iterations from, and a coarser self.
    approximation: "ArmourModel | None" = None
    coarser: "ArmourModel | None" = None
    magnetic_approximation: "ArmourModel | None" = None  # a simpler form to report beside it


class Tube:
    """A layer as an anisotropic tube. Wavenumbers and admittance are those of m = 1."""

    def __init__(self, layer: Layer, excitation: Excitation, multipoles: int | None) -> None:
        self.row: WireRow = wire_row(layer, excitation.omega, multipoles)
        self.converged = self.row.converged
        self.radius, self.thickness = layer.radius, layer.tube_thickness
        cos, sin, k = np.cos(layer.lay_angle), np.sin(layer.lay_angle), excitation.wavenumber
        self.q_along: Array = sin / layer.radius - k * cos
        q_across = cos / layer.radius + k * sin
        self.q_squared: Array = 1 / layer.radius**2 + k**2
        along = self.thickness * (self.row.mu_along - 1)
        across = self.thickness * (self.row.mu_across - 1)
        self.admittance: Array = along * self.q_along**2 + across * q_across**2
        self.shape: tuple[int, ...] = self.admittance.shape

    def flux_along(self, m: Harmonic, psi_at_wire: Array) -> Array:
        """m μ_along q_along ψ: the flux density along a wire over μ0, in A/m for ψ in A."""
        return np.asarray(m * self.row.mu_along * self.q_along * psi_at_wire)
