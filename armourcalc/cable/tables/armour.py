"""[armour], once for each layer."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from armourcalc.cable.keys import Choice, Key, Table, millimetres, thermal_resistivity
from armourcalc.cable.table_reader import ROUNDING, Reading, TableReader, UnreadableError, exceeds
from armourcalc.cable.tables.core.cores import CORES, DATA_SHEET_ROUNDING, HELIX, Core
from armourcalc.cable.tables.core.covering import DIAMETER_ROUNDING, PLASTIC
from armourcalc.cable.tables.lay import LAY, check_lay, hand, usual_lay_length
from armourcalc.cable.tables.metal import VOIDS, metal_keys, read_metal
from armourcalc.cable.tables.steel import STEEL, read_steel
from armourcalc.cable.value_types import Count, Number
from armourcalc.codes import Code
from armourcalc.numerics.arrays import Array
from armourcalc.physics.design import Cores, Design, Layer, crossing_pitch, girth

BEDDING_MATERIAL, BEDDING_RESISTIVITY = "bedding_material", "bedding_resistivity_k_m_per_w"
_MEAN = "mean_diameter_mm"
_PLACE = Choice(
    (
        millimetres(_MEAN, "The diameter through the wires' axes.", 10, 1000),
        millimetres("inner_diameter_mm", "The diameter under the wires.", 8, 1000),
        millimetres("outer_diameter_mm", "The diameter over the wires.", 10, 1020),
        Key("bedding_mm", Number("The thickness of the bedding under these wires.", "mm", 0, 100)),
    ),
    required=False,
)
_COVER = Number("The most whole wires within it are taken.", "%", 2, 100, {"fractions": 100})
ARMOUR = Table(
    "armour",
    "One layer of round wires. Several are listed innermost first.",
    (
        millimetres("wire_diameter_mm", "The diameter of one wire.", 0.2, 20),
        _PLACE,
        Choice(
            (
                Key("wire_count", Count("Metal wires only, spread evenly.", "", 1, 5000)),
                Key("cover_percent", _COVER),
            ),
            required=False,
        ),
        *LAY,
        *metal_keys(may_insulate=True),
        STEEL,
        Key(
            BEDDING_MATERIAL, replace(PLASTIC, about="The material of the layer under these wires.")
        ),
        thermal_resistivity(
            BEDDING_RESISTIVITY, "Replaces the bedding material's, or the filler's."
        ),
    ),
    most=8,
    required=True,
    voids=VOIDS,
)

_USUAL_BEDDING, _USUAL_COVER = 2e-3, 0.95
_THINNEST_WIRE = 0.2e-3
_USUAL_LAY = (8, 19)
_FILAMENT_REACH = 0.9  # of the armour's bore
_THICKEST_WIRE = 0.2  # of the layer's mean diameter
_WIDEST_USUAL_BEDDING = 0.1  # of the diameter under it
_LONGEST_CROSSING_PITCH = 100.0
_FEWEST_WIRES = 20
_NINE_DIGITS = 1e-8  # a cover copied from the output must give its wires back


class Underlay(NamedTuple):
    """What a layer lies on: its diameter in m, and whether that is a real size."""

    diameter: Array
    real: bool


def read_layer(table: TableReader, under: Underlay | None, cores: Cores | None) -> Layer:
    """Read one layer. `under` and `cores` are None where they have an error of their own."""
    wire = _read_wire(table)
    mean = _read_mean_diameter(table, wire, under)
    length = usual_lay_length(table, mean / 2, mean, _USUAL_LAY, "mean diameters")
    check_lay(table, length, mean)
    count = _read_count(table, wire, girth(mean / 2, length))
    if under and under.real and not table.typed(_PLACE.names[:-1]):
        table.follows_from("wire_count", under.diameter)
    table.report(
        Code.DOES_NOT_FIT,
        "wire_diameter_mm",
        exceeds(wire, _THICKEST_WIRE * mean),
        "too thick for a layer of this size. Make it at most {most:.5g} mm, a fifth of the mean "
        "diameter.",
        most=1e3 * _THICKEST_WIRE * mean,
    )
    table.add_part("armour", mean - wire, mean + wire, in_core=False, wires=count)
    table.fact("area_mm2", 1e6 * np.pi / 4 * wire**2 * count)
    length = hand(table) * length
    if cores:
        _check_crossing(table, length, cores.lay_length)
    permeability, curve = read_steel(table)
    return Layer(mean / 2, wire / 2, count, length, read_metal(table), permeability, curve)


def _read_wire(table: TableReader) -> Array:
    if table.has("wire_diameter_mm"):
        return table.number("wire_diameter_mm")
    if not (table.has("inner_diameter_mm") and table.has("outer_diameter_mm")):
        table.missing(
            "wire_diameter_mm", "Add it, or both inner_diameter_mm and outer_diameter_mm."
        )
    wire = (table.number("outer_diameter_mm") - table.number("inner_diameter_mm")) / 2
    table.report(
        Code.DOES_NOT_FIT,
        "outer_diameter_mm",
        exceeds(np.full(1, _THINNEST_WIRE), wire),
        f"leaves no room for wires over {table.key('inner_diameter_mm')}. Check both.",
    )
    return table.derive("wire_diameter_mm", np.maximum(wire, _THINNEST_WIRE), "outer_diameter_mm")


def _read_mean_diameter(table: TableReader, wire: Array, under: Underlay | None) -> Array:
    first = next(iter(table.typed(_PLACE.names)), "bedding_mm")
    # Each alternative as `scale` times the mean diameter, plus `shift`.
    forms = {_MEAN: (1.0, 0 * wire), "inner_diameter_mm": (1.0, -wire)}
    forms["outer_diameter_mm"] = (1.0, wire)
    if under:
        forms["bedding_mm"] = (0.5, -(under.diameter + wire) / 2)
    if first not in forms:
        raise UnreadableError
    mean = (table.number_or(first, _USUAL_BEDDING) - forms[first][1]) / forms[first][0]
    for name, (scale, shift) in forms.items():
        if name == first:
            continue
        implied = table.derive(name, scale * mean + shift, first)
        table.require_agreement(name, implied, scale * DIAMETER_ROUNDING * mean, first)
    if under and under.real:
        if first != "bedding_mm":
            table.follows_from(first, under.diameter)
        bedding = (mean - wire - under.diameter) / 2
        table.report(
            Code.CLEARANCE,
            "bedding_mm",
            bedding > _WIDEST_USUAL_BEDDING * under.diameter,
            "leaves {bedding:.3g} mm between the wires and the {under:.4g} mm under them, more "
            "than a cable's bedding. Check both, and that no layer is left out.",
            bedding=1e3 * bedding,
            under=1e3 * under.diameter,
        )
    return np.asarray(mean)


def _read_count(table: TableReader, wire: Array, room: Array) -> Array:
    most = np.ceil(room / wire) - 1
    if table.has("wire_count"):
        count = table.number("wire_count")
        cover = table.derive("cover_percent", count * wire / room, "wire_count")
        table.require_agreement("cover_percent", cover, wire / room, "wire_count")
    else:
        cover = table.number_or("cover_percent", _USUAL_COVER)
        within = np.floor(cover * room / wire * (1 + _NINE_DIGITS))
        count = table.derive("wire_count", np.minimum(within, most), "cover_percent")
        message = "too little for one whole wire. Raise it."
        table.report(Code.DOES_NOT_FIT, "cover_percent", count < 1, message)
    if table.has("cover_percent") or not table.has("wire_count"):
        table.fact("actual_cover_percent", 100 * count * wire / room)
    table.report(
        Code.DOES_NOT_FIT,
        "wire_count",
        count > most,
        "the wires do not fit. At most {most:.0f} wires of {wire:g} mm fit at this diameter and "
        "lay.",
        most=most,
        wire=1e3 * wire,
    )
    table.report(
        Code.FEW_WIRES,
        "wire_count",
        count < _FEWEST_WIRES,
        f"fewer than {_FEWEST_WIRES} wires are a poor likeness of a tube, and the models are not "
        "tested there. Check it.",
    )
    return count


def _check_crossing(table: TableReader, length: Array, cores_length: Array) -> None:
    pitch = crossing_pitch(cores_length, length)
    table.fact("crossing_pitch_m", pitch)
    equal = np.abs(length / cores_length - 1) < ROUNDING
    table.report(
        Code.NOT_MODELLED,
        "lay_length_m",
        equal,
        "equal to the cores' lay length, in the same direction. The wires would carry net current, "
        f"which no model here describes. Check {table.key('lay_direction')}, or change a lay.",
    )
    table.report(
        Code.CROSSING_PITCH,
        "lay_length_m",
        exceeds(pitch, np.full(1, _LONGEST_CROSSING_PITCH)) & ~equal,
        "the crossing pitch of wires and cores is {pitch:.4g} m, over 100 m. The models take the "
        "wires' net current as zero, which needs a cable many times that long. Check both lays.",
        pitch=pitch,
    )


def crosses_slowly(design: Design) -> bool:
    """Whether a layer of some design has a crossing pitch past the models' range."""
    pitches = (crossing_pitch(design.cores.lay_length, layer.lay_length) for layer in design.layers)
    return any((pitch > _LONGEST_CROSSING_PITCH).any() for pitch in pitches)


