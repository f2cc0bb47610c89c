"""[filler], and what the layers say of the heat and the capacitance inside the cable."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from armourcalc.cable.keys import Table, thermal_resistivity
from armourcalc.cable.materials import THERMAL_RESISTIVITIES
from armourcalc.cable.table_reader import Reading
from armourcalc.cable.tables.core.cores import CORES, Core
from armourcalc.cable.tables.core.covering import (
    JACKET,
    RESISTIVITY,
    Covering,
    check_resistivity,
    read_dielectric,
    read_ring,
)
from armourcalc.cable.tables.operation import OPERATION
from armourcalc.codes import Code
from armourcalc.numerics.arrays import Array
from armourcalc.physics.design import Design, lay_up_factor
from armourcalc.physics.dielectric import capacitance
from armourcalc.physics.heat.interior import (
    Interior,
    Ring,
    metal_thermal_resistivity,
    radial_resistance,
)

FILLER = Table(
    "filler",
    "Everything between the cores and the armour, beddings included.",
    (thermal_resistivity(RESISTIVITY, "6 if it is not given."),),
)

_FILLER_RESISTIVITY = 6.0
_USUAL_STRESS = (0.3e6, 12e6)  # V/m: the voltage to earth over the insulation's thickness


class Inside(NamedTuple):
    """What the layers give. T1 is in K m/W, and the loss in W/m for the whole cable."""

    t1: Array
    interior: Interior
    capacitance: Array | None  # if a layer has a permittivity
    dielectric_loss: Array | None
    polymeric: bool  # whether every design is insulated with XLPE or EPR


def read_inside(reading: Reading, design: Design, core: Core) -> Inside:
    """Of a core whose insulation is given."""
    cores, first = design.cores, design.layers[0]
    lay_up = lay_up_factor(cores.diameter, np.abs(cores.lay_length))
    rings = [read_ring(covering) for covering in core.insulation]
    radial = list(rings)
    if screen := cores.screen:
        inner, outer = (screen.mean_radius + side * screen.wire_radius for side in (-1, 1))
        # The wires carry no heat round the core, so their ring is like the one under it.
        under = rings[-1].resistivity
        radial.append(gap := _gap(rings[-1].outer, inner))
        under = np.where(gap.outer - gap.inner > 1e-9, gap.resistivity, under)
        rings += [gap, Ring(gap.outer, outer, under)]
    if sheath := cores.sheath:
        radial.append(gap := _gap(rings[-1].outer, sheath.mean_radius - sheath.thickness / 2))
        metal = metal_thermal_resistivity(sheath.metal.conductivity_20)
        rings += [gap, Ring(gap.outer, gap.outer + sheath.thickness, metal)]
    bore, filler = first.radius - first.wire_radius, read_filler(reading)
    jacket = _read_jacket(reading, core, cores.diameter)
    interior = Interior(cores.helix_radius, bore, filler, tuple(rings), jacket, lay_up)

    materials = [c.table.value("material") for c in core.insulation if c.table.has("material")]
    polymeric = any(np.isin(words, ("xlpe", "epr")).all() for words in materials)
    per_core, loss = _read_dielectric(reading, core.insulation, lay_up, design.omega)
    return Inside(radial_resistance(radial) / lay_up, interior, per_core, loss, polymeric)


def read_t3(reading: Reading, design: Design, serving: list[Covering]) -> Array:
    """The serving, and the beddings between layers of armour."""
    rings = [read_ring(covering) for covering in serving]
    for inner, outer in pairwise(design.layers):
        radii = inner.radius + inner.wire_radius, outer.radius - outer.wire_radius
        rings.append(Ring(*radii, read_filler(reading)))
    return np.maximum(radial_resistance(rings), 0)


def read_filler(reading: Reading) -> Array:
    """Its thermal resistivity, in K m/W."""
    table = reading.table(FILLER)
    resistivity = table.number_or(RESISTIVITY, _FILLER_RESISTIVITY)
    check_resistivity(table, resistivity)
    return resistivity


def _gap(inner: Array, outer: Array) -> Ring:
    return Ring(inner, np.maximum(inner, outer), np.full(1, THERMAL_RESISTIVITIES["swelling-tape"]))


def _read_jacket(reading: Reading, core: Core, diameter: Array) -> tuple[Ring, ...]:
    """What a stated core diameter leaves over the layers is taken as polyethylene."""
    if core.jacket or not reading.table(CORES).has("diameter_mm"):
        return tuple(read_ring(covering) for covering in core.jacket)
    resistivity = reading.table(JACKET).assume(RESISTIVITY, THERMAL_RESISTIVITIES["pe"])
    return (Ring(core.outer / 2, np.maximum(diameter, core.outer) / 2, resistivity),)


def _read_dielectric(
    reading: Reading, insulation: list[Covering], lay_up: Array, omega: Array
) -> tuple[Array | None, Array | None]:
    """One core's capacitance and the whole cable's dielectric loss, as far as they are known."""
    operation = reading.table(OPERATION)
    voltage = operation.optional("voltage_kv")
    layers = [found for covering in insulation if (found := read_dielectric(covering, voltage))]
    if not layers:
        return None, None
    walls = (np.where(np.isinf(one.permittivity), 0, one.outer - one.inner) for one in layers)
    wall = sum(walls, np.zeros(1))
    message = "leaves no layer that insulates. Make one of them XLPE or EPR."
    insulating = [c.table for c in insulation if c.table.key("material") in reading.varied]
    for table in insulating[:1]:
        table.report(Code.CONFLICT, "material", wall == 0, message)
    per_core = capacitance(layers, lay_up)
    reading.facts["", "capacitance_uf_per_km"] = 1e9 * per_core.real
    if voltage is None:
        return per_core, None
    reading.facts["", "charging_current_a_per_km"] = 1e3 * omega * per_core.real * voltage / 3**0.5
    stress = voltage / np.sqrt(3) / wall
    operation.report(
        Code.VOLTAGE,
        "voltage_kv",
        (voltage > 0) & ((stress < _USUAL_STRESS[0]) | (stress > _USUAL_STRESS[1])),
        "puts {stress:.3g} kV/mm across {wall:.3g} mm of insulation, unlike any usual cable. Check "
        "both.",
        stress=1e-6 * stress,
        wall=1e3 * wall,
    )
    return per_core, np.abs(per_core.imag) * omega * voltage**2
