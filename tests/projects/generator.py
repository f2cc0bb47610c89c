"""Seeded whole projects, as the tables of a cable file. Every feature of the product joins here."""

import random

UNKNOWN = "unknown"


def project(seed):
    """A project without typed limits. Only its case "overload" may run away."""
    draw = random.Random(seed)
    tables = _cable(draw)
    names = [f"part {number}" for number in range(1, draw.choice([1, 2, 2, 3]) + 1)]
    tables["installation"] = [_section(draw, name, is_first=name == names[0]) for name in names]
    _add_ground(draw, tables)
    if len(names) > 1 and draw.random() < 0.8:
        tables["variant"] = [_variant(draw, tables, draw.choice(names))]
    _add_load(draw, tables)
    _add_unknowns(draw, tables)
    _add_cases(draw, tables)
    _add_temperatures(draw, tables)
    _add_facts(draw, tables)
    _add_works(draw, tables)
    _add_service(draw, tables)
    _add_curve(draw, tables)
    return tables


def _cable(draw):
    layers = [_armour(draw, "left")]
    if draw.random() < 0.25:
        layers.append(_armour(draw, "right"))
    conductor = {"material": draw.choice(["copper", "aluminium"]), "area_mm2": 1000}
    if draw.random() < 0.4:
        conductor["dc_resistance_ohm_per_km"] = (
            0.0185 if conductor["material"] == "copper" else 0.03
        )
    return {
        "operation": {"voltage_kv": 220, "frequency_hz": draw.choice([50, 60])},
        "conductor": conductor,
        "insulation": [
            {"material": "semiconductor", "thickness_mm": 1.5},
            {"material": "xlpe", "thickness_mm": draw.choice([21, 23])},
        ],
        "sheath": {"material": "lead", "thickness_mm": _between(draw, 2, 3.2), "bonding": "solid"},
        "jacket": {"material": "pe", "thickness_mm": 2.5},
        "cores": {"lay_angle_deg": _between(draw, 6, 10), "lay_direction": "right"},
        "armour": layers,
        "serving": [{"material": "pp-yarn", "thickness_mm": 4}],
        "cost": {"energy_per_mwh": 70, "years": 30, "cable_per_m": 500, **_METAL_PRICES},
    }


_METAL_PRICES = {
    f"{metal}_per_kg": price
    for metal, price in (
        ("copper", 10),
        ("aluminium", 3),
        ("lead", 2),
        ("steel", 1.5),
        ("stainless_steel", 5),
    )
}


def _armour(draw, hand):
    return {
        "material": "steel",
        "wire_diameter_mm": draw.choice([5, 5.6, 6]),
        "cover_percent": _between(draw, 70, 95),
        "lay_angle_deg": _between(draw, 11, 16),
        "lay_direction": hand,
        "relative_permeability": draw.choice(["300-100j", "600-350j"]),
    }


def _section(draw, name, is_first):
    kind = "buried" if is_first else draw.choice(["buried", "buried", "duct", "water", "air"])
    section = {"name": name, "kind": kind, "ambient_c": draw.randint(5, 22)}
    section["length_km"] = _between(draw, 5, 35) if kind == "buried" else _between(draw, 0.1, 1.5)
    if kind in ("buried", "duct"):
        section["depth_to_axis_m"] = _between(draw, 1.2, 4)
        section["soil_resistivity_k_m_per_w"] = _between(draw, 0.5, 0.9)
        if is_first or draw.random() < 0.5:
            section["sediment_depth_m"] = 0.2
        if draw.random() < 0.3:
            section |= {"cable_count": draw.choice([2, 3]), "spacing_m": _between(draw, 3, 8)}
    if kind == "duct":
        section |= {
            "duct_inner_diameter_mm": 600,
            "duct_outer_diameter_mm": 680,
            "duct_fill": draw.choice(["water", "solid"]),
        }
    if section.get("duct_fill") == "solid":
        section["duct_fill_resistivity_k_m_per_w"] = _between(draw, 0.5, 1.1)
    return section


