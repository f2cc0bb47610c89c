"""Grids of designs, against a scalar loop."""

from itertools import permutations

from tests.benchmarks.timing import (
    EXPORT,
    LAYERS,
    PAPER,
    REAL,
    TOOL,
    Loop,
    options,
    run,
)

CURVE = (
    "armour.permeability_curve.flux_density_t=[0,0.05,0.1,0.2,0.4,0.8]",
    "armour.permeability_curve.real=[180,260,330,440,600,750]",
    "armour.permeability_curve.loss=[10,60,110,190,300,380]",
)


def measure(folder):
    """Rows of what was measured, its value, and the bound it must keep."""

    def sweep(cable, *axes):
        return [*TOOL, "sweep", cable, *options("--vary", *axes), "-o", folder / "sweep.csv"]

    def grid(wires, core_step=0.02):
        lays = ("armour.lay_length_m=2.4:4.38:0.02", f"cores.lay_length_m=1.5:3.499:{core_step}")
        return (f"armour.wire_count={wires}", *lays)

    loop = Loop()
    orders = loop.in_units(1e6, *(sweep(REAL, *axes) for axes in permutations(grid("11:110"))))
    for which, (seconds, units) in (("fastest", min(orders)), ("slowest", max(orders))):
        what = f"100³ grid of a sheathed cable, {which} order of axes ({seconds:.1f} s)"
        yield f"{what}: times faster than the loop", 1 / units, ">=", 25
    ((seconds, units),) = loop.in_units(1e6, sweep(PAPER, *grid("36:135")))
    yield f"The same round filaments ({seconds:.1f} s)", 1 / units, ">=", 70

    rating = ["--columns", "rating_a"]
    armours = ("armour.wire_count=22:71", "armour.lay_length_m=1.8:2.78:0.02")
    buried = [*sweep(LAYERS, *armours, "installation.depth_to_axis_m=0.5:4.4:0.1"), *rating]
    plain, curved = loop.in_units(1e5, buried, [*buried, *options("--set", *CURVE)])
    yield f"A rating among 1e5 over armour and depth ({plain[0]:.1f} s): units", plain[1], "<=", 1
    yield f"The same with a permeability curve ({curved[0]:.1f} s): units", curved[1], "<=", 3
    walls = [*sweep(EXPORT, "insulation.2.thickness_mm=16:25.99:0.01"), *rating]
    ((seconds, units),) = loop.in_units(1e3, walls)
    what = f"A rating in three sections, among 1000 insulation thicknesses ({seconds:.1f} s)"
    yield f"{what}: units", units, "<=", 40
    ((seconds, units),) = loop.in_units(1e4, sweep(EXPORT, "armour.wire_count=35:134", grid("")[1]))
    yield "Losses that find their temperatures in three sections, among 1e4: units", units, "", ""
    hertz = [
        *sweep(REAL, "operation.frequency_hz=10:10000:10"),
        "--columns",
        "zero_resistance_ohm_per_km",
    ]
    ((seconds, units),) = loop.in_units(1e3, hertz)
    yield f"The zero sequence, among 1000 frequencies ({seconds:.1f} s): units", units, "<=", 60
    yield "The unit: one design of the scalar loop, in µs", 1e6 * loop.seconds, "", ""

    shapes = {
        "sheathed grid": [sweep(REAL, *grid("11:110", step)) for step in (0.02, 0.002)],
        "filament grid": [sweep(PAPER, *grid("36:135", step)) for step in (0.02, 0.002)],
        **{
            f"one axis of {table} lay, {what}": [
                sweep(cable, f"{table}.lay_length_m=2.4:3.39999999:{step}") for step in (1e-6, 1e-7)
            ]
            for table, what, cable in (("armour", "sheathed", REAL), ("cores", "filaments", PAPER))
        },
    }
    for shape, commands in shapes.items():
        (small, small_peak), (large, large_peak) = (run(*c, with_workers=True) for c in commands)
        yield f"Peak MiB at 1e6 and 1e7 designs: {shape}", max(small_peak, large_peak), "<=", 300
        yield f"… time for 1e7 ({large:.0f} s) over that for 1e6", large / small, "<=", 12
