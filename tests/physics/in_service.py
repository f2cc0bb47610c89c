"""The export cable on routes that the tests of seasons, emergencies and reactors share."""

import tomllib

import numpy as np

import armourcalc
from tests.support import EXPORT, quietly

BURIED = {"kind": "buried", "ambient_c": 12, "depth_to_axis_m": 1, "soil_resistivity_k_m_per_w": 1}
DUCT = {"kind": "duct", "duct_inner_diameter_mm": 440, "duct_outer_diameter_mm": 500}
SEASONS = {"ambient_swing_k": 12, "warmest_day": 200}
SECTIONS = {
    "buried": BURIED,
    "duct": BURIED | DUCT | {"duct_fill": "air"},
    "air": {"kind": "air", "ambient_c": 20, "sun_w_per_m2": 800},
    "drying": BURIED | {"dry_soil_resistivity_k_m_per_w": 2.5, "soil_dries_above_c": 30},
}
WIND = np.random.default_rng(3).choice([0, 200, 600, 750], 30).tolist()
YEAR = {"values": [600, 300] * 73, "unit": "A", "step_minutes": 3600}
HOTTEST, HOURS, RATING = "overload_temperature_c", "overload_hours", "overload_rating_a"
HIGHEST = "highest_temperature_c"


def cable(section, **more):
    tables = tomllib.loads(EXPORT.read_text(encoding="utf-8"))
    del tables["limits"], tables["operation"]["current_a"]
    tables["operation"] |= more.pop("operation", {})
    return armourcalc.from_dict(tables | {"installation": section} | more)


def transient(section, **more):
    return quietly("transient", cable(section, **more))
