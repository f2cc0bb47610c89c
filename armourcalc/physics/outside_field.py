"""The field outside the cable: region 3 of Hatlo and Hovde's solution, and a net current's field.

losses.md, "The field outside the cable", has the equations. All sizes are rms, per ampere in
each conductor. Distances are from the cable's axis in m, and may have leading axes of their own.
"""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np
from scipy import special

from armourcalc.numerics.arrays import Array
from armourcalc.numerics.bessel import RadialWaves
from armourcalc.physics.armour.interface import ArmourModel
from armourcalc.physics.armour.stack import amplitudes
from armourcalc.physics.armour.wire_row import wire_row
from armourcalc.physics.design import MU0, Design, crossing_pitch
from armourcalc.physics.field import HIGHEST_HARMONIC, harmonics, waves_at
from armourcalc.physics.losses import solve_field

LONGEST_WET_PITCH = 100.0  # m. Beyond it the current that leaks from wet wires cannot be left out.
_ANGLES = np.arange(24) * (2 * np.pi / 3 / 24)  # the sizes repeat after a third of a turn


class _Harmonic(NamedTuple):
    """One harmonic of the potential, at the first and at the last layer of armour."""

    m: int
    inside: Array  # c_m, the outgoing wave just inside the first layer, in A
    reflection: Array  # β_m
    first: RadialWaves
    outside: Array  # p_m, the wave that leaves the last layer, in A
    last: RadialWaves


class TwistedField:
    """The field of the balanced currents, with the cores' twist and the armour's shielding."""

    def __init__(self, design: Design, armour: ArmourModel) -> None:
        self._design, self._multipoles = design, armour.multipoles
        self._harmonics = []
        solved = solve_field(design, armour).harmonics
        for m, (passages, incident) in zip(harmonics(HIGHEST_HARMONIC), solved, strict=False):
            inside, first = 1j * np.sign(m) * incident, passages[0]
            *_, (last, arriving) = amplitudes(passages, inside)
            outside = arriving / last.arriving
            self._harmonics.append(
                _Harmonic(m, inside, first.reflection, first.waves, outside, last.waves)
            )

    def flux_density(self, distance: Array) -> Array:
        """B = −μ0 Σ ∇ψ_m in T, at its highest round the cable."""
        return MU0 * _highest_size(
            (harmonic.m, gradient) for harmonic, gradient in self._gradients(distance)
        )

    def electric_fields(self, distance: Array) -> tuple[Array, Array]:
        """E in V/m at its highest round the cable: under an insulating jacket, and with wet wires.

        E = ωμ0 Σ [ẑ × ∇ψ_m + j g_m ∇ψ_m]/(mk), where the cable's surface sets g_m.
        """
        design, gradients = self._design, list(self._gradients(distance))
        k, last = design.cores.wavenumber, design.layers[-1]

        def highest(strengths: list[Array]) -> Array:
            terms = []
            for (wave, (radial, around, along)), g in zip(gradients, strengths, strict=True):
                vector = (1j * g * radial - around, 1j * g * around + radial, 1j * g * along)
                terms.append((wave.m, tuple(part / (wave.m * k) for part in vector)))
            return np.asarray(design.omega * MU0 * _highest_size(terms))

        at_surface = self._waves(last.radius + last.wire_radius)
        jacket = highest([harmonic.m / waves.y_k for harmonic, waves in at_surface])
        is_known = crossing_pitch(design.cores.lay_length, last.lay_length) <= LONGEST_WET_PITCH
        return jacket, highest(self._wet_strengths()) * is_known

    def fibre_voltage(self, radius: Array) -> Array:
        """The voltage in V/m along an open metal tube that winds with the cores, between two."""
        total = np.zeros(1)
        for harmonic, waves in self._waves(radius):
            outgoing = waves.y_k * np.exp(waves.log_k - harmonic.first.log_k)
            returning = harmonic.reflection * waves.y_i * np.exp(waves.log_i - harmonic.first.log_i)
            total = total + harmonic.inside / harmonic.m * (outgoing + returning) * np.exp(
                1j * harmonic.m * np.pi / 3
            )
        return np.asarray(self._design.omega * MU0 * np.abs(total))

    def _waves(self, radius: Array) -> Iterator[tuple[_Harmonic, RadialWaves]]:
        each_m = [harmonic.m for harmonic in self._harmonics]
        waves = waves_at(self._design.cores.wavenumber, radius, each_m)
        return zip(self._harmonics, waves, strict=True)

    def _gradients(self, distance: Array) -> Iterator[tuple[_Harmonic, tuple[Array, ...]]]:
        """∇ψ_m at ϑ = 0, by its parts along ρ, φ and z."""
        k = self._design.cores.wavenumber
        for harmonic, waves in self._waves(distance):
            psi = harmonic.outside * np.exp(waves.log_k - harmonic.last.log_k)
            yield (
                harmonic,
                (
                    waves.y_k * psi / distance,
                    1j * harmonic.m * psi / distance,
                    -1j * harmonic.m * k * psi,
                ),
            )

    def _wet_strengths(self) -> list[Array]:
        """g_m of bare wires in wet yarn, which allow no field along themselves."""
        design, layer = self._design, self._design.layers[-1]
        k, radius, half = design.cores.wavenumber, layer.radius, layer.tube_thickness / 2
        sin, cos = np.sin(layer.lay_angle), np.cos(layer.lay_angle)
        across = wire_row(layer, design.omega, self._multipoles).mu_across - 1
        strengths = []
        for m, y in ((harmonic.m, harmonic.last.y_k) for harmonic in self._harmonics):
            q_along, q_across = m * (sin / radius - k * cos), m * (cos / radius + k * sin)
            driven = y * sin - m * k * radius * q_across * across * half + m * q_along * half
            strengths.append(driven / (q_along * (radius + y * half)))
        return strengths


