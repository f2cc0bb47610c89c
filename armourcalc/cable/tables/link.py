"""The route as a link: its sections' lengths, the power and the reactor."""

from collections.abc import Mapping, Sequence
from functools import reduce
from typing import NamedTuple

import numpy as np

from armourcalc.cable.origins import Site
from armourcalc.cable.table_reader import Reading, TableReader
from armourcalc.cable.tables.core.covering import JACKET
from armourcalc.cable.tables.core.shield import SCREEN, SHEATH
from armourcalc.cable.tables.heat.installation import INSTALLATION, LENGTH
from armourcalc.cable.tables.operation import OPERATION, POWER, REACTOR, REACTOR_SIZE
from armourcalc.catalogue.needs import Need
from armourcalc.codes import Code
from armourcalc.front_end import option
from armourcalc.numerics.arrays import Array
from armourcalc.physics.design import Cores, Design

_SMALL_CHARGING_CURRENT = 50.0  # A, of the whole route
_LONGEST_SINGLE_POINT = 2e3  # m


class Link(NamedTuple):
    """The route's lengths and its reactors, in SI units."""

    lengths: tuple[Array, ...]  # of the route's sections
    reactor_share: Array  # of the charging power, at the sending end
    reactors: tuple[Array, ...]  # the susceptance in S at each section's far end


def read_link(
    reading: Reading, designs: Mapping[str, Design], voltage: Array | None
) -> Link | None:
    """The route as a link, from the cable in each section's table.

    It is None, with a lack in the reading, unless every section has its length.
    """
    operation, sections = reading.table(OPERATION), reading.tables(INSTALLATION)
    if voltage is None or not voltage.all():
        message = "missing or zero, and a power needs it. Add the voltage between phases."
        reading.lack(Need.VOLTAGE, operation.key("voltage_kv"), message)
    if not operation.has(POWER):
        reading.lack(Need.POWER, operation.key(POWER), "missing. Add the power that is sent.")
    is_stated = operation.has(REACTOR) or any(t.has(REACTOR_SIZE) for t in (operation, *sections))
    if not is_stated and all(table.has(LENGTH) for table in sections):
        of_cable = sum(table.number(LENGTH) * _per_metre(designs[table.name]) for table in sections)
        to_earth = 0 if voltage is None else voltage / np.sqrt(3)
        if (most := np.max(of_cable * to_earth)) > _SMALL_CHARGING_CURRENT:
            message = (
                f"missing, and the route has a charging current of {most:.0f} A. Write "
                f"{REACTOR} = 0.5 if a reactor at the sending end takes half of it, or "
                f"{REACTOR} = 0 if there is none. Or give its size as {REACTOR_SIZE}."
            )
            reading.lack(Need.REACTOR, operation.key(REACTOR), message)
    if reading.cable.section:
        message = (
            "this result belongs to the whole line, and not to one section. "
            f"Leave {option('section')} out."
        )
        reading.lack(Need.LENGTHS, "", message)
        return None
    unmeasured = [
        table for table in sections or [reading.table(INSTALLATION)] if not table.has(LENGTH)
    ]
    for table in unmeasured:
        fix = "Give every section its length, and list them from the sending end."
        reading.lack(Need.LENGTHS, table.key(LENGTH), f"missing. {fix}")
    if unmeasured:
        return None
    with reading.reading_for(Need.REACTOR):
        lengths = tuple(table.number(LENGTH) for table in sections)
        reactors = tuple(_susceptance(table, operation) for table in sections)
        if not operation.has(REACTOR_SIZE):
            return Link(lengths, operation.number_or(REACTOR, 0), reactors)
        of_cable = sum(table.number(LENGTH) * _per_metre(designs[table.name]) for table in sections)
        share = _susceptance(operation, operation) / np.where(of_cable > 0, of_cable, np.inf)
        return Link(lengths, share, reactors)


def _susceptance(table: TableReader, operation: TableReader) -> Array:
    """Q/U² of a table's reactor in S, or zero if it has none."""
    nominal = operation.optional("voltage_kv")
    if not table.has(REACTOR_SIZE) or nominal is None:
        return np.zeros(1)
    return np.asarray(table.number(REACTOR_SIZE) / np.where(nominal > 0, nominal, np.inf) ** 2)


def _per_metre(design: Design) -> Array:
    """The cable's susceptance in S/m, or zero if it is not known."""
    return np.zeros(1) if design.capacitance is None else design.omega * design.capacitance.real


def warn_if_single_point(reading: Reading, cores: Cores, sites: Sequence[Site]) -> None:
    """Warn where sheaths that are bonded at one point can hardly be so in a real cable."""
    shields = [t for t in (*reading.tables(SHEATH), *reading.tables(SCREEN)) if t.has("bonding")]
    if not shields or cores.bonded_both_ends.all():
        return
    tables = (reading.table(INSTALLATION, site.table) for site in sites)
    length = sum((table.number(LENGTH) for table in tables if table.has(LENGTH)), np.zeros(1))
    jackets = [table.value("material") for table in reading.tables(JACKET) if table.has("material")]
    conducts = reduce(
        np.logical_and, (jacket == "semiconductor" for jacket in jackets), np.full(1, bool(jackets))
    )
    is_long, fix = length > _LONGEST_SINGLE_POINT, 'It overrates the cable, so use "both-ends".'
    shields[0].report(
        Code.SINGLE_POINT,
        "bonding",
        ~cores.bonded_both_ends & is_long,
        f"over {{km:.4g}} km, the open end of the sheaths would reach too high a voltage. {fix}",
        km=1e-3 * length,
    )
    message = f"the semiconducting jackets join the sheaths all along the cable. {fix}"
    shields[0].report(
        Code.SINGLE_POINT, "bonding", ~cores.bonded_both_ends & conducts & ~is_long, message
    )
