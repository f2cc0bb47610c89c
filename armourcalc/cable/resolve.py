"""The one reader of keys: a cable and any varied values in; a design, origins and problems out."""

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from functools import partial
from types import MappingProxyType
from typing import TypeVar

import numpy as np

from armourcalc.cable.cable import Cable
from armourcalc.cable.resolved import Construction, Resolved, RouteSection
from armourcalc.cable.schema import rule_for
from armourcalc.cable.shares import Shares, across_ranges, coordinate_count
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
from armourcalc.cable.tables.heat.interior import read_inside
from armourcalc.cable.tables.heat.route import read_route
from armourcalc.cable.tables.heat.stores import read_stores
from armourcalc.cable.tables.heat.thermal import read_conductance, read_thermal
from armourcalc.cable.tables.link import read_link, warn_if_single_point
from armourcalc.cable.tables.load import read_load
from armourcalc.cable.tables.operation import OPERATION, read_sea, read_voltage
from armourcalc.catalogue.needs import Need
from armourcalc.numerics.arrays import Array
from armourcalc.physics.design import Cores, Design, Layer
from armourcalc.problems import CableError, Problem, errors_in, warnings_in

T = TypeVar("T")


def resolve(
    cable: Cable,
    varied: Mapping[str, Array] | None = None,
    shares: Shares | None = None,
) -> Resolved:
    """The design in SI units.

    `varied` are arrays that broadcast, each in place of a key's value. `shares` place the
    unknowns, which are else at mid-range. Keys that do not go together raise a CableError.
    Designs that cannot be built are only marked, so that a batch can leave them out.
    """
    reading = Reading(cable, varied or {}, shares or {}, broken=())
    resolved = _read(reading)
    if resolved is None or any(problem.where is None for problem in reading.problems):
        raise CableError(_errors_of_every_design(reading))
    return resolved


def resolve_across_unknowns(cable: Cable, varied: Mapping[str, Array] | None = None) -> Resolved:
    """A batch that samples the unknowns' ranges, with the design at mid-range first."""
    return resolve(cable, varied, _across_unknowns(cable))


def resolve_samples(cable: Cable, varied: Mapping[str, Array]) -> Iterator[Resolved]:
    """The batch with its unknowns at mid-range, and if it has any, with all at either end."""
    yield resolve(cable, varied)
    for end in (1.0, 0.0) if cable.unknowns else ():
        counts = {key: coordinate_count(rule_for(key)) for key in cable.unknowns}
        yield resolve(cable, varied, {key: (np.full(1, end),) * n for key, n in counts.items()})


def certain_warnings(problems: Iterable[Problem]) -> list[Problem]:
    """Of such a batch, the warnings that hold whatever the unknowns are."""
    return [warning.at() for warning in warnings_in(problems) if warning.where.all()]


def _across_unknowns(cable: Cable) -> Shares:
    return across_ranges({key: rule_for(key) for key in cable.unknowns})


def errors_of(cable: Cable, broken: Collection[str]) -> list[Problem]:
    """All that can be found in a cable whose `broken` keys have errors already."""
    reading = Reading(cable, {}, _across_unknowns(cable), broken)
    _read(reading)
    return _errors_of_every_design(reading)


def _errors_of_every_design(reading: Reading) -> list[Problem]:
    return [
        problem if problem.where is None else problem.at((0,) * problem.where.ndim)
        for problem in errors_in(reading.problems)
        if problem.where is None or problem.where.all()
    ]


def _attempt(read: Callable[[], T]) -> T | None:
    with suppress(UnreadableError):
        return read()
    return None


@np.errstate(all="ignore")  # a design that cannot be built is marked, and never computed
def _read(reading: Reading) -> Resolved | None:
    """From the centre out. Each part is tried, so that one error does not hide the next."""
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
    return _attempt(partial(_read_rest, reading, cores, core, layers))


def _read_layers(
    reading: Reading, cores: Cores | None, core: Core | None
) -> tuple[Layer, ...] | None:
    under = Underlay(cores.laid_up_diameter, real=bool(core)) if cores else None
    found: list[Layer | None] = []
    for table in reading.tables(ARMOUR):
        layer = _attempt(partial(read_layer, table, under, cores))
        if layer and found and found[-1]:
            check_overlap(table, layer, found[-1])
        elif layer and cores and not found:
            check_cores_inside(reading, cores, core, layer)
        under = Underlay(2 * (layer.radius + layer.wire_radius), real=True) if layer else None
        found.append(layer)
    return tuple(filter(None, found)) if found and all(found) else None


def _read_rest(
    reading: Reading, cores: Cores, core: Core | None, layers: tuple[Layer, ...]
) -> Resolved:
    operation, conductor = reading.table(OPERATION), reading.table(CONDUCTOR)
    current, stated = operation.optional("current_a"), conductor.optional(AC)
    frequency, voltage = operation.number("frequency_hz"), read_voltage(operation)
    design = Design(current, frequency, cores, layers, stated, voltage)
    if current is None:
        fix = "Add it: losses and temperatures depend on it."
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
    route = read_route(reading, outer)
    thermal = read_thermal(reading, design, inside, serving, route)
    design = replace(design, capacitance=inside.capacitance if inside else None)
    design = replace(design, conductance=read_conductance(reading, design))
    link, load = read_link(reading, voltage), read_load(reading)
    stores = read_stores(reading, design, core, serving) if load and core else None
    warn_if_single_point(reading, design.cores, route)
    base = Construction(
        cable=reading.cable,
        varied=reading.varied,
        origins=MappingProxyType(reading.origins),
        design=design,
        interior=inside.interior if inside else None,
        thermal=thermal,
        stores=stores,
        facts=MappingProxyType(reading.facts),
        parts=tuple(reading.parts),
        bases=MappingProxyType(reading.bases),
    )
    return Resolved(
        cable=reading.cable,
        varied=reading.varied,
        origins=base.origins,
        base=base,
        route=tuple(RouteSection(**vars(site), construction=base) for site in route),
        link=link,
        load=load,
        unknowns=MappingProxyType(reading.unknowns),
        problems=tuple(reading.problems),
        lacks=MappingProxyType({need: tuple(each) for need, each in reading.lacks.items()}),
    )
