"""The circuit of a core's metals, reduced to what the armour sees of it.

The currents i are those of the rings' modes, which follow the helices. Round a core's own axis the
helices wind at a slant τr, with τ = |k|/ℓ² the core's torsion and ℓ its length in a metre of cable.
Inside a sheath the current need not follow them, so there each surface also has a cross current
u: a solenoid that takes u/2πr from the current round the core. Over jωμ0ℓ/2π, these couple by

    L(u_a, u_b) = r</2r>        L(u_a, i_b) = τ (r_a² − r_b²)/2r_a    for a net current inside

The metals' own impedance is simplest for the currents v = M (i, u) of a straight core: each mode
along the axis, and τr i − u round it. In a sheath that meets the impedance of mode 1. On a
conductor it meets none, as in cores without a sheath. With F = jωμ0/2π, E the rings' emission and
s the waves that come back from the armour, the circuit is then

    (F L + Z_metals) v = V c + V′ d + 3F Eᵀ s        cᵀv = 1

c and d pick the net currents of the conductor and of the shields round it. V is the conductor's
voltage. Shields bonded at both ends have V′ = 0, and otherwise dᵀv = 0.
"""

from typing import NamedTuple

import numpy as np

from armourcalc.numerics.arrays import Array
from armourcalc.numerics.cache import once_per_distinct
from armourcalc.physics.cores.currents import CoreData, Currents, metal_impedance
from armourcalc.physics.cores.rings import ring_coupling


class Response(NamedTuple):
    """Each set of cores' response to one ampere in each conductor, as matrices on y = (1, s)."""

    linear: Array  # rows: the harmonics e = E v, then V, then the shields' current
    losses: Array  # the forms yᴴ Q y of the three conductors, and of their shields

    def packed(self) -> Array:
        """All of it in one matrix for each set of cores."""
        return np.concatenate([self.linear, *self.losses.swapaxes(0, 1)], axis=1)


def unpacked(packed: Array) -> Response:
    """The inverse of `Response.packed`, without a copy."""
    size = packed.shape[-1]
    return Response(packed[:, : size + 1], packed[:, size + 1 :].reshape(-1, 2, size, size))


def core_response(data: CoreData, highest: int) -> Response:
    """The cores' response up to |m| = highest, in V/m and W/m for one ampere."""
    inductance, emission, nets = _coupling(*data.geometry, highest=highest)
    metals, in_conductor = metal_impedance(data)
    factor, count = data.factor[:, None, None], inductance.shape[1]

    # The unknowns are v, V and V′. The sources are the conductor's ampere, and each of s.
    system = np.zeros((len(factor), count + 2, count + 2), dtype=complex)
    system[:, :count, :count] = metals
    system.imag[:, :count, :count] += factor.imag * inductance
    system[:, :count, count:], system[:, count:, :count] = -nets.mT, nets
    tied = (data.both_ends != 0) | ~nets[:, 1].any(axis=1)
    system[tied, -1] = np.eye(count + 2)[-1]
    sources = np.zeros((len(factor), count + 2, 1 + emission.shape[1]), dtype=complex)
    sources[:, count, 0], sources[:, :count, 1:] = 1, 3 * factor * emission.mT
    solved = np.linalg.solve(system, sources)

    v, voltage = solved[:, :count], solved[:, count, None]
    in_shields = (nets[:, 1:] @ v) * tied[:, None, None]
    parts = (slice(in_conductor), slice(in_conductor, None))
    drops = (np.ascontiguousarray(metals.real) @ v.view(float)).view(complex)
    losses = [3 * v[:, part].conj().mT @ drops[:, part] for part in parts]
    return Response(
        np.concatenate([emission @ v, voltage, in_shields], axis=1), np.stack(losses, 1)
    )


@once_per_distinct
def _coupling(*geometry: Array, highest: int) -> tuple[Array, ...]:
    """L, E and (c, d) for the currents v."""
    currents = Currents(*geometry)
    rings = ring_coupling(currents.twist, currents.radii, highest)
    inductance, emission = currents.inductance(rings.inductance), currents.rows(rings.emission)
    return currents.straightened(inductance, emission, currents.picks())
