"""The three cores when they carry the same current (docs/reference/losses.md, "The zero sequence").

Their field has the harmonics m = ±3, ±6, …, and one that is the same all round. Lengths are in
units of the helix radius a, as in `rings`.
"""

from typing import NamedTuple

import numpy as np

from armourcalc.numerics.arrays import Array
from armourcalc.numerics.cache import once_per_distinct
from armourcalc.physics.cores.currents import CoreData, Currents, metal_impedance
from armourcalc.physics.cores.rings import (
    HIGHEST_MODE,
    MODES,
    Phasing,
    filament_radii,
    ring_coupling,
)

REFLECTED = (3, 6)  # the orders that the armour is taken to reflect


def _harmonics(highest: int) -> list[int]:
    return [sign * n for n in range(3, highest + 1, 3) for sign in (1, -1)]


_IN_PHASE = Phasing(_harmonics, 1)


class Coupling(NamedTuple):
    """Each set of cores' couplings, for one core's currents v. None has a unit."""

    inductance: Array  # L, over F
    emission: Array  # a row for each of m = 3, −3, 6, −6
    nets: Array  # rows that pick the net currents of the conductor and of its shields
    axial_flux: Array  # a row that gives Ψ/a, for a right-hand lay


@once_per_distinct
def in_phase_coupling(*geometry: Array) -> tuple[Array, ...]:
    """The parts of a `Coupling`, from `CoreData.geometry`."""
    currents = Currents(*geometry)
    twist, radii = currents.twist[:, None, None], currents.radii
    rings = ring_coupling(currents.twist, radii, max(REFLECTED), _IN_PHASE)
    rho, to_filaments = filament_radii(currents.twist, radii)
    inner, outer = (pick(rho[:, :, None], rho[:, None]) for pick in (np.minimum, np.maximum))
    all_round = 3 * ((twist * inner) ** 2 / 2 - np.log(outer))
    by_mode = rings.inductance + (to_filaments.conj().T @ all_round @ to_filaments).real
    inductance = currents.inductance(by_mode)

    # A cross current is a solenoid, whose flux every helix of the three cores links.
    solenoids = radii[:, : len(currents.crosses), None]
    currents.link(inductance, -3 * twist * solenoids / 2 * np.ones(len(currents.nets)))
    flux = currents.rows((3 * twist * rho[:, None] ** 2 / 2 @ to_filaments).real)
    flux[..., currents.crosses] = -3 * solenoids.mT / 2
    return currents.straightened(inductance, currents.rows(rings.emission), currents.picks(), flux)


def in_phase_metals(data: CoreData) -> tuple[Array, int]:
    """The metals' impedances in the zero sequence, where a rod's cross current meets its mode 1."""
    metals, in_conductor = metal_impedance(data)
    if data.sheath_outer.any():
        cross, first_mode = len(MODES), HIGHEST_MODE + 1
        metals[:, cross, cross] = metals[:, first_mode, first_mode]
    return metals, in_conductor
