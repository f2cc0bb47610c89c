"""The continuous rating, and what stands beside it on a data sheet."""

from armourcalc.catalogue.impedance import CAPACITANCE
from armourcalc.catalogue.needs import Need
from armourcalc.catalogue.study import (
    HIGHER,
    LOWER,
    At,
    Group,
    InCheck,
    Search,
    Study,
    in_section,
    of_line,
    of_place,
    of_worst_section,
    section_name,
)
from armourcalc.models import IEC

RATING_A, SECTION, SURFACE = "rating_a", "installation", "surface_temperature_c"
CONDUCTOR_C = "conductor_temperature_c"
TEMPERATURES = (CONDUCTOR_C, "sheath_temperature_c", "armour_temperature_c")
RATED = "rated_"  # starts the name of a temperature at the rating
_LABELS = {
    name: name.split("_")[0].capitalize() + " temperature" for name in (*TEMPERATURES, SURFACE)
}

_FEATURES = ("layers", "sources", "backfill", "berm", "drying", "sleeve")


def cost_of(feature: str) -> str:
    """The column of a route's table that has the share of a rating which a feature costs."""
    return f"cost_of_{feature}_percent"


HEAT_BALANCE = Study(
    "heat_balance",
    module="rating",
    starts_at=At.BALANCE,
    worst_by=CONDUCTOR_C,
    of_one_place=True,
    columns=tuple(
        of_worst_section(
            name,
            label,
            "deg C",
            Group.TEMPERATURES,
            HIGHER,
            search=Search.WORST_SECTION | (Search.HEAT if name == CONDUCTOR_C else Search.NOTHING),
        )
        for name, label in _LABELS.items()
    ),
)
IEC_RATING = Study(
    "iec_rating",
    module="standard",
    starts_at=At.RATING,
    worst_by=RATING_A,
    repeats="rating",
    in_check=InCheck.QUIETLY,
    columns=(
        of_line("iec_rating_a", "Rating by IEC 60287", "A", Group.SENTENCE, LOWER),
        of_line("gain_percent", "Gain over IEC 60287", "%", Group.SENTENCE, LOWER),
    ),
)
SHORT_CIRCUIT = Study(
    "short_circuit",
    module="short_circuit",
    starts_at=At.RATING,
    worst_by=RATING_A,
    needs=(Need.CONDUCTOR, Need.SHORT_CIRCUIT),
    in_check=InCheck.QUIETLY,
    columns=(
        of_place(
            "conductor_short_circuit_ka",
            "Conductor in a short circuit",
            "kA",
            Group.SHORT_CIRCUIT,
            LOWER,
        ),
        of_place(
            "sheath_short_circuit_ka", "Sheath in a short circuit", "kA", Group.SHORT_CIRCUIT, LOWER
        ),
    ),
)
RATING = Study(
    "rating",
    module="rating",
    title="Continuous rating",
    starts_at=At.RATING,
    worst_by=RATING_A,
    of_one_place=True,
    asked_by=("installation", "thermal.ambient_c"),
    companions=(CAPACITANCE, IEC_RATING, SHORT_CIRCUIT),
    compared_with=IEC,
    shows_cases=True,
    record_before=SURFACE,
    columns=(
        of_line(
            RATING_A,
            "Rating",
            "A",
            Group.ANSWER,
            LOWER,
            search=Search.WORST_SECTION | Search.HEAT,
            limited_by=SECTION,
        ),
        *(
            of_worst_section(
                RATED + name, f"{label} at the rating", "deg C", Group.TEMPERATURES, HIGHER
            )
            for name, label in _LABELS.items()
        ),
        of_worst_section("t1_k_m_per_w", "T1, insulation", "K m/W", Group.CIRCUIT, HIGHER),
        of_worst_section("t2_k_m_per_w", "T2, sheaths to armour", "K m/W", Group.CIRCUIT, HIGHER),
        of_worst_section("t3_k_m_per_w", "T3, serving", "K m/W", Group.CIRCUIT, HIGHER),
        of_worst_section("t4_k_m_per_w", "T4, surroundings", "K m/W", Group.CIRCUIT, HIGHER),
        of_worst_section("dielectric_loss_w_per_m", "Dielectric loss", "W/m", Group.LOSSES, HIGHER),
        of_place("heat_source_rise_k", "Rise from heat sources", "K", Group.GROUND, HIGHER),
        section_name(SECTION, "Limiting section"),
    ),
    section_columns=(
        in_section("t4_k_m_per_w", "T4", "K m/W"),
        in_section(RATING_A, "Rating", "A", LOWER),
        *(in_section(cost_of(feature), f"Lost to {feature}", "%") for feature in _FEATURES),
    ),
)