def _add_ground(draw, tables):
    buried = [section for section in tables["installation"] if "depth_to_axis_m" in section]
    if draw.random() < 0.35:
        layer = {
            "thickness_m": _between(draw, 0.4, 1.6),
            "resistivity_k_m_per_w": _between(draw, 0.4, 1.1),
        }
        tables["soil_layer"] = [{"sections": [draw.choice(buried)["name"]], **layer}]
    if draw.random() < 0.35:
        section = draw.choice(buried)
        source = {"heat_w_per_m": 40, "depth_m": section["depth_to_axis_m"] + 1}
        source["angle_deg"] = draw.choice([0, 45, 90])
        tables["heat_source"] = [{"sections": [section["name"]], **source}]


def _variant(draw, tables, section):
    last = str(len(tables["armour"]))
    changes = [
        {"conductor": {"area_mm2": draw.choice([1000, 1400, 1800])}},
        {"conductor": {"material": "copper", "area_mm2": 1600}},
        {"armour": {last: {"material": "stainless"}}},
        {"armour": {last: {"wire_diameter_mm": 7}}},
        {"sheath": {"thickness_mm": 3.6}},
        {"serving": {"2": {"material": "polyurethane", "thickness_mm": draw.choice([20, 40])}}},
    ]
    variant = {"name": "other cable", "sections": [section]}
    for change in draw.sample(changes, 2):
        variant |= change
    return variant


def _add_load(draw, tables):
    amperes = draw.randint(400, 520)
    megawatts = round(amperes * 0.36)
    given = draw.choice([("current_a",), ("power_mw",), ("current_a", "power_mw")])
    tables["operation"] |= {key: amperes if key == "current_a" else megawatts for key in given}
    if draw.random() < 0.4:
        tables["operation"] |= _supply(draw)
    if draw.random() < 0.5:
        peak = draw.choice([{"peak_a": amperes + 150}, {"peak_mw": megawatts + 50}, {}])
        tables["accept"] = ["power-above-peak"]  # as a charging current may exceed a peak in A
        values = [100, *(draw.randint(0, 100) for _ in range(draw.randint(1, 11)))]
        tables["load"] = {"values": values, "step_minutes": draw.choice([30, 240]), **peak}


def _supply(draw):
    return {"power_factor": draw.choice([-0.97, 0.97]), "voltage_pu": _between(draw, 0.95, 1.05)}


def _add_cases(draw, tables):
    changes = [
        {f"operation.{key}": value for key, value in _supply(draw).items()},
        {"installation.1.ambient_c": draw.randint(2, 25)},
        {"cost.years": 20},
        *([{"load.step_minutes": 720}] if "load" in tables else []),
    ]
    chosen = draw.sample(changes, draw.choice([0, 0, 1, 2]))
    cases = [{"name": f"case {n}", **keys} for n, keys in enumerate(chosen, 1)]
    if draw.random() < 0.25:
        cases.append({"name": "standard", "model": "iec"})
    if draw.random() < 0.35:
        cases.append({"name": "overload", **_overload(draw, tables)})
    if cases:
        tables["case"] = draw.sample(cases, len(cases))


def _overload(draw, tables):
    """A load that is too hot or runs away. Sometimes its limit is raised or lifted."""
    factor = draw.choice([1.7, 2.1, 5])
    loads = {
        f"operation.{k}": v for k, v in tables["operation"].items() if k.endswith(("_a", "_mw"))
    }
    loads |= {f"load.{k}": v for k, v in tables.get("load", {}).items() if k.startswith("peak")}
    column = "highest_temperature_c" if "load" in tables else "conductor_temperature_c"
    relief = draw.choice(
        [
            {},
            {},
            {"thermal.max_conductor_c": 105},
            dict.fromkeys((f"limits.{column}", "limits.overload_temperature_c"), "off"),
        ]
    )
    return {key: round(factor * value) for key, value in loads.items()} | relief


def _add_temperatures(draw, tables):
    metals = [tables["conductor"], tables["sheath"], *tables["armour"]]
    for metal in draw.choice([[], [], [], metals, metals[:1]]):
        metal["temperature_c"] = 90 if metal is tables["conductor"] else 70


