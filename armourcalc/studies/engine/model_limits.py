"""Designs that can be built, but that a model cannot mesh or a route cannot cool."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from armourcalc.cable.resolved import Construction, RouteSection
from armourcalc.cable.tables.heat.thermal import DIELECTRIC, THERMAL
from armourcalc.codes import Code
from armourcalc.models import Model
from armourcalc.numerics.arrays import required
from armourcalc.physics.heat.foreign import highest_foreign_rise
from armourcalc.physics.heat.steady import unloaded
from armourcalc.problems import Problem

FEWEST_RESOLVED_WIRES = 12
_CONDUCTION_MARGIN = 2  # conduction adds less than this many times the rise by IEC's circuit
_NARROWEST_RESOLVED_GAP = 3e-4  # of the wire's diameter


def mesh_errors(construction: Construction, model: Model) -> Iterable[Problem]:
    """The errors of layers whose wires are too few or too close for a mesh."""
    for table, layer in zip(construction.cable.layers, construction.design.layers, strict=True):
        # The ring's curve takes about (r/R)²/6 from the gap.
        narrowest = _NARROWEST_RESOLVED_GAP + (layer.wire_radius / layer.radius) ** 2 / 5
        room = layer.girth / (2 * layer.wire_radius * (1 + narrowest))
        yield from construction.problem(
            Code.NOT_MODELLED,
            f"{table}.wire_count",
            layer.wire_count < FEWEST_RESOLVED_WIRES,
            f"too few wires for {model.option} to lay out a cell round one of them. "
            f"It needs at least {FEWEST_RESOLVED_WIRES}.",
        )
        yield from construction.problem(
            Code.NOT_MODELLED,
            f"{table}.wire_count",
            (layer.wire_count > room) & (layer.cover < 1),
            f"the wires almost touch, and {model.option} cannot mesh the gap. "
            "It takes at most {most:.0f} wires here.",
            most=np.floor(room),
        )


def overheating(part: RouteSection, model: Model) -> Iterable[Problem]:
    """The errors of a section in which the conductor passes its limit with no current at all."""
    cable, table, section = part.construction, part.table, part.section
    thermal, stated = required(cable.thermal), f"{THERMAL.name}.{DIELECTRIC}"
    dielectric = stated if cable.states(stated) else "operation.voltage_kv"
    rough = unloaded(replace(thermal, method_conducts=None).circuit(section, False), section)
    dielectric_rise = rough.conductor - section.ambient - section.rise(np.zeros(1))
    if (
        not any(soil.drying for _, soil in section.soils())
        and (
            rough.conductor + highest_foreign_rise(section) + _CONDUCTION_MARGIN * dielectric_rise
            < thermal.max_conductor
        ).all()
    ):
        return  # spares a whole grid the conduction
    circuit = part.circuit(model.t2_by_conduction)
    allowed, sun = circuit.max_conductor - section.ambient, section.rise(np.zeros(1))
    rise = unloaded(circuit, section).conductor - section.ambient
    figures = {"rise": rise, "allowed": allowed}
    how = "it warms the conductor by {rise:.4g} K of the {allowed:.4g} K allowed"
    overheats = (rise >= allowed) & (allowed > 0)
    is_foreign = circuit.foreign_rise > rise / 2
    yield from cable.problem(
        Code.OVERHEATS,
        f"[{table}]",
        overheats & is_foreign,
        "the heat sources overheat the cable with no current: they warm it by "
        "{foreign:.4g} K of the "
        "{allowed:.4g} K allowed. Check their heat_w_per_m, or move them away.",
        foreign=circuit.foreign_rise,
        allowed=allowed,
    )
    overheats = overheats & ~is_foreign
    yield from cable.problem(
        Code.OVERHEATS,
        f"{table}.sun_w_per_m2",
        overheats & (sun > rise / 2),
        f"the sun overheats the cable with no current: with the dielectric loss {how}. Check "
        "it and the ambient, or shade the cable.",
        **figures,
    )
    yield from cable.problem(
        Code.OVERHEATS,
        dielectric,
        overheats & (sun <= rise / 2),
        f"the dielectric loss alone overheats the cable in [{table}]: {how}. Check it, "
        "the frequency, and T1 to T4.",
        **figures,
    )
