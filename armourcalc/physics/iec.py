"""The losses of IEC 60287-1-1 for three sheathed cores in one wire armour, for comparison.

The conventions are those that reproduce CIGRE TB 880 case 2. They come from open implementations
of it, not from the text of the standard or the brochure.
"""

from typing import NamedTuple

import numpy as np

from armourcalc.physics.design import Array, Conductor, Design, Layer, Sheath
from armourcalc.physics.losses import Losses

MAGNETIC_FROM = 2.0  # relative permeability


class _SheathLoss(NamedTuple):
    total: Array  # λ1 R
    shielding: Array  # λ1′ R/Rs, the square of the sheath's share of the current


def iec_losses(design: Design) -> Losses:
    cores, (layer,) = design.cores, design.layers
    if cores.conductor is None:
        raise ValueError("IEC 60287 needs a conductor")
    permeability = (
        np.abs(layer.curve.permeability).max() if layer.curve else abs(layer.permeability)
    )
    magnetic = np.atleast_1d(permeability >= MAGNETIC_FROM)
    enhancement = np.where(magnetic, 1.5, 1.0)

    direct, skin, proximity = resistance_terms(design, cores.conductor)
    resistance = direct * (1 + enhancement * (skin + proximity))
    zero = np.zeros(1)
    sheath = _SheathLoss(zero, zero)
    if cores.sheath:
        sheath = _sheath_loss(design, cores.sheath, enhancement)
    armour = magnetic * _armour_loss(design, layer) * np.maximum(1 - sheath.shielding, 0)
    return Losses(
        layers=(3 * armour,),
        armour=3 * armour,
        conductor=3 * resistance,
        sheath=3 * sheath.total,
        sheath_current=np.sqrt(sheath.shielding),
        resistance=resistance + sheath.total + armour,
    )


def resistance_terms(design: Design, conductor: Conductor) -> tuple[Array, Array, Array]:
    """R′, ys and yp."""
    area = np.pi * conductor.radius**2
    direct = design.cores.length_factor / (conductor.metal.conductivity * area)
    x_squared = 4e-7 * design.omega / direct
    x = np.sqrt(x_squared * conductor.skin_factor)
    skin = np.select(
        [x <= 2.8, x <= 3.8], [_g(x**2), -0.136 - 0.0177 * x + 0.0563 * x**2], 0.354 * x - 0.733
    )
    g = _g(x_squared * conductor.proximity_factor)
    closeness = (2 * conductor.radius / design.cores.diameter) ** 2
    return direct, skin, g * closeness * (0.312 * closeness + 1.18 / (g + 0.27))


def _g(x_squared: Array) -> Array:
    return np.asarray(x_squared**2 / (192 + 0.8 * x_squared**2))


def _sheath_loss(design: Design, sheath: Sheath, enhancement: Array) -> _SheathLoss:
    omega, spacing, conductivity = design.omega, design.cores.diameter, sheath.metal.conductivity
    mean, thickness = 2 * sheath.mean_radius, sheath.thickness
    outer = mean + thickness
    lay_up = np.sqrt(1 + (1.29 * np.pi * spacing / design.cores.lay_length) ** 2)
    resistance = lay_up / (conductivity * np.pi * mean * thickness)
    reactance = lay_up * 2e-7 * omega * np.log(2 * spacing / mean)
    circulating = (
        sheath.bonded_both_ends * enhancement * resistance / (1 + (resistance / reactance) ** 2)
    )

    m, u = 1e-7 * omega / resistance, mean / (2 * spacing)
    beta = np.sqrt(4e-7 * np.pi * omega * conductivity)
    g = 1 + (thickness / outer) ** 1.74 * (beta * outer - 1.6)
    neighbours = 1 + (1.14 * m**2.45 + 0.33) * u ** (0.92 * m + 1.66)
    eddy = 3 * g * u**2 * m**2 / (1 + m**2) * neighbours + (beta * thickness) ** 4 / 12
    reduction = np.where(sheath.bonded_both_ends, 1 / (1 + (reactance / resistance) ** 2), 1)
    total = circulating + resistance * eddy * reduction
    return _SheathLoss(total, circulating / resistance)


def _armour_loss(design: Design, layer: Layer) -> Array:
    """λ2 R before the sheaths' shielding, by conductance so that insulating wires give zero."""
    ac_factor = 1.2 + 0.2 * (2e3 * layer.wire_radius - 2) / 3
    area = layer.wire_count * np.pi * layer.wire_radius**2
    conductance = layer.metal.conductivity * area * np.cos(layer.lay_angle) / ac_factor
    eccentricity = (design.cores.helix_radius / layer.radius) ** 2
    return np.asarray(
        1.23 * eccentricity * conductance / (conductance**2 + (2.77e6 / design.omega) ** 2)
    )
