"""The losses of IEC 60287-1-1 for three cores in one wire armour, for comparison.

The conventions are those that reproduce CIGRE TB 880 case 2. They come from open implementations
of it, not from the text of the standard or the brochure.
"""

from typing import NamedTuple

import numpy as np

from armourcalc.numerics.arrays import Array, required
from armourcalc.physics.design import Cores, Design, Layer, Sheath, lay_up_factor
from armourcalc.physics.losses import Losses
from armourcalc.physics.operating_point import Solver
from armourcalc.physics.skin_effect import dc_resistance

# Of the axes' spacing over the core's diameter: cores touch up to the first, and are apart from
# the second. TB 880 case 2, at 1.015, counts as touching.
_TOUCHING = (1.016, 1.02)


class _SheathLoss(NamedTuple):
    total: Array  # λ1 R
    shielding: Array  # λ1′ R/Rs, the square of the sheath's share of the current


def iec_losses(design: Design) -> Losses:
    """Losses for one ampere in each conductor, in Ω per metre of cable (docs/models.md, "iec").

    The design has a conductor. Results have the broadcast shape of its arrays.
    """
    magnetic_layers, enhancement = _magnetic_layers(design), enhancement_factor(design)
    direct, skin, proximity = resistance_terms(design)
    resistance = direct * (1 + enhancement * (skin + proximity))
    sheath = _SheathLoss(np.zeros(1), np.zeros(1))
    if design.cores.shielded:
        sheath = _sheath_loss(design, enhancement)
    unshielded = np.maximum(1 - sheath.shielding, 0)
    layers = [loss * unshielded for loss in _armour_losses(design, magnetic_layers)]
    armour = sum(layers[1:], layers[0])
    return Losses(
        layers=tuple(3 * loss for loss in layers),
        armour=3 * armour,
        conductor=3 * resistance,
        sheath=3 * sheath.total,
        sheath_current=np.sqrt(sheath.shielding),
        resistance=resistance + sheath.total + armour,
    )


def enhancement_factor(design: Design) -> Array:
    """The standard's factor on y_s, y_p and λ1′: 1.5 inside magnetic armour, and else 1."""
    return np.where(_magnetic_layers(design) > 0, 1.5, 1.0)


def _magnetic_layers(design: Design) -> Array:
    return sum((layer.is_magnetic for layer in design.layers), np.zeros(1))


def _axis_spacing(cores: Cores) -> Array:
    apart = np.sqrt(3) * cores.helix_radius
    share = np.interp(apart / cores.diameter, _TOUCHING, (0, 1))
    return np.asarray(cores.diameter + share * (apart - cores.diameter))


def resistance_terms(design: Design) -> tuple[Array, Array, Array]:
    """R′ in Ω per metre of cable, and the standard's y_s and y_p (docs/models.md, "iec")."""
    conductor, direct = required(design.cores.conductor), dc_resistance(design.cores)
    x_squared = 4e-7 * design.omega / direct
    x = np.sqrt(x_squared * conductor.skin_factor)
    skin = np.select(
        [x <= 2.8, x <= 3.8], [_g(x**2), -0.136 - 0.0177 * x + 0.0563 * x**2], 0.354 * x - 0.733
    )
    g = _g(x_squared * conductor.proximity_factor)
    closeness = (2 * conductor.radius / _axis_spacing(design.cores)) ** 2
    return direct, skin, g * closeness * (0.312 * closeness + 1.18 / (g + 0.27))


def _g(x_squared: Array) -> Array:
    return np.asarray(x_squared**2 / (192 + 0.8 * x_squared**2))


def _sheath_loss(design: Design, enhancement: Array) -> _SheathLoss:
    """A screen and a sheath are one resistance, in parallel, at the mean of their diameters."""
    cores, spacing = design.cores, _axis_spacing(design.cores)
    lay_up = lay_up_factor(spacing, cores.lay_length)
    paths = [(cores.screen.mean_radius, 1 / cores.screen.resistance)] if cores.screen else []
    if sheath := cores.sheath:
        paths.append((sheath.mean_radius, sheath.metal.conductivity * sheath.area))
    radius, conductance = (sum(parts, np.zeros(1)) for parts in zip(*paths, strict=True))
    resistance = lay_up / conductance
    reactance = lay_up * 2e-7 * design.omega * np.log(spacing * len(paths) / radius)
    circulating = (
        cores.bonded_both_ends * enhancement * resistance / (1 + (resistance / reactance) ** 2)
    )
    eddy = _eddy_loss(design.omega, sheath, spacing, lay_up) if sheath else 0
    reduction = np.where(cores.bonded_both_ends, 1 / (1 + (reactance / resistance) ** 2), 1)
    return _SheathLoss(circulating + eddy * reduction, circulating / resistance)


def _eddy_loss(omega: Array, sheath: Sheath, spacing: Array, lay_up: Array) -> Array:
    """λ1″ R."""
    conductivity, thickness = sheath.metal.conductivity, sheath.thickness
    resistance = lay_up / (conductivity * sheath.area)
    outer = 2 * sheath.mean_radius + thickness
    m, u = 1e-7 * omega / resistance, sheath.mean_radius / spacing
    beta = np.sqrt(4e-7 * np.pi * omega * conductivity)
    g = 1 + (thickness / outer) ** 1.74 * (beta * outer - 1.6)
    neighbours = 1 + (1.14 * m**2.45 + 0.33) * u ** (0.92 * m + 1.66)
    factor = 3 * g * u**2 * m**2 / (1 + m**2) * neighbours + (beta * thickness) ** 4 / 12
    return np.asarray(resistance * factor)


def _armour_losses(design: Design, magnetic_layers: Array) -> list[Array]:
    """Each layer's part of λ2 R, before the sheaths' shielding.

    The standard has one layer. By our own convention, the magnetic ones are one resistance in
    parallel, at the root mean square of their radii, and share its loss as they do its conductance.
    """
    conductances = [layer.is_magnetic * _conductance(layer) for layer in design.layers]
    squares = sum(layer.is_magnetic * layer.radius**2 for layer in design.layers)
    eccentricity = design.cores.helix_radius**2 * magnetic_layers / np.where(squares, squares, 1)
    per_siemens = 1.23 * eccentricity / (sum(conductances) ** 2 + (2.77e6 / design.omega) ** 2)
    return [per_siemens * conductance for conductance in conductances]


def _conductance(layer: Layer) -> Array:
    """1/R_A, so that insulating wires give zero."""
    ac_factor = 1.2 + 0.2 * (2e3 * layer.wire_radius - 2) / 3
    area = layer.wire_count * np.pi * layer.wire_radius**2
    return np.asarray(layer.metal.conductivity * area * np.cos(layer.lay_angle) / ac_factor)


SOLVER = Solver(iec_losses)
