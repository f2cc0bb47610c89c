"""[[variant]]: the same cable, with some changes, in some sections of the route."""

from armourcalc.cable.keys import VARIANT_NAME, Key, Table
from armourcalc.cable.sections import SECTIONS
from armourcalc.cable.text_types import Text

VARIANT = Table(
    VARIANT_NAME,
    "The cable with some keys changed, as in conductor.area_mm2 = 2000, in some sections.",
    (Key("name", Text("What the output calls this cable.")), SECTIONS),
    most=8,
)
_CONSTRUCTION = (
    *("conductor", "insulation", "screen", "sheath", "jacket", "cores", "filler"),
    *("armour", "armour.permeability_curve", "serving"),
)
# The keys of other tables that belong to the cable, and not to its route.
_OTHER_CABLE_KEYS = {
    "thermal": (
        *(
            "max_conductor_c",
            "dielectric_loss_w_per_m",
            "t1_k_m_per_w",
            "t2_k_m_per_w",
            "t3_k_m_per_w",
        ),
        *("short_circuit_conductor_c", "short_circuit_sheath_c"),
    ),
    "cost": ("cable_per_m",),
    "field": ("fibre_radius_mm",),
}


def may_vary(kind: str, name: str) -> bool:
    """Whether a variant may change this key of a table of this kind."""
    return kind in _CONSTRUCTION or name in _OTHER_CABLE_KEYS.get(kind, ())
