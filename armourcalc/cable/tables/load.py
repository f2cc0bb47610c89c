"""[load]: a series of currents or powers."""

from dataclasses import replace
from typing import NamedTuple

from armourcalc.cable.keys import Choice, Key, Table
from armourcalc.cable.table_reader import Reading
from armourcalc.cable.tables.operation import OPERATION, POWER
from armourcalc.cable.tables.overload import OVERLOAD
from armourcalc.cable.text_types import DecimalMark, Text, TimeFormat
from armourcalc.cable.value_types import Keyword, Number, Numbers
from armourcalc.catalogue.needs import Need
from armourcalc.codes import Code
from armourcalc.numerics.arrays import Array

FILE, VALUES, STEP, INITIAL = "file", "values", "step_minutes", "initial_current_a"
PEAK_A, PEAK_MW, UNIT = "peak_a", "peak_mw", "unit"
ABOUT_THE_FILE = ("column", "time_column", "time_format", "decimal_mark")
START = "start_day"
DAY_OF_THE_YEAR = Number("", "days", 0, 366)  # from 0 at the start of 1 January
HOUR, DAY = 3600, 86_400  # s
MOST_STEPS = 2_000_000  # 38 years of 10 minutes
UNITS = ("A", "kW", "MW", "MWh")
LOAD_VALUE = Number("", "", -1e15, 1e15)
LOAD = Table(
    "load",
    "A load in time, for `transient`.",
    (
        Choice(
            (
                Key(FILE, Text("A CSV file, relative to this one.")),
                Key(VALUES, Numbers("One for each step.", LOAD_VALUE, 1, 100_000)),
            ),
            exclusive=True,
        ),
        Key("column", Text("The heading of the file's column, if several have numbers.")),
        Key("time_column", Text("The heading of the times, if the file has several.")),
        Key(
            "time_format",
            TimeFormat('The format of the times, as in "%d/%m/%Y %H:%M", or "excel" or "unix".'),
        ),
        Key("decimal_mark", DecimalMark('"." or ",", if the numbers could be read both ways.')),
        Key(STEP, Number("The length of one step, if there are no times.", "minutes", 0.01, 1e7)),
        Choice(
            (
                Key(
                    PEAK_A, Number("The series is scaled to this highest current.", "A", 1e-6, 1e5)
                ),
                Key(
                    PEAK_MW,
                    Number("Or to this highest power.", "MW", 1e-6, 10_000, {"watts": 1e-6}),
                ),
                Key(UNIT, Keyword("The unit of the values. MWh is the energy of one step.", UNITS)),
            ),
            required=False,
        ),
        Key(
            INITIAL,
            Number(
                "The steady current before the series starts. Without it, the series repeats.",
                "A",
                0,
                1e5,
            ),
        ),
        Key(START, replace(DAY_OF_THE_YEAR, about="When the series starts, if not by its dates.")),
    ),
    voids=(*((VALUES, name) for name in ABOUT_THE_FILE), (VALUES, START), (FILE, START)),
)
FILE_KEY, VALUES_KEY, STEP_KEY = (f"{LOAD.name}.{name}" for name in (FILE, VALUES, STEP))


class Load(NamedTuple):
    """What a batch may vary of its load, in SI units."""

    peak: Array | None
    step: Array | None
    initial: Array | None
    start: Array | None  # in s from the start of 1 January


def has_load_in_time(reading: Reading) -> bool:
    """Whether the file has a series or an emergency, so that heat capacities matter."""
    return reading.has_table(LOAD.name) or reading.has_table(OVERLOAD.name)


def read_load(reading: Reading) -> Load | None:
    """The series's numbers, or None if there is no such table."""
    if not (table := reading.table(LOAD)):
        # An emergency may also start from the file's steady load.
        if not (reading.table(OVERLOAD) and reading.table(OPERATION).typed(("current_a", POWER))):
            fix = "Add it, with a CSV file or a list of values."
            reading.lack(Need.LOAD, f"[{LOAD.name}]", f"missing. {fix}")
        return None
    peaks = table.typed((PEAK_A, PEAK_MW))
    if len(peaks) > 1:
        table.reject(Code.CONFLICT, PEAK_A, f"given as well as {table.key(PEAK_MW)}. Keep one.")
    if table.key(UNIT) in reading.varied:
        table.reject(Code.BAD_VALUE, UNIT, "cannot be an axis. Vary a peak instead.")
    for name in table.typed(ABOUT_THE_FILE) if table.has(VALUES) else ():
        table.reject(Code.CONFLICT, name, f"goes with {table.key(FILE)}. Remove it.")
    with reading.reading_for(Need.LOAD):
        peak = table.number(peaks[0]) if peaks else None
        return Load(peak, table.optional(STEP), table.optional(INITIAL), table.optional(START))
