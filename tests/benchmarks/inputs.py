"""The files that the benchmark runs on. All their numbers are made up."""

import shutil
import tomllib

import numpy as np
import tomli_w
from scipy.signal import lfilter

from tests import support
from tests.support import EXPORT

CASES = [
    {"name": "low voltage", "operation": {"voltage_pu": 0.95, "power_factor": -0.98}},
    {"name": "summer", "installation": {"nearshore": {"ambient_c": 21}}},
    {"name": "emergency", "overload": {"power_mw": 400, "hours": 72, "max_conductor_c": 105}},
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


def tender(folder, minutes=60, **more):
    """Three offers with unknown steel and lays, on seven sections, under an hourly year."""
    shutil.copytree(support.CASES / "tender", folder)
    wind(folder / "wind.csv", 1, minutes)
    project = tomllib.loads((folder / "project.toml").read_text(encoding="utf-8"))
    (folder / "project.toml").write_text(tomli_w.dumps(project | more))
    return [folder / f"{name}.toml" for name in "ABC"]


def catalogue(powers="12:72:12"):
    """The arguments of a sweep that finds the cheapest of seven sizes for each of six powers."""
    folder, power = support.CASES / "catalogue", "operation.power_mw"
    designs = ["--designs", folder / "sizes.csv", "--vary", f"{power}={powers}", "--worst-case"]
    choice = ["--within-limits", "--lowest", "total_cost", "--for-each", power]
    return ["sweep", folder / "string.toml", *designs, *choice]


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