def net_current_fields(design: Design, sea: Array, distance: Array) -> tuple[Array, Array]:
    """B in T and E in V/m of one ampere that returns in a sea of this conductivity, in S/m.

    B = μ0 |γ K_1(γρ)/(γb K_1(γb))|/2π and E = ωμ0 |K_0(γρ)/(γb K_1(γb))|/2π, with γ² = jωμ0σ.
    Without a sea, B is that of a bare wire, and E is 0.
    """
    outer = design.layers[-1].radius + design.layers[-1].wire_radius
    gamma = np.sqrt(1j * design.omega * MU0 * np.where(sea > 0, sea, 1))
    scale = np.exp(gamma * (outer - distance)) / (gamma * outer * special.kve(1, gamma * outer))
    magnetic = np.where(
        sea > 0, np.abs(gamma * special.kve(1, gamma * distance) * scale), 1 / distance
    )
    electric = (sea > 0) * design.omega * np.abs(special.kve(0, gamma * distance) * scale)
    return MU0 * magnetic / (2 * np.pi), MU0 * electric / (2 * np.pi)


def straight_flux_density(helix_radius: Array, distance: Array) -> Array:
    """B in T of three straight bare filaments, at their worst angle, by Biot and Savart."""
    points = np.multiply.outer(np.exp(1j * _ANGLES), distance + 0 * helix_radius)
    x = y = np.zeros(1)
    for turn in np.exp(2j * np.pi * np.arange(3) / 3):
        field = 1 / (points - helix_radius * turn)
        x, y = x + turn * field.real, y + turn * field.imag
    return np.asarray(MU0 / (2 * np.pi) * np.hypot(np.abs(x), np.abs(y)).max(axis=0))


def _highest_size(terms: Iterable[tuple[int, tuple[Array, ...]]]) -> Array:
    """The highest size round the cable of a vector that is a sum of harmonics m."""
    each_m, vectors = zip(*terms, strict=True)
    turns, squared = np.exp(1j * np.outer(_ANGLES, each_m)), np.zeros(1)
    for parts in zip(*vectors, strict=True):
        squared = squared + np.abs(np.tensordot(turns, np.broadcast_arrays(*parts), axes=1)) ** 2
    return np.asarray(np.sqrt(squared.max(axis=0)))
