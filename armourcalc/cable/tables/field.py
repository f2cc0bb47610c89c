"""[field]: where the field outside the cable is wanted."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from armourcalc.cable.keys import Choice, Key, Table, millimetres
from armourcalc.cable.origins import Site
from armourcalc.cable.table_reader import Reading, TableReader
from armourcalc.cable.tables.operation import OPERATION, SEA, USUAL_SEA
from armourcalc.cable.value_types import Number
from armourcalc.catalogue.needs import Need
from armourcalc.codes import Code
from armourcalc.numerics.arrays import Array
from armourcalc.physics.design import Design

HEIGHT, DISTANCE, NET_CURRENT, FIBRE = (
    "height_m",
    "distance_m",
    "net_current_percent",
    "fibre_radius_mm",
)
HALF_WIDTH = "half_width_m"
FIELD = Table(
    "field",
    "Where the magnetic field is wanted, for `field`.",
    (
        Choice(
            (
                Key(HEIGHT, Number("The height over the seabed or the ground.", "m", 0, 1000)),
                Key(
                    DISTANCE,
                    Number(
                        "The distance from one cable's axis. It needs no route.", "m", 0.005, 1000
                    ),
                ),
            ),
            required=False,
            exclusive=True,
        ),
        Key(NET_CURRENT, Number("The share of the current that returns in the sea.", "%", 0, 300)),
        Key(
            HALF_WIDTH,
            Number("How far the profile reaches on each side of the route.", "m", 0.1, 5000),
        ),
        millimetres(FIBRE, "The distance from the cable's axis to a fibre-optic tube.", 1, 600),
    ),
)
_USUAL_NET_CURRENT = 0.01
_USUAL_FIBRE, _NEAREST_FIBRE = 1.45, 1.2  # times the cores' helix radius


class FieldPoint(NamedTuple):
    """Where a cable's field is wanted, and what it depends on beside the design. In SI units."""

    height: Array | None  # over the seabed, or else:
    distance: Array | None  # from the axis
    net_share: Array
    fibre_radius: Array
    sea_conductivity: Array
    outer_radius: Array
    half_width: Array | None  # of the profile


def read_field(reading: Reading, design: Design, outer: Array) -> FieldPoint:
    """Read [field] for a cable of this outer diameter in m."""
    table, operation = reading.table(FIELD), reading.table(OPERATION)
    with reading.reading_for(Need.FIELD):
        distance = table.optional(DISTANCE)
        height = table.number_or(HEIGHT, 0) if distance is None else None
        net, fibre = table.number_or(NET_CURRENT, _USUAL_NET_CURRENT), _read_fibre(table, design)
        sea = design.sea_conductivity
        sea = operation.number_or(SEA, USUAL_SEA) if sea is None else sea
    if distance is not None:
        message = "inside the cable, whose radius is {radius:.4g} m. Make it at least that."
        table.report(Code.DOES_NOT_FIT, DISTANCE, distance < outer / 2, message, radius=outer / 2)
    if operation.key(SEA) not in reading.varied and not sea.any():
        message = "zero, so there is no sea and no electric field in it. Give its conductivity."
        reading.lack(Need.SEA_WATER, operation.key(SEA), message)
    return FieldPoint(height, distance, net, fibre, sea, outer / 2, table.optional(HALF_WIDTH))


def require_seabed(reading: Reading, route: Sequence[Site]) -> None:
    """Record a lack if the field is wanted over the seabed, and no section has one."""
    table = reading.table(FIELD)
    if not table.has(DISTANCE) and not any(part.section.is_on_a_seabed.any() for part in route):
        message = (
            "missing, and no section of the route is buried, in a duct or in water. Add the "
            "distance from the cable's axis, or such an [installation]."
        )
        reading.lack(Need.FIELD, table.key(DISTANCE), message)


def _read_fibre(table: TableReader, design: Design) -> Array:
    helix, first = design.cores.helix_radius, design.layers[0]
    bore = first.radius - first.wire_radius
    if not table.has(FIBRE):
        return table.assume(FIBRE, np.minimum(_USUAL_FIBRE * helix, bore))
    radius = table.number(FIBRE)
    table.report(
        Code.DOES_NOT_FIT,
        FIBRE,
        (radius <= helix) | (radius > bore),
        (
            "the tube must lie between the cores' axes and the armour, from {least:.4g} to "
            "{most:.4g} mm."
        ),
        least=1e3 * helix,
        most=1e3 * bore,
    )
    message = "so close to the cores' axes that its voltage can be over 1 % off. Check it."
    table.report(
        Code.FIELD_RANGE, FIBRE, (radius > helix) & (radius < _NEAREST_FIBRE * helix), message
    )
    return radius
