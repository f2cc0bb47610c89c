"""The resistance of one round conductor on its own."""

import numpy as np
from scipy import special

from armourcalc.numerics.arrays import Array, required
from armourcalc.physics.design import MU0, Cores


def dc_resistance(cores: Cores) -> Array:
    """R′ = ℓ/(σπr²) at the conductor's temperature, in Ω per metre of cable."""
    conductor = required(cores.conductor)
    area = np.pi * conductor.radius**2
    return np.asarray(cores.length_factor / (conductor.metal.conductivity * area))


def skin_effect(cores: Cores, omega: Array) -> Array:
    """y_s = Re[x I_0(x)/2 I_1(x)] − 1, with x² = jωμ0σr² k_s, at ω in rad/s."""
    conductor = required(cores.conductor)
    x = conductor.radius * np.sqrt(
        1j * omega * MU0 * conductor.metal.conductivity * conductor.skin_factor
    )
    return np.asarray((x * special.ive(0, x) / (2 * special.ive(1, x))).real - 1)
