"""Seeded random cables of usual sizes, as tables of a file, and the other ways to state them."""

import copy

import numpy as np
import tomli_w

import armourcalc
from armourcalc.cable.resolve import resolve
from armourcalc.physics.heat.conduction import Shell, core_shells, through_filler
from armourcalc.physics.heat.interior import Ring, radial_resistance
from armourcalc.physics.heat.surroundings import Admittance
from tests.support import cable_of


def sheet_cable(sheet, overrides=None):
    return armourcalc.loads(tomli_w.dumps(sheet), overrides)


def random_sheet(seed, voltages=((30, 8), (66, 10), (132, 16), (220, 23))):
    """Every size is a thickness, an angle or a cover, so all follows from the conductor."""
    random = np.random.default_rng(seed)

    def between(low, high, digits=1):
        return round(float(random.uniform(low, high)), digits)

    def one_of(*choices):
        return choices[random.integers(len(choices))]

    kilovolts, wall = one_of(*voltages)
    materials = ("semiconductor", one_of("xlpe", "xlpe", "epr"), "semiconductor")
    walls = (between(0.6, 1.8), wall + between(-1, 1), between(0.6, 1.6))
    bonding = one_of("both-ends", "both-ends", "single-point")
    screen = {"wire_diameter_mm": between(0.6, 1.2), "wire_count": int(random.integers(30, 60))}
    screen |= {"lay_angle_deg": between(8, 20), "material": "copper", "bonding": bonding}
    lead = {"material": "lead", "thickness_mm": between(1.8, 3.6), "bonding": bonding}
    foil = {"material": "aluminium", "thickness_mm": 0.2, "bonding": bonding}
    hands = one_of(("left", "right"), ("right", "left"))
    armour = [
        {
            "bedding_mm": between(0, 3),
            "wire_diameter_mm": one_of(4, 4.5, 5, 5.6),
            "cover_percent": between(85, 98),
            "lay_angle_deg": between(11, 19),
            "lay_direction": hands[layer],
            "material": "steel",
            "relative_permeability": f"{between(150, 600, 0):g}-{between(30, 90, 0):g}j",
        }
        for layer in range(one_of(1, 1, 2))
    ]
    return {
        # A second layer laid like the cores may, by chance, all but follow them.
        "accept": ["crossing-pitch"] * (len(armour) - 1),
        "operation": {"voltage_kv": kilovolts, "frequency_hz": one_of(50, 60), "current_a": 200},
        "conductor": {
            "material": one_of("copper", "aluminium"),
            "area_mm2": one_of(150, 300, 500, 800, 1200, 1800),
        },
        "insulation": [
            {"material": m, "thickness_mm": t} for m, t in zip(materials, walls, strict=True)
        ],
        **one_of({"sheath": lead}, {"screen": screen}, {"screen": screen, "sheath": foil}),
        "jacket": [{"material": one_of("pe", "semiconductor"), "thickness_mm": between(2, 3.5)}],
        "cores": {"lay_angle_deg": between(5, 9.5), "lay_direction": one_of("right", "left")},
        "armour": armour,
        "serving": [{"material": "pp-yarn", "thickness_mm": between(2, 3)} for _ in range(2)],
        "installation": {
            "kind": "buried",
            "ambient_c": 15,
            "depth_to_axis_m": between(1, 2),
            "soil_resistivity_k_m_per_w": 0.7,
        },
    }


def random_route(seed):
    random = np.random.default_rng(seed)
    soil = {
        "depth_to_axis_m": random.uniform(1, 4),
        "soil_resistivity_k_m_per_w": random.uniform(0.5, 1.5),
        "cable_count": int(random.integers(1, 4)),
        "spacing_m": random.uniform(1, 5),
    }
    duct = {"duct_inner_diameter_mm": 500, "duct_outer_diameter_mm": 560}
    sections = [
        {"kind": "buried", **soil},
        {"kind": "duct", **soil, **duct, "duct_fill": str(random.choice(["air", "water"]))},
        {"kind": "air", "sun_w_per_m2": random.uniform(0, 1000)},
        {"kind": "water"},
        {"kind": "given", "t4_k_m_per_w": random.uniform(0.1, 0.8)},
    ]
    chosen = [sections[at] for at in random.permutation(5)[: random.integers(2, 4)]]
    return [{"name": s["kind"], "ambient_c": random.uniform(5, 35), **s} for s in chosen]


