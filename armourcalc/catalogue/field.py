"""The magnetic and the electric field outside the cable."""

from armourcalc.catalogue.needs import Need
from armourcalc.catalogue.study import (
    HIGHER,
    At,
    Group,
    InCheck,
    Study,
    in_section,
    of_place,
    section_name,
)

MAGNETIC, ELECTRIC, FIELD_SECTION = (
    "magnetic_field_ut",
    "electric_field_uv_per_m",
    "field_installation",
)
TWISTED, NET, STRAIGHT = "twisted_field_ut", "net_current_field_ut", "straight_field_ut"
FIBRE = "fibre_voltage_v_per_km"
_FIELD_NEEDS = (Need.CURRENT, Need.FIELD, Need.SEA)
_HAS_FIELD = ("has_field", "field outside the cable")

ELECTRIC_FIELD = Study(
    "electric_field",
    module="field",
    starts_at=At.PEAK,
    needs=(*_FIELD_NEEDS, Need.SEA_WATER),
    model_must=_HAS_FIELD,
    worst_by=MAGNETIC,
    also_worst=(ELECTRIC,),
    in_check=InCheck.IF_ASKED,
    columns=(
        of_place(
            ELECTRIC,
            "Induced electric field, estimated",
            "uV/m",
            Group.INDUCED,
            HIGHER,
            may_lack=True,
        ),
    ),
)
FIELD = Study(
    "field",
    module="field",
    title="The field outside the cable",
    starts_at=At.PEAK,
    needs=_FIELD_NEEDS,
    model_must=_HAS_FIELD,
    worst_by=MAGNETIC,
    also_worst=(ELECTRIC, FIBRE),
    asked_by=("field",),
    in_check=InCheck.IF_ASKED,
    parts=(ELECTRIC_FIELD,),
    shows_cases=True,
    columns=(
        of_place(MAGNETIC, "Magnetic field", "uT", Group.ANSWER, HIGHER),
        of_place(TWISTED, "Its part from the twisted cores", "uT", Group.ANSWER, HIGHER),
        of_place(NET, "Its part from the net current", "uT", Group.ANSWER, HIGHER),
        of_place(STRAIGHT, "Field of three straight bare wires", "uT", Group.ANSWER, HIGHER),
        of_place(FIBRE, "Voltage along a fibre's tube", "V/km", Group.INDUCED, HIGHER),
        section_name(FIELD_SECTION, "Section with the highest field"),
    ),
    section_columns=(
        in_section(MAGNETIC, "Magnetic field", "uT"),
        in_section(STRAIGHT, "Straight wires", "uT"),
    ),
)