def check_overlap(table: TableReader, layer: Layer, inner: Layer) -> None:
    """Marks the designs whose layer reaches into the one under it."""
    outside, inside = inner.radius + inner.wire_radius, layer.radius - layer.wire_radius
    table.report(
        Code.DOES_NOT_FIT,
        _MEAN,
        exceeds(outside, inside),
        "this layer overlaps the one before it, which is {under:.6g} mm across. Its mean diameter "
        "must be at least {least:.6g} mm. List the layers innermost first.",
        under=2e3 * outside,
        least=2e3 * (outside + layer.wire_radius),
    )


def check_cores_inside(reading: Reading, cores: Cores, core: Core | None, first: Layer) -> None:
    """Report cores that are wider than the armour, unless their size is only derived."""
    table, (armour, *_) = reading.table(CORES), reading.tables(ARMOUR)
    place = reading.key_of(armour.key(_MEAN))
    bore, laid_up = 2 * (first.radius - first.wire_radius), cores.laid_up_diameter
    sizes = {"over": 1e3 * laid_up, "bore": 1e3 * bore}
    solid = core.outer if core else np.zeros(1)
    if table.typed(("diameter_mm", "laid_up_diameter_mm")) or (core and core.complete):
        solid = cores.diameter
    overfull = exceeds(2 * cores.helix_radius + solid, bore, DATA_SHEET_ROUNDING)
    blamed = reading.key_of(table.key(HELIX))
    reading.problems += reading.problem(
        Code.DOES_NOT_FIT,
        blamed if blamed in reading.given else place,
        overfull,
        "the cores lie outside the armour: laid up they are {over:.5g} mm across, and there are "
        f"{{bore:.5g}} mm inside the wires. Make them smaller, or raise {place}.",
        **sizes,
    )
    table.report(
        Code.DOES_NOT_FIT,
        HELIX,
        ~overfull & (2 * cores.helix_radius > _FILAMENT_REACH * bore),
        "the cores' axes are almost outside the armour. Keep the helix radius within "
        f"{{farthest:.5g}} mm, or raise {place}.",
        farthest=500 * _FILAMENT_REACH * bore,
    )
    table.report(
        Code.CORES_OVERFILL,
        HELIX,
        exceeds(laid_up, bore, DATA_SHEET_ROUNDING),
        "three touching cores on this helix would be {over:.5g} mm across, and reach outside the "
        "{bore:.5g} mm inside the armour. Check that it is a radius, or give cores.diameter_mm.",
        **sizes,
    )
