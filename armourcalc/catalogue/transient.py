"""The route under a load that changes in time."""

from armourcalc.catalogue.needs import Need
from armourcalc.catalogue.study import (
    HIGHER,
    LOWER,
    At,
    Group,
    Search,
    Study,
    in_section,
    of_line,
    of_place,
    section_name,
)

HIGHEST, HOTTEST_SECTION = "highest_temperature_c", "hottest_installation"
HIGHEST_SEDIMENT = "highest_sediment_rise_k"
_LOAD_NEEDS = (Need.CONDUCTOR, Need.LOAD)

DYNAMIC_RATING = Study(
    "dynamic_rating",
    module="transient",
    at=At.RATING,
    worst_by=HIGHEST,
    needs=(*_LOAD_NEEDS, Need.PEAK),
    columns=(
        of_line(
            "dynamic_rating_a", "Highest allowed peak", "A", Group.ANSWER, LOWER, search=Search.HEAT
        ),
        of_line(
            "dynamic_rating_mw",
            "Highest allowed peak",
            "MW",
            Group.ANSWER,
            LOWER,
            search=Search.HEAT,
        ),
    ),
)
ENERGY_LOSS = Study(
    "energy_loss",
    module="transient",
    at=At.RATING,
    worst_by=HIGHEST,
    needs=(*_LOAD_NEEDS, Need.LENGTHS, Need.PEAK),
    columns=(
        of_line(
            "energy_loss_mwh_per_year",
            "Energy lost",
            "MWh/year",
            Group.YEAR,
            HIGHER,
            search=Search.ROUTE_LOSS,
        ),
        of_line(
            "energy_loss_percent",
            "Share of the energy lost",
            "%",
            Group.YEAR,
            HIGHER,
            search=Search.ROUTE_LOSS,
        ),
    ),
)
SEDIMENT_IN_TIME = Study(
    "sediment_in_time",
    module="transient",
    at=At.RATING,
    worst_by=HIGHEST,
    needs=(*_LOAD_NEEDS, Need.SEDIMENT),
    columns=(of_place(HIGHEST_SEDIMENT, "Sediment's highest rise", "K", Group.GROUND, HIGHER),),
)
TRANSIENT = Study(
    "transient",
    module="transient",
    title="The load in time",
    at=At.RATING,
    worst_by=HIGHEST,
    needs=_LOAD_NEEDS,
    asked_by=("load",),
    shows_cases=True,
    parts=(DYNAMIC_RATING, ENERGY_LOSS, SEDIMENT_IN_TIME),
    columns=(
        of_place(
            HIGHEST,
            "Highest conductor temperature",
            "deg C",
            Group.ANSWER,
            HIGHER,
            search=Search.HEAT,
        ),
        section_name(HOTTEST_SECTION, "Hottest section"),
    ),
    section_columns=(
        in_section("rating_a", "Steady rating", "A", LOWER),
        in_section(HIGHEST, "Highest", "deg C"),
        in_section(HIGHEST_SEDIMENT, "Sediment", "K"),
    ),
)
