"""What 0.1.0 was asked. `frozen.json` holds what it answered."""

UNSHEATHED = "paper-2.4m.toml same-lay.toml stainless.toml no-sheath.toml"
SHEATHED = "comsol-220kv.toml cigre-tb880-2.toml double-armoured.toml steel-curve.toml"
TABLES = [
    *(
        f"{command} {files} --model all"
        for command in ("loss", "lambda2", "permeability")
        for files in (UNSHEATHED, SHEATHED)
    ),
    "loss paper-2.4m.toml --model wires",
    "loss paper-2.4m.toml steel-curve.toml double-armoured.toml",
    "loss comsol-220kv.toml --set sheath.bonding=single-point",
    "loss comsol-220kv.toml cigre-tb880-2.toml --model iec",
    "permeability paper-2.4m.toml --multipoles 5",
    "rating no-sheath.toml --model all",
    "rating cigre-tb880-2.toml steel-curve.toml --model all",
    "rating cigre-tb880-2.toml --model iec --set thermal.ambient_c=5",
    "sweep paper-2.4m.toml --wires 125:145:10 --vary cores.lay_length_m=2,3 --skip-invalid",
    "sweep no-sheath.toml --vary operation.current_a=400,800 --model refined,iec",
    "sweep no-sheath.toml --wires 50,70 --columns rating_a,armour_temperature_c,wire_gap_mm",
    "sweep double-armoured.toml --vary armour.2.wire_count=60,110",
]
EXITS = [
    "--version",
    "schema",
    "example",
    "example paper-2.4m",
    "example none",
    "loss none.toml",
    "loss paper-2.4m.toml --set armour.wire_count=500",
    "loss paper-2.4m.toml --model iec",
    "loss paper-2.4m.toml --value armour_loss_w_per_m",
    "loss paper-2.4m.toml --no-such-flag",
    "rating paper-2.4m.toml",
    "sweep paper-2.4m.toml --wires 130:150",
    "sweep paper-2.4m.toml --wires 50,60 --jobs 1 --format json",
    "check .",
    "check double-armoured.toml --rtol 0.1 --set limits.lambda2=0.01",
    "check double-armoured.toml --set limits.rating_a=900",
    "check . --baseline none.toml",
]
WARNINGS = []