def section_of(keys, diameter):
    """The surroundings that these keys give a cable of this diameter in mm."""
    route = {key: value for key, value in keys.items() if key.startswith("installation.")}
    small = {"conductor.diameter_mm": 5, "conductor.material": "copper"}
    small |= {"insulation.material": "xlpe", "insulation.thickness_mm": 5}
    small |= {"cores.lay_length_m": 0.5, "cores.lay_direction": "right", "armour.bedding_mm": 1}
    small |= {"armour.wire_diameter_mm": 2, "armour.cover_percent": 90, "armour.material": "steel"}
    small |= {"armour.lay_angle_deg": 15, "armour.lay_direction": "left"}
    small |= {"serving.material": "pe", "serving.outer_diameter_mm": diameter}
    small |= {"operation.frequency_hz": 50, "operation.voltage_kv": 10}
    return resolve(cable_of(small | route)).route[0].section


def restated(sheet, choose):
    """The same cable, with `choose` picking a key out of each set of alternatives.

    The arithmetic is done here, apart from the product's.
    """
    sheet = copy.deepcopy(sheet)

    def state(table, **alternatives):
        for name in alternatives:
            table.pop(name, None)
        if (name := choose(list(alternatives))) != "nothing":
            table[name] = float(alternatives[name])

    def cover(tables, under):
        for table in tables:
            wall = table["thickness_mm"]
            under += 2 * wall
            state(table, thickness_mm=wall, outer_diameter_mm=under)
        return under

    def lay(table, diameter):
        angle = table["lay_angle_deg"]
        length = 1e-3 * np.pi * diameter / np.tan(np.radians(angle))
        state(table, lay_angle_deg=angle, lay_length_m=length)
        return np.cos(np.radians(angle))

    kilovolts = sheet["operation"]["voltage_kv"]
    pair = f"{kilovolts / 3**0.5:.0f}/{kilovolts}"
    sheet["operation"]["voltage_kv"] = choose([kilovolts, pair, f"{pair} ({1.1 * kilovolts:.1f})"])
    size = np.sqrt(sheet["conductor"]["area_mm2"] / 0.9 / np.pi) * 2
    state(sheet["conductor"], nothing=0, diameter_mm=size)
    size = cover(sheet["insulation"], size)
    if screen := sheet.get("screen"):
        wire, count = screen["wire_diameter_mm"], screen["wire_count"]
        size += 2 * wire
        lay(screen, size - wire)
        state(screen, wire_count=count, area_mm2=count * np.pi * wire**2 / 4)
        state(screen, nothing=0, outer_diameter_mm=size)
    if sheath := sheet.get("sheath"):
        wall = sheath["thickness_mm"]
        size += 2 * wall
        area = np.pi * (size - wall) * wall
        ohms = {"lead": 214, "aluminium": 28.4}[sheath["material"]] / area
        state(sheath, thickness_mm=wall, area_mm2=area, dc_resistance_ohm_per_km=ohms, nothing=0)
        if len(sheath) == 2 or choose([False, True]):
            sheath["outer_diameter_mm"] = size
    core = cover(sheet["jacket"], size)
    helix = core / np.sqrt(3)
    size = core + 2 * helix
    state(sheet["cores"], nothing=0, diameter_mm=core)
    state(sheet["cores"], nothing=0, helix_radius_mm=helix, laid_up_diameter_mm=size)
    lay(sheet["cores"], 2 * helix)
    for layer in sheet["armour"]:
        wire, bedding, percent = (
            layer[k] for k in ("wire_diameter_mm", "bedding_mm", "cover_percent")
        )
        mean = size + 2 * bedding + wire
        size = mean + wire
        diameters = {"inner_diameter_mm": mean - wire, "outer_diameter_mm": size}
        state(layer, bedding_mm=bedding, mean_diameter_mm=mean, **diameters)
        if choose([False, False, True]):
            state(layer, nothing=0, bedding_mm=bedding, mean_diameter_mm=mean)
            layer |= diameters
            del layer["wire_diameter_mm"]
        count = int(percent / 100 * np.pi * mean * lay(layer, mean) / wire)
        state(layer, cover_percent=percent, wire_count=count)
    size = cover(sheet["serving"], size)
    depth = sheet["installation"]["depth_to_axis_m"]
    state(sheet["installation"], depth_to_axis_m=depth, depth_to_top_m=depth - size / 2e3)
    return sheet


def isothermal_t2(interior):
    """T2 in a bore that is held at one temperature, just inside the wires."""
    zero, core = np.zeros(1), core_shells(interior)
    laid_up = interior.helix_radius + interior.core_radius
    bedding = Ring(laid_up, interior.bore_radius, interior.filler)
    held = Admittance(np.full(1, 1e15), zero)
    rise, _ = through_filler(interior, core, 0, [Shell(*bedding, zero)], held)
    return ((rise + radial_resistance(interior.jacket)) / 3 + radial_resistance([bedding])).item()
