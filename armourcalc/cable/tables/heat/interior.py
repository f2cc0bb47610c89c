"""[filler], and what the layers say of the heat and the capacitance inside the cable."""

from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from armourcalc.cable.keys import Key, Table, thermal_resistivity
from armourcalc.cable.materials import THERMAL_RESISTIVITIES
from armourcalc.cable.table_reader import Reading, to_six_digits
from armourcalc.cable.tables.armour import ARMOUR, BEDDING_MATERIAL, BEDDING_RESISTIVITY
from armourcalc.cable.tables.core.cores import CORES, Core
from armourcalc.cable.tables.core.covering import (
    JACKET,
    PLASTIC,
    RESISTIVITY,
    Covering,
    read_dielectric,
    read_resistivity,
    read_rings,
)
from armourcalc.cable.tables.operation import OPERATION, read_voltage_pu
from armourcalc.catalogue.needs import Need
from armourcalc.codes import Code
from armourcalc.numerics.arrays import Array, required
from armourcalc.physics.design import Cores, Design, Layer, Screen, crossing_pitch, lay_up_factor
from armourcalc.physics.dielectric import capacitance
from armourcalc.physics.heat.interior import (
    Interior,
    Ring,
    Wires,
    metal_thermal_conductivity,
)

FILLER = Table(
    "filler",
    "What lies between the cores, and each bedding that has no material of its own.",
    (
        Key("material", PLASTIC),
        replace(
            thermal_resistivity(
                RESISTIVITY, "The default is 6, or the material's if that is higher."
            ),
            may_be_unknown=True,
        ),
    ),
)

_FILLER_RESISTIVITY, UNKNOWN_FILLER = 6.0, (3.5, 10.0)
FILLER_KEY = f"{FILLER.name}.{RESISTIVITY}"
_USUAL_STRESS = (0.3e6, 12e6)  # V/m: the voltage to earth over the insulation's thickness


class Inside(NamedTuple):
    """What the layers give. The loss is in W/m for the whole cable, at the nominal voltage."""

    interior: Interior
    capacitance: Array | None  # if a layer has a permittivity
    dielectric_loss: Array | None
    polymeric: bool  # whether every design is insulated with XLPE or EPR


def read_inside(reading: Reading, design: Design, core: Core, serving: list[Covering]) -> Inside:
    """Read what lies inside the metal of a core whose insulation is given."""
    cores, filler = design.cores, read_filler(reading)
    insulation, tube = _under_the_jacket(core, cores)
    beddings = (
        read_resistivity(table, BEDDING_MATERIAL, BEDDING_RESISTIVITY)
        for table in reading.tables(ARMOUR)
    )
    interior = Interior(
        helix_radius=cores.helix_radius,
        lay_up=lay_up_factor(cores.diameter, np.abs(cores.lay_length)),
        insulation=insulation,
        tube=tube,
        jacket=_read_jacket(reading, core, cores.diameter),
        filler=filler,
        beddings=tuple(filler if stated is None else stated for stated in beddings),
        armour=tuple(_armour_wires(layer, cores) for layer in design.layers),
        serving=read_rings(serving),
        tube_carries_current=cores.bonded_both_ends & bool(cores.sheath and not cores.screen),
    )
    materials = [c.table.value("material") for c in core.insulation if c.table.has("material")]
    polymeric = any(np.isin(words, ("xlpe", "epr")).all() for words in materials)
    with reading.reading_for(Need.CONDUCTANCE):
        per_core, loss = _read_dielectric(reading, core.insulation, interior.lay_up, design.omega)
    return Inside(interior, per_core, loss, polymeric)


def _under_the_jacket(core: Core, cores: Cores) -> tuple[tuple[Ring | Wires, ...], Ring | None]:
    """The insulation with any screen and gaps, and the tube."""
    rings = read_rings(core.insulation)
    layers: list[Ring | Wires] = list(rings)
    outer = rings[-1].outer
    if screen := cores.screen:
        gap = _gap(outer, screen.mean_radius - screen.wire_radius)
        # Wires that lie on the insulation sink into that.
        bed = np.where(gap.outer - gap.inner > 1e-9, gap.resistivity, rings[-1].resistivity)
        layers += [gap._replace(resistivity=bed), _screen_wires(screen)]
        outer = screen.mean_radius + screen.wire_radius
    if not (sheath := cores.sheath):
        return tuple(layers), None
    gap = _gap(outer, sheath.mean_radius - sheath.thickness / 2)
    metal = 1 / metal_thermal_conductivity(sheath.metal.conductivity_20)
    return (*layers, gap), Ring(gap.outer, gap.outer + sheath.thickness, metal)


