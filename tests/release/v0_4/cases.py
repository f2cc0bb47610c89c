"""What 0.4.0 was asked. `frozen.json` holds what it answered."""

OFFERS = "offer-a.toml offer-c.toml"
STEEL = "--set armour.relative_permeability=unknown"
SIZES = "--vary conductor.area_mm2=1400,1800"
BESIDE = "--set heat_source.angle_deg=0 --set heat_source.offset_m=3"
PAIR = "--set installation.seabed.cable_count=3 --set installation.seabed.spacing_m=2"
CHEAPEST = "--within-limits --lowest total_cost"
TABLES = [
    f"describe {OFFERS}",
    "describe offer-c.toml --section landfall",
    f"rating {OFFERS} --model refined,iec",
    "rating offer-c.toml --section crossing",
    f"rating offer-a.toml {BESIDE} --set thermal.short_circuit_s=0.5",
    f"rating offer-c.toml {STEEL} --worst-case",
    f"loss {OFFERS}",
    f"loss offer-a.toml {PAIR}",
    "loss offer-c.toml --section landfall",
    f"loss offer-c.toml {STEEL} --worst-case",
    f"lambda2 {OFFERS}",
    "permeability offer-c.toml",
    f"impedance {OFFERS}",
    f"link {OFFERS}",
    f"transient {OFFERS}",
    f"field {OFFERS}",
    "field export-220kv.toml --set field.distance_m=1.5",
    f"field offer-a.toml {PAIR} --section seabed",
    f"field export-220kv.toml {STEEL} --worst-case",
    f"cost {OFFERS} --model refined,iec",
    f"cost offer-a.toml {STEEL} --worst-case",
    f"bounds offer-c.toml {STEEL} --columns rating_mw,armour_loss_w_per_m",
    f"sweep offer-c.toml {SIZES} --columns total_cost,rating_mw,outer_diameter_mm,sediment_rise_k",
    f"sweep offer-a.toml {SIZES} --highest conductor_short_circuit_ka",
    f"sweep offer-a.toml {SIZES} {CHEAPEST} --set limits.rating_mw.min=300",
    "sweep offer-c.toml --vary variant.conductor.area_mm2=1600,2000 --columns rating_a",
    f"sweep offer-a.toml {SIZES} --wires 100,110 --lowest lambda2 --for-each conductor.area_mm2",
    "sweep double-armoured.toml --vary operation.current_a=500,800",
]
EXITS = [
    "check offer-c.toml --set limits.rating_mw.min=600",
    "check offer-c.toml --set limits.armour.wire_count.min=50",
    "check offer-c.toml --set limits.lambda2_magnetic=1",
    f"sweep offer-a.toml {SIZES} --within-limits --set limits.total_cost=1",
    "cost export-220kv.toml",
    "field offer-a.toml --model iec",
    "rating offer-a.toml --section harbour",
    "rating offer-c.toml --set variant.operation.voltage_kv=220",
]
WARNINGS = [
    "rating offer-c.toml",
    "transient offer-a.toml --set load.peak_mw=520",
    "rating offer-a.toml --set sheath.bonding=single-point",
    "cost offer-a.toml --set load.initial_current_a=300",
]
