"""What 0.2.0 was asked. `frozen.json` holds what it answered."""

ROUTES = "export-220kv.toml array-30kv.toml cigre-tb880-2-layers.toml"
BY_IEC = "--set thermal.t2_method=iec"
STATED = "--set thermal.t2_k_m_per_w=0.12"
STEEL = "--set armour.relative_permeability=unknown"
SIZES = "--vary conductor.area_mm2=630,800,1000,1200"
TABLES = [
    "describe export-220kv.toml",
    "describe paper-2.4m.toml comsol-220kv.toml",
    f"describe dynamic-66kv.toml {BY_IEC}",
    "describe cigre-tb880-2-layers.toml --model iec",
    f"rating {ROUTES} dynamic-66kv.toml",
    f"rating {ROUTES} --model iec",
    f"rating {ROUTES} dynamic-66kv.toml {BY_IEC}",
    f"rating export-220kv.toml --model all {STATED}",
    "loss export-220kv.toml",
    f"loss export-220kv.toml dynamic-66kv.toml {BY_IEC}",
    f"lambda2 export-220kv.toml --model refined,iec {STATED}",
    f"bounds export-220kv.toml {STEEL} {BY_IEC}",
    f"bounds paper-2.4m.toml {STEEL} --vary operation.current_a=500,900 --columns lambda2",
    "fit paper-2.4m.toml wire-test.csv",
    "fit export-220kv.toml cable-test.csv",
    f"sweep export-220kv.toml {SIZES} --within-limits --lowest conductor.area_mm2 {BY_IEC}",
    f"sweep export-220kv.toml {SIZES} --highest rating_a --columns rating_a,installation {STATED}",
    f"sweep export-220kv.toml --wires 90,120 --columns rating_a,surface_temperature_c {BY_IEC}",
]
EXITS = [
    "check .",
    "check . --strict",
    "check export-220kv.toml --set limits.rating_a.min=900",
    f"check export-220kv.toml {STEEL} --set limits.lambda2=0.05",
    f"rating export-220kv.toml {STEEL}",
    "bounds export-220kv.toml",
    "describe export-220kv.toml --value capacitance_uf_per_km",
    "fit export-220kv.toml none.csv",
    "loss export-220kv.toml --set operation.current_a=5000",
    f"sweep export-220kv.toml {SIZES} --within-limits --set limits.rating_a.min=2000",
]
WARNINGS = [
    "rating export-220kv.toml array-30kv.toml dynamic-66kv.toml --format json",
    "loss export-220kv.toml --set operation.current_a=900",
    "loss paper-2.4m.toml --set armour.wire_count=10",
    "loss paper-2.4m.toml --set armour.wire_count=10 --set accept=few-wires",
    "loss paper-2.4m.toml --set armour.relative_permeability=300",
    "lambda2 export-220kv.toml --set operation.frequency_hz=250 --format json",
    "rating export-220kv.toml --set thermal.t2_k_m_per_w=0.03",
    "rating export-220kv.toml --set armour.bedding_mm=20 --format json",
    "rating export-220kv.toml --set armour.bedding_mm=20 --model iec",
    "rating export-220kv.toml --set installation.1.soil_resistivity_k_m_per_w=8",
    "check export-220kv.toml --set limits.rating_a=900",
    "sweep paper-2.4m.toml --wires 130:150 --skip-invalid --model formula",
    f"sweep export-220kv.toml {SIZES} --within-limits --set limits.rating_a.min=2000",
]
