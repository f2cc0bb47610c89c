"""[cores], and the tables that make up one core."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from armourcalc.cable.keys import Choice, Table, millimetres
from armourcalc.cable.table_reader import ALWAYS, Reading, TableReader, exceeds
from armourcalc.cable.tables.core.conductor import (
    AC,
    CONDUCTOR,
    is_real,
    read_conductor,
    read_diameter,
)
from armourcalc.cable.tables.core.covering import (
    DIAMETER_ROUNDING,
    INSULATION,
    JACKET,
    Covering,
    has_size,
    read_coverings,
)
from armourcalc.cable.tables.core.shield import (
    SCREEN,
    SHEATH,
    read_bonding,
    read_screen,
    read_sheath,
)
from armourcalc.cable.tables.lay import LAY, check_lay, hand, usual_lay_length
from armourcalc.codes import Code
from armourcalc.numerics.arrays import Array
from armourcalc.physics.design import Cores, Screen, Sheath

HELIX, _LAID_UP = "helix_radius_mm", "laid_up_diameter_mm"
CORES = Table(
    "cores",
    "The lay-up of the three cores. They touch, unless the helix or the laid-up size is given.",
    (
        millimetres("diameter_mm", "The diameter over one finished core.", 1, 500),
        Choice(
            (
                millimetres(HELIX, "Cable axis to core axis.", 1, 500),
                millimetres(_LAID_UP, "The diameter over the three cores together.", 2, 1200),
            ),
            required=False,
        ),
        *LAY,
    ),
    required=True,
)

DATA_SHEET_ROUNDING = 5e-3  # between a core's diameter and the sizes round it

_USUAL_LAY = (9, 20)
_STEEPEST_TESTED = 0.25  # tan θc
_WIDEST_USUAL_SPACING = 1.15  # of the axes, in core diameters
_THICKEST_USUAL_JACKET = 8e-3


class Core(NamedTuple):
    """One core's layers. Diameters are in m."""

    conductor_diameter: Array
    insulation: list[Covering]
    screen: Screen | None
    sheath: Sheath | None
    jacket: list[Covering]
    outer: Array  # over the last layer that is given
    outer_key: str
    complete: bool  # whether that can be the finished core


def read_core(reading: Reading) -> Core | None:
    """Read one core's layers. Filament cores have none."""
    conductor, insulation = reading.table(CONDUCTOR), reading.tables(INSULATION)
    screen, sheath, jacket = reading.table(SCREEN), reading.table(SHEATH), reading.tables(JACKET)
    if len(jacket) == 1 and not has_size(jacket[0]) and reading.table(CORES).has("diameter_mm"):
        jacket = []  # it names only the material of what that diameter leaves
    if not is_real(conductor):
        idle = [f"[{t.declared.name}]" for t in (*insulation[:1], screen, sheath, *jacket[:1]) if t]
        idle += [conductor.key(name) for name in conductor.typed(CONDUCTOR.keys) if name != AC]
        if idle:
            fix = f"Add it, or conductor.area_mm2: filament cores cannot use {', '.join(idle)}."
            conductor.missing("diameter_mm", fix)
        return None

    under = diameter = read_diameter(conductor)
    key, placed = conductor.key("diameter_mm"), bool(insulation)
    if layers := read_coverings(insulation, under):
        under, key = layers[-1].outer, layers[-1].table.key("outer_diameter_mm")
    wires = tube = None
    if screen:
        wires = read_screen(screen, under, placed)
        under, key = 2 * (wires.mean_radius + wires.wire_radius), screen.key("outer_diameter_mm")
    if sheath:
        tube = read_sheath(sheath, under, placed or bool(screen), bool(screen))
        under, key = 2 * tube.mean_radius + tube.thickness, sheath.key("outer_diameter_mm")
    if not screen and not sheath:
        message = (
            "no metal round the cores, so no sheath loss is counted and nothing shields the "
            "armour. Add a [sheath] for a tube or foil, or a [screen] for wires."
        )
        sheath.report(Code.NO_SHEATH, "", ALWAYS, message)
        if jacket and not insulation:
            reading.table(INSULATION).missing("", "Add the layers under the [jacket].")
    if over := read_coverings(jacket, under):
        under, key = over[-1].outer, over[-1].table.key("outer_diameter_mm")
    return Core(diameter, layers, wires, tube, over, under, key, bool(layers or over))


