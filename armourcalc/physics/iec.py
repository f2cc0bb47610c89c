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
SKIN_RANGES = (2.8, 3.8)  # the values of x_s at which the formula for y_s changes


class ConductorTerms(NamedTuple):
    """The steps to the conductor's AC resistance. Resistances are in Ω per metre of cable."""

    direct: Array  # R′
    x_skin: Array
    skin: Array
    x_proximity: Array
    f_proximity: Array
    proximity: Array
    resistance: Array


class EddyTerms(NamedTuple):
    """The steps to a tube's eddy loss."""

    m: Array
    u: Array
    beta: Array  # in 1/m
    g: Array
    neighbours: Array  # Δ1
    loss: Array  # λ1″ R


class SheathTerms(NamedTuple):
    """The steps to the loss of a screen and a tube. Resistances are in Ω per metre of cable."""

    lay_up: Array
    parts: tuple[Array, ...]  # the resistances of any screen, and then of any tube
    diameter: Array  # the mean of theirs, in m
    resistance: Array
    reactance: Array
    circulating: Array  # λ1′ R
    eddy: EddyTerms | None
    reduction: Array  # F, of the eddy loss

    @property
    def total(self) -> Array:
        """λ1 R."""
        return self.circulating + self.eddy.loss * self.reduction if self.eddy else self.circulating

    @property
    def shielding(self) -> Array:
        """λ1′ R/Rs, the square of the sheath's share of the current."""
        return np.asarray(self.circulating / self.resistance)


class ArmourTerms(NamedTuple):
    """The steps to the armour's loss."""

    conductances: list[Array]  # 1/R_A of each layer, in S m. It is zero if that is not magnetic.
    eccentricity: Array  # (2c/d_A)²
    losses: list[Array]  # each layer's part of λ2 R, before the sheaths' shielding


def iec_losses(design: Design) -> Losses:
    """Losses for one ampere in each conductor, in Ω per metre of cable (losses.md, "iec").

    The design has a conductor. Results have the broadcast shape of its arrays.
    """
    resistance, sheath = conductor_terms(design).resistance, sheath_terms(design)
    in_sheath, shielding = (sheath.total, sheath.shielding) if sheath else np.zeros((2, 1))
    layers = [loss * np.maximum(1 - shielding, 0) for loss in armour_terms(design).losses]
    armour = sum(layers[1:], layers[0])
    return Losses(
        layers=tuple(3 * loss for loss in layers),
        armour=3 * armour,
        conductor=3 * resistance,
        sheath=3 * in_sheath,
        sheath_current=np.sqrt(shielding),
        resistance=resistance + in_sheath + armour,
    )


def enhancement_factor(design: Design) -> Array:
    """The standard's factor on y_s, y_p and λ1′: 1.5 inside magnetic armour, and else 1."""
    return np.where(_magnetic_layers(design) > 0, 1.5, 1.0)


def _magnetic_layers(design: Design) -> Array:
    return sum((layer.is_magnetic for layer in design.layers), np.zeros(1))


def axis_spacing(cores: Cores) -> Array:
    """The standard's s in m: the distance between the conductors' axes."""
    apart = np.sqrt(3) * cores.helix_radius
    share = np.interp(apart / cores.diameter, _TOUCHING, (0, 1))
    return np.asarray(cores.diameter + share * (apart - cores.diameter))


def conductor_terms(design: Design) -> ConductorTerms:
    """R = R′ (1 + k (y_s + y_p)), with the standard's y_s and y_p."""
    conductor, direct = required(design.cores.conductor), dc_resistance(design.cores)
    x, x_proximity = (
        np.sqrt(4e-7 * design.omega / direct * factor)
        for factor in (conductor.skin_factor, conductor.iec_proximity_factor)
    )
    skin = np.select(
        [x <= end for end in SKIN_RANGES],
        [_g(x**2), -0.136 - 0.0177 * x + 0.0563 * x**2],
        0.354 * x - 0.733,
    )
    g, closeness = _g(x_proximity**2), (2 * conductor.radius / axis_spacing(design.cores)) ** 2
    proximity = g * closeness * (0.312 * closeness + 1.18 / (g + 0.27))
    resistance = direct * (1 + enhancement_factor(design) * (skin + proximity))
    return ConductorTerms(direct, x, skin, x_proximity, g, proximity, resistance)


