"""The route under a load that changes in time."""

from armourcalc.catalogue.needs import Need
from armourcalc.catalogue.study import (
    HIGHER,
    LOWER,
    At,
    Column,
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
    starts_at=At.RATING,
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
    starts_at=At.RATING,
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
    starts_at=At.RATING,
    worst_by=HIGHEST,
    needs=(*_LOAD_NEEDS, Need.SEDIMENT),
    columns=(of_place(HIGHEST_SEDIMENT, "Sediment's highest rise", "K", Group.GROUND, HIGHER),),
)
OVERLOAD_C, OVERLOAD_HOURS = "overload_temperature_c", "overload_hours"
OVERLOAD_RATINGS = ("overload_rating_a", "overload_rating_mw")


def _of_the_emergency(name: str, *columns: Column) -> Study:
    return Study(
        name,
        module="overload",
        starts_at=At.RATING,
        worst_by=OVERLOAD_C,
        also_worst=tuple(about.name for about in columns),
        needs=(*_LOAD_NEEDS, Need.OVERLOAD),
        asked_by=("overload",),
        columns=tuple(about._replace(search=Search.HEAT) for about in columns),
    )


OVERLOAD = _of_the_emergency(
    "overload",
    of_place(OVERLOAD_C, "Conductor in the emergency", "deg C", Group.EMERGENCY, HIGHER),
)
OVERLOAD_TIME = _of_the_emergency(
    "overload_time",
    of_line(
        OVERLOAD_HOURS,
        "Time to the emergency's limit",
        "h",
        Group.EMERGENCY,
        LOWER,
        may_lack=True,
        lacks_if_endless=True,
    ),
)
OVERLOAD_RATING = _of_the_emergency(
    "overload_rating",
    *(
        of_line(name, "Highest emergency load", unit, Group.EMERGENCY, LOWER)
        for name, unit in zip(OVERLOAD_RATINGS, ("A", "MW"), strict=True)
    ),
)
TRANSIENT = Study(
    "transient",
    module="transient",
    title="The load in time",
    starts_at=At.RATING,
    worst_by=HIGHEST,
    needs=_LOAD_NEEDS,
    also_worst=(OVERLOAD_C, OVERLOAD_HOURS, *OVERLOAD_RATINGS),
    asked_by=("load", "overload"),
    shows_cases=True,
    parts=(DYNAMIC_RATING, ENERGY_LOSS, SEDIMENT_IN_TIME, OVERLOAD, OVERLOAD_TIME, OVERLOAD_RATING),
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
        in_section(OVERLOAD_C, "Emergency", "deg C"),
    ),
)
