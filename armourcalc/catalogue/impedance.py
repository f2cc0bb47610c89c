"""What a grid study takes of a cable."""

from armourcalc.catalogue.losses import ARMOUR_LOSS
from armourcalc.catalogue.needs import Need
from armourcalc.catalogue.study import (
    HIGHER,
    NEITHER,
    At,
    Doubts,
    Group,
    InCheck,
    Study,
    in_section,
    of_place,
)

POSITIVE_SEQUENCE = ("resistance_ohm_per_km", "reactance_ohm_per_km", "inductance_mh_per_km")
_ZERO_SEQUENCE = ("has_zero_sequence", "zero sequence")

CAPACITANCE = Study(
    "capacitance",
    module="impedance",
    needs=(Need.CAPACITANCE,),
    doubts=Doubts.WARN,
    columns=(of_place("capacitance_uf_per_km", "Capacitance C", "uF/km", Group.IMPEDANCE, HIGHER),),
)
CONDUCTANCE = Study(
    "conductance",
    module="impedance",
    needs=(Need.CONDUCTANCE,),
    doubts=Doubts.WARN,
    columns=(of_place("conductance_us_per_km", "Conductance G", "uS/km", Group.IMPEDANCE, HIGHER),),
)
COLD_IMPEDANCE = Study(
    "cold_impedance",
    module="impedance",
    starts_at=At.CURRENT,
    needs=(Need.CONDUCTOR, Need.ZERO_SEQUENCE, Need.SEA),
    model_must=_ZERO_SEQUENCE,
    in_check=InCheck.QUIETLY,
    columns=(
        of_place("cold_resistance_ohm_per_km", "Cold resistance R", "ohm/km", Group.COLD, NEITHER),
        of_place("cold_reactance_ohm_per_km", "Cold reactance X", "ohm/km", Group.COLD, NEITHER),
        of_place(
            "cold_zero_resistance_ohm_per_km", "Cold resistance R0", "ohm/km", Group.COLD, NEITHER
        ),
        of_place(
            "cold_zero_reactance_ohm_per_km", "Cold reactance X0", "ohm/km", Group.COLD, NEITHER
        ),
    ),
)
IMPEDANCE = Study(
    "impedance",
    module="impedance",
    title="Impedances",
    worst_by=ARMOUR_LOSS,  # as neither side of an impedance is the worse one
    starts_at=At.CURRENT,
    needs=(Need.CONDUCTOR, Need.ZERO_SEQUENCE, Need.SEA),
    model_must=_ZERO_SEQUENCE,
    in_check=InCheck.QUIETLY,
    record_before="zero_resistance_ohm_per_km",
    companions=(CAPACITANCE, CONDUCTANCE, COLD_IMPEDANCE),
    columns=(
        of_place(
            "zero_resistance_ohm_per_km",
            "Zero-sequence resistance R0",
            "ohm/km",
            Group.ZERO_SEQUENCE,
            NEITHER,
        ),
        of_place(
            "zero_reactance_ohm_per_km",
            "Zero-sequence reactance X0",
            "ohm/km",
            Group.ZERO_SEQUENCE,
            NEITHER,
        ),
        of_place(
            "zero_sheath_share", "Share returning in the sheaths", "", Group.ZERO_SEQUENCE, NEITHER
        ),
        of_place(
            "zero_armour_share", "Share returning in the armour", "", Group.ZERO_SEQUENCE, NEITHER
        ),
        of_place("zero_sea_share", "Share returning in the sea", "", Group.ZERO_SEQUENCE, HIGHER),
    ),
    section_columns=(
        in_section("resistance_ohm_per_km", "R", "ohm/km"),
        in_section("reactance_ohm_per_km", "X", "ohm/km", NEITHER),
        in_section("zero_resistance_ohm_per_km", "R0", "ohm/km", NEITHER),
        in_section("zero_reactance_ohm_per_km", "X0", "ohm/km", NEITHER),
    ),
)