def _screen_wires(screen: Screen) -> Wires:
    return Wires(
        radius=screen.mean_radius,
        diameter=2 * screen.wire_radius,
        wire_count=screen.area / (np.pi * screen.wire_radius**2),
        cos_lay=1 / screen.length_factor,
        wavenumber=np.sqrt(np.maximum(screen.length_factor**2 - 1, 0)) / screen.mean_radius,
        conductivity=metal_thermal_conductivity(screen.metal.conductivity_20),
    )


def _armour_wires(layer: Layer, cores: Cores) -> Wires:
    return Wires(
        radius=layer.radius,
        diameter=2 * layer.wire_radius,
        wire_count=layer.wire_count,
        cos_lay=np.cos(layer.lay_angle),
        wavenumber=2 * np.pi / crossing_pitch(cores.lay_length, layer.lay_length),
        conductivity=metal_thermal_conductivity(layer.metal.conductivity_20),
    )


def read_t3_rings(reading: Reading, design: Design, serving: list[Covering]) -> tuple[Ring, ...]:
    """The rings of IEC's T3: the serving, and the beddings between layers of armour as filler."""
    rings = [*read_rings(serving)]
    for inner, outer in pairwise(design.layers):
        radii = inner.radius + inner.wire_radius, outer.radius - outer.wire_radius
        rings.append(Ring(*radii, read_filler(reading)))
    return tuple(rings)


def read_filler(reading: Reading) -> Array:
    """The filler's thermal resistivity, in K m/W."""
    table = reading.table(FILLER)
    if shares := table.shares(RESISTIVITY):
        (low, high), (share,) = UNKNOWN_FILLER, shares
        resistivity = to_six_digits(low + (high - low) * share)
        table.take_unknown(RESISTIVITY, resistivity, f"{low:g} to {high:g} K m/W")
        return resistivity
    of_material = read_resistivity(table)
    if table.has(RESISTIVITY):
        return required(of_material)
    # Real profiles are hollow, so they conduct worse than their solid plastic does.
    least = 0 if of_material is None else of_material
    return table.assume(RESISTIVITY, np.maximum(_FILLER_RESISTIVITY, least))


def _gap(inner: Array, outer: Array) -> Ring:
    return Ring(inner, np.maximum(inner, outer), np.full(1, THERMAL_RESISTIVITIES["swelling-tape"]))


def _read_jacket(reading: Reading, core: Core, diameter: Array) -> tuple[Ring, ...]:
    """What a stated core diameter leaves over the layers is polyethylene, unless it says."""
    if core.jacket or not reading.table(CORES).has("diameter_mm"):
        return read_rings(core.jacket)
    if (resistivity := read_resistivity(table := reading.table(JACKET))) is None:
        resistivity = table.assume(RESISTIVITY, THERMAL_RESISTIVITIES["pe"])
    return (Ring(core.outer / 2, np.maximum(diameter, core.outer) / 2, resistivity),)


def _read_dielectric(
    reading: Reading, insulation: list[Covering], lay_up: Array, omega: Array
) -> tuple[Array | None, Array | None]:
    """One core's capacitance and the whole cable's dielectric loss, as far as they are known."""
    operation = reading.table(OPERATION)
    voltage = operation.optional("voltage_kv")
    layers = [
        of_layer for covering in insulation if (of_layer := read_dielectric(covering, voltage))
    ]
    if not layers:
        return None, None
    walls = (
        np.where(np.isinf(dielectric.permittivity), 0, dielectric.outer - dielectric.inner)
        for dielectric in layers
    )
    wall = sum(walls, np.zeros(1))
    message = "leaves no layer that insulates. Make one of them XLPE or EPR."
    insulating = [c.table for c in insulation if c.table.key("material") in reading.varied]
    for table in insulating[:1]:
        table.report(Code.CONFLICT, "material", wall == 0, message)
    per_core = capacitance(layers, lay_up)
    reading.facts["", "capacitance_uf_per_km"] = 1e9 * per_core.real
    if voltage is None:
        return per_core, None
    to_earth = voltage * read_voltage_pu(operation) / np.sqrt(3)
    reading.facts["", "charging_current_a_per_km"] = 1e3 * omega * per_core.real * to_earth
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
