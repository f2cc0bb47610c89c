"""The files that the benchmark runs on. All their numbers are made up."""

import tomllib

import numpy as np
import tomli_w
from scipy.signal import lfilter

from tests.support import EXPORT, OFFERS, TENDER

CASES = [
    {"name": "low voltage", "operation": {"voltage_pu": 0.95, "power_factor": -0.98}},
    {"name": "summer", "installation": {"seabed": {"ambient_c": 17}}},
    {
        "name": "emergency",
        "load": {
            "values": [400, 400],
            "unit": "MW",
            "step_minutes": 2160,
            "initial_current_a": 500,
        },
        "limits": {"highest_temperature_c": 105, "highest_sediment_rise_k": "off"},
    },
]


def wind(path, years, minutes):
    """A wind farm's output as a CSV file with times."""
    count = years * 8760 * 60 // minutes
    memory = np.exp(-minutes / 1500)
    noise = np.random.default_rng(1).normal(size=(2, count)) * np.sqrt(1 - memory**2)
    speed = 7.5 * np.hypot(*lfilter([1], [1, -memory], noise))
    power = 100 * np.clip((speed**3 - 27) / (12**3 - 27), 0, 1)
    times = np.datetime64("2001-01-01T00:00") + np.arange(count) * np.timedelta64(minutes, "m")
    lines = (f"{time},{value:.1f}\n" for time, value in zip(times.astype(str), power, strict=True))
    path.write_text("time,power\n" + "".join(lines))
    return path


def _buried(name, kilometres, depth, soil, **more):
    ground = {"depth_to_axis_m": depth, "soil_resistivity_k_m_per_w": soil}
    return (
        {"name": name, "kind": "buried", "length_km": kilometres, "ambient_c": 12} | ground | more
    )


def _route():
    tube = {"tube_inner_diameter_mm": 600, "tube_outer_diameter_mm": 640, "air_length_m": 18}
    duct = {"duct_inner_diameter_mm": 560, "duct_outer_diameter_mm": 630, "duct_fill": "water"}
    return [
        {
            "name": "platform",
            "kind": "j-tube",
            "length_km": 0.04,
            "ambient_c": 20,
            "sun_w_per_m2": 200,
        }
        | tube,
        _buried("seabed", 52, 1.8, 0.6, sediment_depth_m=0.2),
        _buried("crossing", 0.2, 0.4, 0.7, berm_height_m=1, berm_resistivity_k_m_per_w=1),
        _buried("clay", 25, 2, 0.8, sediment_depth_m=0.2),
        _buried("shallows", 6, 3, 0.7),
        _buried("landfall", 1.1, 10, 0.8, kind="duct", **duct),
        _buried("beach", 0.3, 2.5, 1.0),
    ]


def tender(folder, **more):
    """Three offers with unknown steel and lays, on seven sections, under an hourly year."""
    folder.mkdir()
    project = tomllib.loads((TENDER / "project.toml").read_text(encoding="utf-8"))
    del project["case"], project["report"]
    project["operation"]["power_mw"] = project["limits"]["rating_mw"]["min"] = 300
    load = {"file": wind(folder / "wind.csv", 1, 60).name, "column": "power", "peak_mw": 340}
    project |= {"installation": _route(), "load": load} | more
    (folder / "project.toml").write_text(tomli_w.dumps(project))
    for path in OFFERS:
        offer = tomllib.loads(path.read_text(encoding="utf-8"))
        offer["armour"]["relative_permeability"] = "unknown"
        for table in ("armour", "cores")[: 1 + (path == OFFERS[1])]:
            del offer[table]["lay_angle_deg"]
            offer[table]["lay_length_m"] = "unknown"
        (folder / path.name).write_text(tomli_w.dumps(offer))
    return [folder / path.name for path in OFFERS]


def surveyed(path, count):
    """The export cable on a route of this many different sections, with a power and a load."""
    cable = tomllib.loads(EXPORT.read_text(encoding="utf-8"))
    cable["installation"] = [
        _buried(f"KP {at}", 60 / count, 1 + at % 13 / 7, 0.5 + at % 11 / 25) for at in range(count)
    ]
    cable["operation"]["reactor_share"] = 0.5
    cable["load"] = {"values": [100, 30, 70] * 100, "step_minutes": 240, "peak_mw": 320}
    path.write_text(tomli_w.dumps(cable))
    return path


def designs(path, count):
    """A table of random designs, and the options of a grid of that size over the same keys."""
    random = np.random.default_rng(1)
    ranges = {"armour.cover_percent": (50, 99), "armour.lay_angle_deg": (8, 18)}
    columns = np.column_stack([random.uniform(*ends, count) for ends in ranges.values()])
    np.savetxt(path, columns, "%.4f", ",", header=",".join(ranges), comments="")
    step = 1000 / count
    grid = [
        "--vary",
        "armour.cover_percent=50:99.5:0.5",
        "--vary",
        f"armour.lay_angle_deg=8:{18 - step}:{step}",
    ]
    return ["--designs", path], grid
