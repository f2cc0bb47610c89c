"""[cost]: the prices of the cable and of the energy that it loses. None is built in."""

from typing import NamedTuple

import numpy as np

from armourcalc.cable.keys import Key, Table
from armourcalc.cable.materials import DENSITIES
from armourcalc.cable.metals import metal_parts
from armourcalc.cable.table_reader import Reading, TableReader
from armourcalc.cable.text_types import Text
from armourcalc.cable.value_types import Number
from armourcalc.catalogue.needs import Need
from armourcalc.codes import Code
from armourcalc.numerics.arrays import Array
from armourcalc.physics.design import Design

_PER_METRE, _ENERGY, _YEARS = "cable_per_m", "energy_per_mwh", "years"
_PER_KG = {metal: f"{metal.replace('-', '_')}_per_kg" for metal in DENSITIES}
COST = Table(
    "cost",
    "Prices, all in one currency, for `cost`.",
    (
        Key("currency", Text("A label for the tables, such as EUR.")),
        Key(_ENERGY, Number("The price of the energy that is lost.", "", 0, 1e9)),
        Key(_YEARS, Number("The life over which the loss is paid for.", "", 1, 200)),
        Key("discount_percent", Number("The yearly discount rate.", "%", 0, 100)),
        Key(
            _PER_METRE,
            Number("The cable's price, without any metals that have their own.", "", 0, 1e12),
        ),
        *(
            Key(name, Number(f"The price of {metal}.", "", 0, 1e9))
            for metal, name in _PER_KG.items()
        ),
    ),
)


class Prices(NamedTuple):
    """What one cable costs, in the file's currency."""

    per_metre: Array  # with its metals
    # What a loss of 1 MWh in every year costs today, if the file gives what that needs.
    per_yearly_mwh: Array | None


def read_prices(reading: Reading, design: Design) -> Prices | None:
    """The prices. Any that is missing is recorded as a lack in the reading."""
    if not (table := reading.table(COST)):
        fix = f"Add it, with {_ENERGY}, {_YEARS} and the cable's prices. None is built in."
        for need in (Need.PRICES, Need.ENERGY_PRICE):
            reading.lack(need, f"[{COST.name}]", f"missing. {fix}")
        return None
    with reading.reading_for(Need.PRICES):
        per_metre = table.number_or(_PER_METRE, 0)
        if table.typed(_PER_KG.values()):
            per_metre = per_metre + _metals_per_metre(table, design)
        elif table.has(_PER_METRE):
            parts = [*metal_parts(reading, design)]
            table.follows_from(_PER_METRE, *(p.area for p in parts), *(p.material for p in parts))
        else:
            fix = f"Add it, or the metals' prices. For the loss alone, write {_PER_METRE} = 0."
            message = f"missing, and a total needs the cable's price. {fix}"
            reading.lack(Need.PRICES, table.key(_PER_METRE), message, Code.NO_CABLE_PRICE)
    with reading.reading_for(Need.ENERGY_PRICE):
        return Prices(per_metre, _present_value(table))


def _metals_per_metre(table: TableReader, design: Design) -> Array:
    total, reading = np.zeros(1), table.reading
    for part in metal_parts(reading, design):
        if part.material is None:
            message = (
                "missing, and the metals have prices. Name this metal, in place of its "
                "conductivity."
            )
            reading.lack(Need.PRICES, f"{part.table}.material", message)
        for metal in np.unique(part.material).tolist() if part.material is not None else ():
            if table.has(name := _PER_KG[metal]):
                total = total + (part.material == metal) * part.mass * table.number(name)
            else:
                message = (
                    f"missing. The cable has {metal}, and if one metal has a price, all need one."
                )
                reading.lack(Need.PRICES, table.key(name), message)
    return total


def _present_value(table: TableReader) -> Array | None:
    """The price of a MWh times (1 − (1 + i)^−n)/i, or times n at a rate of zero."""
    missing = [name for name in (_ENERGY, _YEARS) if not table.has(name)]
    for name in missing:
        table.reading.lack(
            Need.ENERGY_PRICE, table.key(name), "missing, and the loss's cost needs it."
        )
    if missing:
        return None
    years, rate = table.number(_YEARS), table.number_or("discount_percent", 0)
    annuity = np.where(rate > 0, -np.expm1(-years * np.log1p(rate)) / rate, years)
    return np.asarray(table.number(_ENERGY) * annuity)
