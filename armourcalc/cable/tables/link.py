"""The route as a link: its sections' lengths, the power and the reactor."""

from typing import NamedTuple

from armourcalc.cable.origins import Need, Purpose
from armourcalc.cable.table_reader import Reading
from armourcalc.cable.tables.heat.installation import INSTALLATION, LENGTH
from armourcalc.cable.tables.operation import OPERATION, POWER, REACTOR
from armourcalc.numerics.arrays import Array

_USUAL_SHARE = 0.5


class Link(NamedTuple):
    """In SI units."""

    lengths: tuple[Array, ...]  # of the route's sections
    reactor_share: Array
    power: Array | None


def read_link(reading: Reading, voltage: Array | None) -> Link | None:
    """None, with a lack in the reading, unless every section has its length."""
    operation, sections = reading.table(OPERATION), reading.tables(INSTALLATION)
    if voltage is None or not voltage.all():
        message = "missing or zero, and a power needs it. Add the voltage between phases."
        reading.lack(Need.VOLTAGE, operation.key("voltage_kv"), message)
    if not operation.has(POWER):
        reading.lack(Need.POWER, operation.key(POWER), "missing. Add the power that is sent.")
    unmeasured = [
        table for table in sections or [reading.table(INSTALLATION)] if not table.has(LENGTH)
    ]
    for table in unmeasured:
        fix = "Give every section its length, and list them from the sending end."
        reading.lack(Need.LENGTHS, table.key(LENGTH), f"missing. {fix}")
    if unmeasured:
        return None
    with reading.serving(Purpose.LINK):
        lengths = tuple(table.number(LENGTH) for table in sections)
        return Link(lengths, operation.number_or(REACTOR, _USUAL_SHARE), operation.optional(POWER))
