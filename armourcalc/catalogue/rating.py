"""The continuous rating, and what stands beside it on a data sheet."""

from armourcalc.catalogue.impedance import CAPACITANCE
from armourcalc.catalogue.needs import Need
from armourcalc.catalogue.study import (
    HIGHER,
    LOWER,
    At,
    Column,
    Group,
    InCheck,
    Study,
    in_section,
    section_name,
)
from armourcalc.models import IEC

RATING_A, SECTION, SURFACE = "rating_a", "installation", "surface_temperature_c"
TEMPERATURES = ("conductor_temperature_c", "sheath_temperature_c", "armour_temperature_c")

IEC_RATING = Study(
    "iec_rating",
    module="standard",
    at=At.RATING,
    repeats="rating",
    in_check=InCheck.QUIETLY,
    columns=(
        Column("iec_rating_a", "Rating by IEC 60287", "A", Group.SENTENCE, LOWER),
        Column("gain_percent", "Gain over IEC 60287", "%", Group.SENTENCE, LOWER),
    ),
)
SHORT_CIRCUIT = Study(
    "short_circuit",
    module="short_circuit",
    at=At.RATING,
    needs=(Need.CONDUCTOR, Need.SHORT_CIRCUIT),
    in_check=InCheck.QUIETLY,
    columns=(
        Column(
            "conductor_short_circuit_ka",
            "Conductor in a short circuit",
            "kA",
            Group.SHORT_CIRCUIT,
            LOWER,
        ),
        Column(
            "sheath_short_circuit_ka", "Sheath in a short circuit", "kA", Group.SHORT_CIRCUIT, LOWER
        ),
    ),
)
RATING = Study(
    "rating",
    module="rating",
    title="Continuous rating",
    at=At.RATING,
    of_one_place=True,
    asked_by=("installation", "thermal.ambient_c"),
    companions=(CAPACITANCE, IEC_RATING, SHORT_CIRCUIT),
    compared_with=IEC,
    columns=(
        Column(RATING_A, "Rating", "A", Group.ANSWER, LOWER),
        Column(TEMPERATURES[0], "Conductor temperature", "deg C", Group.TEMPERATURES, HIGHER),
        Column(TEMPERATURES[1], "Sheath temperature", "deg C", Group.TEMPERATURES, HIGHER),
        Column(TEMPERATURES[2], "Armour temperature", "deg C", Group.TEMPERATURES, HIGHER),
        Column(SURFACE, "Surface temperature", "deg C", Group.TEMPERATURES, HIGHER),
        Column("t1_k_m_per_w", "T1, insulation", "K m/W", Group.CIRCUIT, HIGHER),
        Column("t2_k_m_per_w", "T2, sheaths to armour", "K m/W", Group.CIRCUIT, HIGHER),
        Column("t3_k_m_per_w", "T3, serving", "K m/W", Group.CIRCUIT, HIGHER),
        Column("t4_k_m_per_w", "T4, surroundings", "K m/W", Group.CIRCUIT, HIGHER),
        Column("dielectric_loss_w_per_m", "Dielectric loss", "W/m", Group.LOSSES, HIGHER),
        Column("heat_source_rise_k", "Rise from heat sources", "K", Group.GROUND, HIGHER),
        section_name(SECTION, "Limiting section"),
    ),
    section_columns=(
        in_section("t4_k_m_per_w", "T4", "K m/W"),
        in_section(RATING_A, "Rating", "A", LOWER),
        in_section("cost_of_layers_percent", "Lost to layers", "%"),
        in_section("cost_of_sources_percent", "Lost to sources", "%"),
    ),
)
