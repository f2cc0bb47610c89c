"""The heat that a cable's layers store, by their materials."""

from itertools import pairwise

import numpy as np

from armourcalc.cable.materials import FILLER_HEAT_CAPACITY, HEAT_CAPACITIES, OTHER_HEAT_CAPACITY
from armourcalc.cable.table_reader import Reading, TableReader
from armourcalc.cable.tables.armour import ARMOUR
from armourcalc.cable.tables.core.conductor import CONDUCTOR
from armourcalc.cable.tables.core.cores import Core
from armourcalc.cable.tables.core.covering import Covering, read_rings
from armourcalc.cable.tables.core.shield import SCREEN, SHEATH
from armourcalc.numerics.arrays import Array
from armourcalc.physics.design import Cores, Design
from armourcalc.physics.heat.interior import HeatStores, Ring

_FILLER, _OTHER = 1e6 * FILLER_HEAT_CAPACITY, 1e6 * OTHER_HEAT_CAPACITY


def read_stores(
    reading: Reading, design: Design, core: Core, serving: list[Covering]
) -> HeatStores:
    """What the file leaves undescribed between the metals has the capacity of a tape."""
    cores, layers = design.cores, design.layers
    insulation = _insulation(core, cores)
    shields = metal = np.zeros(1)
    for kind, shield in ((SCREEN, cores.screen), (SHEATH, cores.sheath)):
        if shield:
            shields, metal = shields + shield.area * _of(reading.table(kind)), metal + shield.area
    insulated = insulation[-1][0].outer
    shielded = np.maximum(cores.metal_radius, insulated)
    shields = shields + _OTHER * np.maximum(_ring(insulated, shielded) - metal, 0)
    jackets = _stored(core.jacket)
    if not core.jacket:
        jackets = 1e6 * HEAT_CAPACITIES["pe"] * _ring(shielded, cores.diameter / 2)

    wires, outer = np.zeros(1), _stored(serving)
    for table, layer in zip(reading.tables(ARMOUR), layers, strict=True):
        steel = 2 * np.pi * layer.radius * layer.tube_thickness
        between = 4 * np.pi * layer.radius * layer.wire_radius - steel
        wires = wires + steel * _of(table) + between * _FILLER
    for inner, over in pairwise(layers):
        radii = inner.radius + inner.wire_radius, over.radius - over.wire_radius
        outer = outer + _FILLER * _ring(*radii)
    bore = layers[0].radius - layers[0].wire_radius
    filler = _FILLER * _ring(np.sqrt(3) * cores.diameter / 2, bore)
    conductor = reading.table(CONDUCTOR)
    area = 1e-6 * reading.origins[conductor.key("area_mm2")].value
    return HeatStores(
        3 * area * _of(conductor),
        insulation,
        3 * shields,
        3 * jackets,
        filler,
        wires,
        outer,
        _with_capacities(serving),
    )


def _insulation(core: Core, cores: Cores) -> tuple[tuple[Ring, Array], ...]:
    if core.insulation:
        return _with_capacities(core.insulation)
    outer = cores.diameter / 2
    if cores.screen:
        outer = cores.screen.mean_radius - cores.screen.wire_radius
    elif cores.sheath:
        outer = cores.sheath.mean_radius - cores.sheath.thickness / 2
    return ((Ring(core.conductor_diameter / 2, outer, np.ones(1)), np.full(1, _OTHER)),)


def _with_capacities(coverings: list[Covering]) -> tuple[tuple[Ring, Array], ...]:
    return tuple((ring, _of(layer.table)) for layer in coverings for ring in read_rings([layer]))


def _of(table: TableReader) -> Array:
    """A layer's heat capacity, in J/(m³ K)."""
    if not table.has("material"):
        return np.full(1, _OTHER)
    return 1e6 * table.meaning("material", HEAT_CAPACITIES, OTHER_HEAT_CAPACITY)


def _stored(coverings: list[Covering]) -> Array:
    each = (
        _of(covering.table) * _ring(covering.inner / 2, covering.outer / 2)
        for covering in coverings
    )
    return sum(each, np.zeros(1))


def _ring(inner: Array, outer: Array) -> Array:
    return np.asarray(np.pi * np.maximum(outer**2 - inner**2, 0))
