"""What 0.3.0 was asked. `frozen.json` holds what it answered."""

FARM = "wind-farm.toml"
STEEL = "--set armour.relative_permeability=unknown"
SIZES = "--vary conductor.area_mm2=800,1000,1200"
SMALLEST = "--within-limits --lowest conductor.area_mm2"
STEP = "--set load.values=[900,1100] --set load.unit=A --set load.step_minutes=60"
NO_LOAD_LIMIT = "--set limits.rating_mw.min=250 --set limits.zero_resistance_ohm_per_km=1"
TABLES = [
    f"describe {FARM} prysmian-66kv.toml",
    f"rating {FARM} dynamic-66kv.toml steel-curve.toml --model refined,iec",
    f"loss {FARM} comsol-220kv.toml",
    f"lambda2 {FARM}",
    f"link {FARM} --model refined,iec",
    f"link {FARM} {STEEL} --worst-case",
    f"transient {FARM} --model refined,iec",
    f"transient {FARM} --set load.peak_a=900",
    f"transient {FARM} {STEEL} --worst-case",
    f"transient export-220kv.toml {STEP} --set load.initial_current_a=500",
    f"transient {FARM} --set load.values=[1,0.3] --set load.step_minutes=240",
    "impedance export-220kv.toml comsol-220kv.toml steel-curve.toml",
    f"impedance {FARM}",
    f"impedance export-220kv.toml {STEEL} --worst-case",
    "rating prysmian-66kv.toml --worst-case",
    "loss prysmian-66kv.toml --worst-case",
    f"lambda2 export-220kv.toml {STEEL} --worst-case",
    f"bounds export-220kv.toml {STEEL} --columns zero_reactance_ohm_per_km,gain_percent",
    f"sweep export-220kv.toml {STEEL} {SIZES} --worst-case {SMALLEST}",
    f"sweep export-220kv.toml {STEEL} {SIZES} --worst-case --columns rating_a",
    f"sweep {FARM} {SIZES} {SMALLEST} {NO_LOAD_LIMIT}",
    f"sweep {FARM} {SIZES} --columns rating_mw,dynamic_rating_mw,energy_loss_percent",
    f"sweep export-220kv.toml {SIZES} --within-limits --set conductor.temperature_c=90",
    f"sweep export-220kv.toml {SIZES} --highest iec_rating_a --set limits.wire_gap_mm=1",
]
EXITS = [
    "check export-220kv.toml dynamic-66kv.toml wind-farm.toml --strict",
    f"check {FARM} --set load.peak_mw=400",
    f"check export-220kv.toml {STEEL} --set limits.rating_a.min=805",
    "link export-220kv.toml",
    f"link {FARM} --set operation.power_mw=9000",
    f"link {FARM} --set operation.power_mw=500",
    "transient export-220kv.toml",
    f"transient {FARM} --set load.peak_mw=900",
    "impedance export-220kv.toml --model iec",
    "rating prysmian-66kv.toml",
]
WARNINGS = [
    f"link {FARM}",
    f"link {FARM} --set operation.power_mw=320",
    f"link {FARM} --set installation.2.length_km=260",
    f"transient {FARM} --set load.peak_mw=400",
    "transient export-220kv.toml --set load.file=farm.csv --set load.peak_mw=200",
    "impedance steel-curve.toml",
    "rating prysmian-66kv.toml --worst-case",
]
