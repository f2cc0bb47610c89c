"""Read one cable from the centre out, with the sections of the route in which it lies."""

from collections.abc import Callable, Collection
from contextlib import suppress
from dataclasses import replace
from functools import partial
from types import MappingProxyType
from typing import NamedTuple, TypeVar

import numpy as np

from armourcalc.cable.origins import Site
from armourcalc.cable.resolved import Construction
from armourcalc.cable.table_reader import Reading, UnreadableError
from armourcalc.cable.tables.armour import (
    ARMOUR,
    Underlay,
    check_cores_inside,
    check_overlap,
    read_layer,
)
from armourcalc.cable.tables.core.conductor import AC, CONDUCTOR, check_ac_resistance
from armourcalc.cable.tables.core.cores import Core, read_core, read_lay_up, with_metals
from armourcalc.cable.tables.core.covering import SERVING, read_coverings
from armourcalc.cable.tables.cost import read_prices
from armourcalc.cable.tables.field import read_field
from armourcalc.cable.tables.heat.interior import read_inside
from armourcalc.cable.tables.heat.route import read_route
from armourcalc.cable.tables.heat.short_circuit import read_short_circuit
from armourcalc.cable.tables.heat.stores import read_stores
from armourcalc.cable.tables.heat.thermal import read_conductance, read_thermal
from armourcalc.cable.tables.link import warn_if_single_point
from armourcalc.cable.tables.load import has_load_in_time
from armourcalc.cable.tables.operation import OPERATION, POWER, read_sea, read_voltage
from armourcalc.catalogue.needs import Need
from armourcalc.physics.design import Cores, Design, Layer

T = TypeVar("T")


class Laid(NamedTuple):
    """One cable, and the sections in which it lies."""

    construction: Construction
    sites: tuple[Site, ...]


def _attempt(read: Callable[[], T]) -> T | None:
    with suppress(UnreadableError):
        return read()
    return None


@np.errstate(all="ignore")  # a design that cannot be built is marked, and never computed
def read_construction(reading: Reading, sections: Collection[str], label: str = "") -> Laid | None:
    """Read the cable, and these [installation] tables round it. None means that there are errors.

    Each part is tried, so that one error does not hide the next.
    """
    core: Core | None = None
    cores: Cores | None = None
    with suppress(UnreadableError):
        core = read_core(reading)
        cores = read_lay_up(reading, core)
    layers = _read_layers(reading, cores, core)
    if cores and core:
        cores = _attempt(partial(with_metals, reading, cores, core))
    if cores is None or layers is None:
        return None
    return _attempt(partial(_read_rest, reading, cores, core, layers, sections, label))


def _read_layers(
    reading: Reading, cores: Cores | None, core: Core | None
) -> tuple[Layer, ...] | None:
    under = Underlay(cores.laid_up_diameter, real=bool(core)) if cores else None
    layers: list[Layer | None] = []
    for table in reading.tables(ARMOUR):
        layer = _attempt(partial(read_layer, table, under, cores))
        if layer and layers and layers[-1]:
            check_overlap(table, layer, layers[-1])
        elif layer and cores and not layers:
            check_cores_inside(reading, cores, core, layer)
        under = Underlay(2 * (layer.radius + layer.wire_radius), real=True) if layer else None
        layers.append(layer)
    return tuple(filter(None, layers)) if layers and all(layers) else None


def _read_rest(
    reading: Reading,
    cores: Cores,
    core: Core | None,
    layers: tuple[Layer, ...],
    sections: Collection[str],
    label: str,
) -> Laid:
    operation, conductor = reading.table(OPERATION), reading.table(CONDUCTOR)
    current, stated = operation.optional("current_a"), conductor.optional(AC)
    frequency, voltage = operation.number("frequency_hz"), read_voltage(operation)
    design = Design(current, frequency, cores, layers, stated, voltage)
    if current is None and not (operation.has(POWER) and voltage is not None and voltage.all()):
        fix = f"Add it, or {POWER} and voltage_kv: losses and temperatures depend on it."
        reading.lack(Need.CURRENT, operation.key("current_a"), f"missing. {fix}")
    if real := cores.conductor:
        design, metal = replace(design, sea_conductivity=read_sea(operation)), real.metal
        conductor.follows_from(
            AC, design.frequency, real.radius, metal.temperature, metal.conductivity_20
        )
        if stated is not None:
            check_ac_resistance(conductor, stated, real, cores.length_factor, design.omega)
    else:
        conductor.follows_from(AC, design.frequency)
        fix = "Add it, or conductor.area_mm2, with the conductor's material."
        reading.lack(Need.CONDUCTOR, conductor.key("diameter_mm"), f"missing. {fix}")
        if stated is None:
            fix = "Add it, or describe the conductor with conductor.area_mm2."
            message = f"missing, and loss factors and ratings need a resistance. {fix}"
            reading.lack(Need.RESISTANCE, conductor.key(AC), message)

    over_armour = 2 * (layers[-1].radius + layers[-1].wire_radius)
    serving = read_coverings(reading.tables(SERVING), over_armour)
    reading.serves = Need.THERMAL
    inside = read_inside(reading, design, core, serving) if core and core.insulation else None
    outer = serving[-1].outer if serving else over_armour
    reading.facts["", "outer_diameter_mm"] = 1e3 * outer
    route = read_route(reading, outer, sections)
    thermal = read_thermal(reading, design, inside, serving, route)
    design = replace(design, capacitance=inside.capacitance if inside else None)
    design = replace(design, conductance=read_conductance(reading, design))
    stores = (
        read_stores(reading, design, core, serving) if has_load_in_time(reading) and core else None
    )
    warn_if_single_point(reading, design.cores, route)
    construction = Construction(
        cable=reading.cable,
        varied=reading.varied,
        origins=MappingProxyType(reading.origins),
        design=design,
        interior=inside.interior if inside else None,
        thermal=thermal,
        stores=stores,
        short_circuit=read_short_circuit(reading, core, cores, thermal.max_conductor)
        if thermal and core
        else None,
        field=read_field(reading, design, outer),
        prices=read_prices(reading, design),
        facts=MappingProxyType(reading.facts),
        parts=tuple(reading.parts),
        bases=MappingProxyType(reading.bases),
        label=label,
    )
    return Laid(construction, route)