def _g(x_squared: Array) -> Array:
    return np.asarray(x_squared**2 / (192 + 0.8 * x_squared**2))


def sheath_terms(design: Design) -> SheathTerms | None:
    """A screen and a sheath are one resistance, in parallel, at the mean of their diameters."""
    cores, spacing = design.cores, axis_spacing(design.cores)
    if not cores.shielded:
        return None
    lay_up, enhancement = lay_up_factor(spacing, cores.lay_length), enhancement_factor(design)
    paths = [(cores.screen.mean_radius, 1 / cores.screen.resistance)] if cores.screen else []
    if sheath := cores.sheath:
        paths.append((sheath.mean_radius, sheath.metal.conductivity * sheath.area))
    radius, conductance = (sum(parts, np.zeros(1)) for parts in zip(*paths, strict=True))
    resistance = lay_up / conductance
    reactance = lay_up * 2e-7 * design.omega * np.log(spacing * len(paths) / radius)
    circulating = (
        cores.bonded_both_ends * enhancement * resistance / (1 + (resistance / reactance) ** 2)
    )
    eddy = _eddy_terms(design.omega, sheath, spacing, lay_up) if sheath else None
    reduction = np.where(cores.bonded_both_ends, 1 / (1 + (reactance / resistance) ** 2), 1)
    parts, diameter = tuple(lay_up / siemens for _, siemens in paths), 2 * radius / len(paths)
    return SheathTerms(lay_up, parts, diameter, resistance, reactance, circulating, eddy, reduction)


def _eddy_terms(omega: Array, sheath: Sheath, spacing: Array, lay_up: Array) -> EddyTerms:
    conductivity, thickness = sheath.metal.conductivity, sheath.thickness
    resistance = lay_up / (conductivity * sheath.area)
    outer = 2 * sheath.mean_radius + thickness
    m, u = 1e-7 * omega / resistance, sheath.mean_radius / spacing
    beta = np.sqrt(4e-7 * np.pi * omega * conductivity)
    g = 1 + (thickness / outer) ** 1.74 * (beta * outer - 1.6)
    neighbours = (1.14 * m**2.45 + 0.33) * u ** (0.92 * m + 1.66)
    factor = 3 * g * u**2 * m**2 / (1 + m**2) * (1 + neighbours) + (beta * thickness) ** 4 / 12
    return EddyTerms(m, u, beta, g, neighbours, resistance * factor)


def armour_terms(design: Design) -> ArmourTerms:
    """λ2 R = 1.23 R_A (2c/d_A)²/(1 + (2.77·10⁶ R_A/ω)²), before the sheaths' shielding.

    The standard has one layer. By our own convention, the magnetic ones are one resistance in
    parallel, at the root mean square of their radii, and share its loss as they do its conductance.
    """
    magnetic_layers = _magnetic_layers(design)
    conductances = [layer.is_magnetic * _conductance(layer) for layer in design.layers]
    squares = sum(layer.is_magnetic * layer.radius**2 for layer in design.layers)
    eccentricity = design.cores.helix_radius**2 * magnetic_layers / np.where(squares, squares, 1)
    per_siemens = 1.23 * eccentricity / (sum(conductances) ** 2 + (2.77e6 / design.omega) ** 2)
    return ArmourTerms(
        conductances, eccentricity, [per_siemens * siemens for siemens in conductances]
    )


def _conductance(layer: Layer) -> Array:
    """1/R_A, so that insulating wires give zero."""
    ac_factor = 1.2 + 0.2 * (2e3 * layer.wire_radius - 2) / 3
    area = layer.wire_count * np.pi * layer.wire_radius**2
    return np.asarray(layer.metal.conductivity * area * np.cos(layer.lay_angle) / ac_factor)


SOLVER = Solver(iec_losses)
