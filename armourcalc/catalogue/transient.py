"""The route under a load that changes in time."""

from armourcalc.catalogue.needs import Need
from armourcalc.catalogue.study import (
    HIGHER,
    LOWER,
    At,
    Column,
    Group,
    Study,
    in_section,
    section_name,
)

HIGHEST, HOTTEST_SECTION = "highest_temperature_c", "hottest_installation"
HIGHEST_SEDIMENT = "highest_sediment_rise_k"
_LOAD_NEEDS = (Need.CONDUCTOR, Need.LOAD)

DYNAMIC_RATING = Study(
    "dynamic_rating",
    module="transient",
    at=At.RATING,
    needs=(*_LOAD_NEEDS, Need.PEAK),
    columns=(
        Column("dynamic_rating_a", "Highest allowed peak", "A", Group.ANSWER, LOWER),
        Column("dynamic_rating_mw", "Highest allowed peak", "MW", Group.ANSWER, LOWER),
    ),
)
ENERGY_LOSS = Study(
    "energy_loss",
    module="transient",
    at=At.RATING,
    needs=(*_LOAD_NEEDS, Need.LENGTHS, Need.PEAK),
    columns=(
        Column("energy_loss_mwh_per_year", "Energy lost", "MWh/year", Group.YEAR, HIGHER),
        Column("energy_loss_percent", "Share of the energy lost", "%", Group.YEAR, HIGHER),
    ),
)
SEDIMENT_IN_TIME = Study(
    "sediment_in_time",
    module="transient",
    at=At.RATING,
    needs=(*_LOAD_NEEDS, Need.SEDIMENT),
    columns=(Column(HIGHEST_SEDIMENT, "Sediment's highest rise", "K", Group.GROUND, HIGHER),),
)
TRANSIENT = Study(
    "transient",
    module="transient",
    title="The load in time",
    at=At.RATING,
    needs=_LOAD_NEEDS,
    asked_by=("load",),
    parts=(DYNAMIC_RATING, ENERGY_LOSS, SEDIMENT_IN_TIME),
    columns=(
        Column(HIGHEST, "Highest conductor temperature", "deg C", Group.ANSWER, HIGHER),
        section_name(HOTTEST_SECTION, "Hottest section"),
    ),
    section_columns=(
        in_section("rating_a", "Steady rating", "A", LOWER),
        in_section(HIGHEST, "Highest", "deg C"),
        in_section(HIGHEST_SEDIMENT, "Sediment", "K"),
    ),
)
