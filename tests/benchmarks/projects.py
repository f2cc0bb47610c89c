"""Layered ground, the outside field, the columns of `describe`, and the report."""

from statistics import median

from armourcalc.catalogue import COMMANDS
from armourcalc.output.present import presentation_of
from tests.benchmarks.one_offs import NO_SLOWER
from tests.benchmarks.timing import (
    EXPORT,
    LAYERS,
    TENDER,
    TOOL,
    Loop,
    options,
    paired,
    released_source,
    run,
)

TWO_LAYERS = """
[[soil_layer]]
thickness_m = 0.4
resistivity_k_m_per_w = 1.1

[[soil_layer]]
thickness_m = 1.1
resistivity_k_m_per_w = 0.9
"""
CROSSING = "\n[[heat_source]]\nheat_w_per_m = 60\ndepth_m = 5\nangle_deg = 60\n"


def measure(folder):
    """Rows of what was measured, its value, and the bound it must keep."""
    yield from over_the_depth(folder)
    profile = [*TOOL, "field", EXPORT, "--profile", folder / "field.csv"]
    seconds, ratio = paired(profile, [*TOOL, "loss", EXPORT], 10)
    yield f"`field` with its profile ({seconds:.2f} s) over `loss`", ratio, "<=", 1.3
    axes = options("--vary", "armour.cover_percent=50:99:0.5", "armour.lay_angle_deg=8:17.99:0.01")
    sweep = [*TOOL, "sweep", EXPORT, *axes, "-o", folder / "sweep.csv", "--columns"]
    sizes = "lambda2,armour.wire_count,outer_diameter_mm,armour_mass_kg_per_m"
    seconds, ratio = paired([*sweep, sizes], [*sweep, "lambda2"], 5)
    yield f"A sweep with three columns of geometry ({seconds:.1f} s) over none", ratio, "<=", 1.1
    yield the_report(folder)


def over_the_depth(folder):
    def sweep(name, more, step):
        (cable := folder / name).write_text(LAYERS.read_text() + more)
        depths = f"installation.depth_to_axis_m=0.5:4.49999:{step}"
        return [
            *TOOL,
            "sweep",
            cable,
            "--vary",
            depths,
            "--columns",
            "rating_a",
            "-o",
            folder / "s.csv",
        ]

    plain = sweep("plain.toml", "", 4e-5)
    seconds, ratio = paired(plain, plain, 15, released_source(folder))
    yield (
        f"1e5 ratings in uniform soil ({seconds:.1f} s) over those of 0.3.0",
        ratio,
        "<=",
        NO_SLOWER,
    )
    loop = Loop()
    ((seconds, units),) = loop.in_units(1e5, sweep("layers.toml", TWO_LAYERS, 4e-5))
    yield f"A rating among 1e5 depths under two layers ({seconds:.1f} s): units", units, "<=", 4
    ((seconds, units),) = loop.in_units(1e3, sweep("crossed.toml", TWO_LAYERS + CROSSING, 4e-3))
    yield (
        f"A rating among 1000 depths with a crossing too ({seconds:.1f} s): units",
        units,
        "<=",
        60,
    )


def the_report(folder):
    """A command takes all the offers at once, unless it has a plot, which is of one cable."""
    offers, plot = sorted(TENDER.glob("offer-*.toml")), ["--plot", folder / "plot.svg"]
    separate = [["check", *offers], *(["describe", offer, *plot] for offer in offers)]
    for study in COMMANDS:
        is_drawn = presentation_of(study).draw and study.name != "loss"
        each = [[offer, *plot] for offer in offers] if is_drawn else [offers]
        separate += [[study.name, *arguments] for arguments in each]
    together = median(run(*TOOL, "report", *offers, "-o", folder / "r.html")[0] for _ in range(3))
    apart = sum(run(*TOOL, *command)[0] for command in separate)
    return (
        f"The three offers' report ({together:.1f} s) over the separate commands",
        together / apart,
        "<=",
        1.3,
    )