def read_lay_up(reading: Reading, core: Core | None) -> Cores:
    """The three cores' helix, as yet without their metals."""
    table = reading.table(CORES)
    diameter, helix = _read_sizes(table, core)
    length = usual_lay_length(table, helix, 2 * helix + diameter, _USUAL_LAY, "laid-up diameters")
    touching = np.sqrt(3) * helix
    if table.has("diameter_mm") or (core and core.complete):
        table.report(
            Code.DOES_NOT_FIT,
            "diameter_mm" if table.has("diameter_mm") else HELIX,
            exceeds(diameter, touching, DATA_SHEET_ROUNDING),
            "the cores overlap. They are {diameter:.5g} mm across, and at this "
            f"{reading.key_of(table.key(HELIX))} they can be {{most:.5g}} mm. Correct one, "
            "or leave that out to have them touch.",
            diameter=1e3 * diameter,
            most=1e3 * touching,
        )
    if core:
        check_lay(table, length, 2 * np.pi * helix)
        _check_core(table, core, diameter, touching)
        table.report(
            Code.STEEP_CORES,
            "lay_length_m",
            2 * np.pi * helix / length > _STEEPEST_TESTED,
            "a shorter lay than the 14 deg that the model of conductors and sheaths is tested to. "
            "Check it.",
        )
    return Cores(helix, diameter, hand(table) * length)


def with_metals(reading: Reading, cores: Cores, core: Core) -> Cores:
    """The lay-up with its conductor, its shields and their bonding."""
    table = reading.table(CONDUCTOR)
    return replace(
        cores,
        conductor=read_conductor(table, core.conductor_diameter, cores.length_factor),
        screen=core.screen,
        sheath=core.sheath,
        bonded_both_ends=read_bonding([*reading.tables(SCREEN), *reading.tables(SHEATH)]),
    )


def _read_sizes(table: TableReader, core: Core | None) -> tuple[Array, Array]:
    """One core's diameter, and the helix radius."""
    diameter = stated = table.optional("diameter_mm")
    if core and (core.jacket or (core.complete and stated is None)):
        diameter = table.derive("diameter_mm", core.outer)
    spread = next(iter(table.typed((HELIX, _LAID_UP))), "")
    if spread == HELIX:
        helix = table.number(HELIX)
    elif spread:
        laid_up = table.number(_LAID_UP)
        helix = laid_up / (2 + np.sqrt(3)) if diameter is None else (laid_up - diameter) / 2
    elif diameter is None:
        fix = f"Add it, or cores.diameter_mm, cores.{_LAID_UP}, or the cores' [jacket]."
        table.missing(HELIX, fix)
    else:
        helix = diameter / np.sqrt(3)
    if diameter is None:
        diameter = table.derive("diameter_mm", helix * np.sqrt(3), spread)
    if core:
        table.follows_from("diameter_mm", core.outer)
        table.follows_from(spread, core.outer, stated)
    table.derive(HELIX, helix, spread or "diameter_mm")
    laid_up = table.derive(_LAID_UP, 2 * helix + diameter, spread or "diameter_mm")
    if spread == HELIX:
        table.require_agreement(_LAID_UP, laid_up, DIAMETER_ROUNDING * laid_up, HELIX)
    return diameter, helix


def _check_core(table: TableReader, core: Core, diameter: Array, touching: Array) -> None:
    reading = table.reading
    if core.jacket and table.has("diameter_mm"):
        table.report(
            Code.CONFLICT,
            "diameter_mm",
            np.abs(table.number("diameter_mm") - diameter) > DATA_SHEET_ROUNDING * diameter,
            "disagrees with the jacket, which is {over:.5g} mm across. Remove it, or correct the "
            "layers.",
            over=1e3 * diameter,
        )
    elif table.has("diameter_mm") or not core.complete:
        room = np.minimum(diameter, touching)
        reading.problems += reading.problem(
            Code.DOES_NOT_FIT,
            core.outer_key,
            exceeds(core.outer, room),
            "makes a core {outer:.5g} mm across, so the cores overlap. Make it at most "
            f"{{most:.5g}} mm, or raise {reading.key_of(table.key(HELIX))}.",
            outer=1e3 * core.outer,
            most=1e3 * room,
        )
        if core.complete or core.screen or core.sheath:
            table.report(
                Code.CLEARANCE,
                "diameter_mm",
                diameter - core.outer > 2 * _THICKEST_USUAL_JACKET,
                "leaves {wall:.3g} mm for the jacket on each core, more than cables have. Check "
                f"it, and {reading.key_of(core.outer_key)}.",
                wall=500 * (diameter - core.outer),
            )
    table.report(
        Code.CLEARANCE,
        HELIX,
        touching > _WIDEST_USUAL_SPACING * diameter,
        "puts {gap:.3g} mm between cores of {diameter:.4g} mm, which usually touch. Check it, and "
        "that no layer of the core is left out.",
        gap=1e3 * (touching - diameter),
        diameter=1e3 * diameter,
    )