def _add_facts(draw, tables):
    """Facts of a project that have no default."""
    tables["operation"]["reactor_share"] = draw.choice([0, 0.5, 0.5, 0.8])
    tables["jacket"]["material"] = draw.choice(["pe", "HDPE"])
    for section in (each for each in tables["installation"] if each["kind"] == "air"):
        section["sun_w_per_m2"] = draw.choice([0, 600])


def _add_works(draw, tables):
    """Trenches, berms, sleeves and soil that dries, in any combination."""
    for section in tables["installation"]:
        if draw.random() < 0.2:
            section |= {"sleeve_thickness_mm": 20, "sleeve_resistivity_k_m_per_w": 4}
        if "depth_to_axis_m" not in section:
            continue
        if draw.random() < 0.3:
            section |= {
                "berm_height_m": 0.8,
                "berm_resistivity_k_m_per_w": _between(draw, 0.6, 1.2),
            }
        if draw.random() < 0.3:
            across = (section.get("cable_count", 1) - 1) * section.get("spacing_m", 0)
            section |= {
                "backfill_resistivity_k_m_per_w": _between(draw, 0.4, 1.2),
                "backfill_width_m": round(across + 1.2, 2),
                "backfill_top_m": draw.choice([0, 0.5]),
                "backfill_bottom_m": round(section["depth_to_axis_m"] + 0.6, 2),
            }
        if draw.random() < 0.3:
            section |= {"dry_soil_resistivity_k_m_per_w": 1.5, "soil_dries_above_c": 35}


def _add_service(draw, tables):
    """Seasons, an emergency, reactors by their size and a fixed reactive power."""
    operation, sections = tables["operation"], tables["installation"]
    if draw.random() < 0.35:
        for section in sections:
            section |= {
                "ambient_swing_k": draw.randint(2, 8),
                "warmest_day": draw.randint(190, 250),
            }
        if load := tables.get("load"):  # which then covers a year
            load |= {"step_minutes": 525_600 / len(load["values"]), "start_day": 30}
    if draw.random() < 0.3:
        load = draw.choice([{"current_a": draw.randint(700, 1100)}, {"power_mw": 300}])
        tables["overload"] = {**load, "hours": draw.choice([2, 72])}
        tables["overload"] |= draw.choice([{}, {"max_conductor_c": 105}])
    if draw.random() < 0.3:
        operation["reactor_mvar"] = 100 * operation.pop("reactor_share")
    if draw.random() < 0.3:
        sections[0]["reactor_mvar"] = 30
    if "power_factor" not in operation and draw.random() < 0.3:
        operation["reactive_mvar"] = draw.choice([-40, 40])


def _add_curve(draw, tables):
    layer = tables["armour"][0]
    if draw.random() < 0.15 and layer["relative_permeability"] != UNKNOWN:
        del layer["relative_permeability"]
        curve = {"flux_density_t": [0, 0.2, 3], "real": [200, 450, 700], "loss": [20, 190, 350]}
        layer["permeability_curve"] = curve


def _add_unknowns(draw, tables):
    last, variant = tables["armour"][-1], tables.get("variant", [{}])[0]
    for unknown in draw.choice(
        [
            (),
            (),
            ("steel",),
            ("steel", "filler"),
            ("steel", "hand"),
            ("lay",),
            ("steel", "variant"),
            ("variant",),
        ]
    ):
        if unknown == "steel":
            last["relative_permeability"] = UNKNOWN
        elif unknown == "filler":
            tables["filler"] = {"thermal_resistivity_k_m_per_w": UNKNOWN}
        elif unknown == "hand":
            last["lay_direction"] = UNKNOWN
        elif unknown == "lay":
            del last["lay_angle_deg"]
            last["lay_length_m"] = UNKNOWN
        elif variant:
            variant["armour"] = {str(len(tables["armour"])): {"relative_permeability": UNKNOWN}}


def _between(draw, low, high):
    return round(draw.uniform(low, high), 2)
