"""The true range of each result of a project, found without any of the product's judging.

Each section becomes a file of its own, with its cable, sleeve and berm written out. The unknowns
are typed in, over a grid with every corner. The currents of a power come from a plain two-port.
"""

import cmath
import math
import re
from copy import deepcopy
from functools import lru_cache
from itertools import product

import tomli_w

import armourcalc
from tests.support import FILLER, warnings_ignored

# The columns on which limits are put, by the command that gives them for one section.
OF_A_PLACE = {
    "loss": "armour_loss_w_per_m total_loss_w_per_m resistance_ohm_per_km reactance_ohm_per_km "
    "sediment_rise_k armour_flux_density_t",
    "heat": "conductor_temperature_c surface_temperature_c",
    "lambda2": "lambda1 lambda2 iec_lambda2",
    "rating": "t2_k_m_per_w t4_k_m_per_w heat_source_rise_k sheath_short_circuit_ka",
    "impedance": "zero_resistance_ohm_per_km capacitance_uf_per_km cold_resistance_ohm_per_km",
    "field": "magnetic_field_ut fibre_voltage_v_per_km electric_field_uv_per_m",
    "permeability": "wire_gap_mm",
    "describe": "outer_diameter_mm conductor_mass_kg_per_m armour_area_mm2 armour.wire_count",
}
OF_THE_LINE = {
    "rating": "rating_a",
    "loss": "mean_armour_loss_w_per_m mean_resistance_ohm_per_km",
    "link": "rating_mw link_loss_mw",
    "transient": "highest_temperature_c highest_sediment_rise_k energy_loss_mwh_per_year "
    "overload_temperature_c overload_rating_a overload_rating_mw",
    "cost": "total_cost cable_cost",
}
EMERGENCY = "overload_temperature_c"
_STEELS = ["100", "100-60j", "600", "600-360j"]
_OF_ONE_METAL = ("relative_permeability", "permeability_curve", "dc_resistance_ohm_per_km")


def cable_of(tables, changes=None):
    return armourcalc.loads(tomli_w.dumps(tables), changes)


def _result(command, tables):
    tables = deepcopy(tables)
    model = tables.pop("model", "refined")
    if command == "heat":  # the temperatures that `loss` finds when none is stated
        for metal in (tables["conductor"], tables["sheath"], *tables["armour"]):
            metal.pop("temperature_c", None)
    return _of_text(command.replace("heat", "loss"), tomli_w.dumps(tables), model)


@lru_cache(maxsize=1000)  # a load case often leaves a section's own file as it is
def _of_text(command, text, model):
    return getattr(armourcalc, command)(armourcalc.loads(text), model=model)


def grid(tables):
    """Values for the unknowns, by key: every corner of their ranges, and some points between."""
    cable, choices = cable_of(tables), {}
    for key in [*cable.unknowns, *[FILLER] * bool(cable.unknowns)]:
        if key.endswith("permeability"):
            choices[key] = _STEELS + ["245-147j"] * (len(cable.unknowns) == 1)
        elif key.endswith("direction"):
            choices[key] = ["left", "right"]
        elif key.endswith("resistivity_k_m_per_w"):
            choices[key] = [3.5, 10]
        else:
            ends = armourcalc.bounds(cable, columns=key.replace("length_m", "angle_deg"))
            shortest, longest = sorted(end[key] for end in ends)
            choices[key] = [shortest * (longest / shortest) ** (step / 6) for step in range(7)]
    return [dict(zip(choices, values, strict=True)) for values in product(*choices.values())]


def cases_of(tables):
    """Each load case by its name, as a file of its own."""
    normal = {name: table for name, table in tables.items() if name != "case"}
    return {"normal": normal} | {
        case["name"]: with_keys(
            normal, {k: v for k, v in case.items() if k != "name" and not k.startswith("limits.")}
        )
        for case in tables.get("case", [])
    }


def is_too_hot(tables, design):
    """Whether one design takes its conductor past its own limit."""
    column = "highest_temperature_c" if "load" in tables else "conductor_temperature_c"
    try:
        found = values_of(tables, design, [column, *[EMERGENCY] * ("overload" in tables)])
    except armourcalc.CableError as error:
        assert error.faults[0].code in ("no-steady-state", "cannot-pass"), error  # noqa: PT017
        return True
    limit = tables.get("thermal", {}).get("max_conductor_c", 90)
    limits = {column: limit, EMERGENCY: tables.get("overload", {}).get("max_conductor_c", limit)}
    return any(value > limits[name] for name, pairs in found.items() for value, _ in pairs)


def values_of(tables, design, columns):
    """Every value of these columns in one design, as pairs of the value and its section."""
    tables, values = with_keys(tables, design), {name: [] for name in columns}
    load, stated = tables.get("load"), tables["operation"]
    if load and not {"peak_a", "peak_mw"} & set(load):
        load |= (
            {"peak_mw": stated["power_mw"]}
            if "power_mw" in stated
            else {"peak_a": stated["current_a"]}
        )
    with warnings_ignored():
        for command, names in OF_THE_LINE.items():
            if wanted := set(names.split()) & set(columns):
                record = _result(command, tables)
                for name in wanted & set(record):
                    values[name].append((record[name], None))
        currents = zip(_currents(tables), _peak_currents(tables), strict=True)
        for section, (current, peak) in zip(tables["installation"], currents, strict=True):
            for command, names in OF_A_PLACE.items():
                alone = _alone(tables, section, max(current, peak * (command == "field")))
                for name, value in _place_values(alone, command, set(names.split()) & set(columns)):
                    values[name].append((value, section["name"]))
    return values


def _place_values(tables, command, names):
    if command == "field" and tables["installation"][0]["kind"] == "air":  # which has no seabed
        tables, names = tables | {"field": {"distance_m": 2}}, names & {"fibre_voltage_v_per_km"}
    records = _result(command, tables) if names else []
    for record in records if isinstance(records, list) else [records]:
        for name in names:
            pattern = re.sub(r"^armour([._])", r"armour\1\\d\1", name)
            layers = [key for key in record if re.fullmatch(pattern, key)]
            whole = [name] if name in record else []
            for key in whole if name == "armour_loss_w_per_m" else layers or whole:
                yield name, record[key]


def with_keys(tables, changes):
    """The tables with these dotted keys typed in."""
    tables = deepcopy(tables)
    for key, value in changes.items():
        *path, name = key.split(".")
        table = tables
        while path:
            part = path.pop(0)
            table = table.setdefault(part, {})
            if isinstance(table, list):
                table = table[int(path.pop(0)) - 1 if path and path[0].isdecimal() else 0]
            elif part == "armour" and not path:  # of a variant, which numbers its one layer too
                table = table.setdefault("1", {})
        table[name] = value
        table.pop("reactive_mvar" if name == "power_factor" else "", None)
    return tables


def _alone(tables, section, current):
    """One section as a file of its own."""
    alone = {
        name: deepcopy(table)
        for name, table in tables.items()
        if name not in ("load", "overload", "cost", "limits")
    }
    alone["installation"] = [section := dict(section)]
    alone["operation"].pop("power_mw", None)
    alone["operation"]["current_a"] = current
    for name in ("soil_layer", "heat_source", "variant"):
        here = [table for table in alone.pop(name, []) if section["name"] in table["sections"]]
        alone |= {name: here} if here else {}
    for variant in alone.pop("variant", []):
        for name in ("conductor", "sheath"):
            _change(alone[name], variant.get(name, {}))
        for number, changes in variant.get("armour", {}).items():
            _change(alone["armour"][int(number) - 1], changes)
        alone["serving"] += variant.get("serving", {}).values()
    if "sleeve_thickness_mm" in section:
        sleeve = {"thickness_mm": section.pop("sleeve_thickness_mm")}
        sleeve["thermal_resistivity_k_m_per_w"] = section.pop("sleeve_resistivity_k_m_per_w")
        alone["serving"].append(sleeve)
    if height := section.pop("berm_height_m", 0):
        berm = {"thickness_m": height}
        berm["resistivity_k_m_per_w"] = section.pop("berm_resistivity_k_m_per_w")
        alone["soil_layer"] = [berm, *alone.get("soil_layer", [])]
        for table in (section, *alone.get("heat_source", [])):
            for key in {"depth_to_axis_m", "depth_m", "backfill_top_m", "backfill_bottom_m"} & {
                *table
            }:
                table[key] += height
    return alone


def _change(table, changes):
    """Another metal or another size does not keep the values that were stated for the first."""
    if any(changes.get(key, table.get(key)) != table.get(key) for key in ("material", "area_mm2")):
        for key in _OF_ONE_METAL:
            table.pop(key, None)
    if "relative_permeability" in changes:
        table.pop("permeability_curve", None)
    table |= changes


def _peak_currents(tables):
    load, operation = tables.get("load", {}), tables["operation"]
    if "peak_mw" in load:
        return _currents(tables | {"operation": operation | {"power_mw": load["peak_mw"]}})
    return [load.get("peak_a", 0)] * len(tables["installation"])


def _currents(tables):
    """Each section's current: the higher of the stated one and that which the power gives."""
    operation, sections = tables["operation"], tables["installation"]
    if "power_mw" not in operation:
        return [operation["current_a"]] * len(sections)
    held, stretches = 1e3 * operation["voltage_kv"] * operation.get("voltage_pu", 1), []
    for section in sections:
        rated = _result("rating", _alone(tables, section, 1))
        ours = _result("rating", _alone(tables, section, 1) | {"model": "refined"})  # IEC has no X
        series = complex(rated["resistance_ohm_per_km"], ours["reactance_ohm_per_km"])
        susceptance = 2e-6 * math.pi * operation["frequency_hz"] * rated["capacitance_uf_per_km"]
        shunt = complex(1e3 * rated["dielectric_loss_w_per_m"] / held**2, susceptance)
        stretches.append((series, shunt, section["length_km"]))
    per_mvar = 1j / operation["voltage_kv"] ** 2
    charging = sum(shunt.imag * length for _, shunt, length in stretches)
    reactor = 1j * operation.get("reactor_share", 0) * charging
    reactor += per_mvar * operation.get("reactor_mvar", 0)
    power, sending = 1e6 * operation["power_mw"] / 3, held / math.sqrt(3)
    factor = operation.get("power_factor", 1)
    power *= cmath.exp(-1j * math.copysign(math.acos(abs(factor)), factor)) / abs(factor)
    power -= 1e6j * operation.get("reactive_mvar", 0) / 3
    for _ in range(60):
        voltage, current, highest = sending, power / sending + reactor * sending, []
        for (series, shunt, length), section in zip(stretches, sections, strict=True):
            angle, surge = cmath.sqrt(series * shunt) * length / 2, cmath.sqrt(series / shunt)
            highest.append(abs(current))
            for _ in range(2):
                voltage, current = (
                    voltage * cmath.cosh(angle) - current * surge * cmath.sinh(angle),
                    current * cmath.cosh(angle) - voltage / surge * cmath.sinh(angle),
                )
                highest[-1] = max(highest[-1], abs(current))
            current += per_mvar * section.get("reactor_mvar", 0) * voltage
        sending *= held / math.sqrt(3) / abs(voltage)
    return [max(current, operation.get("current_a", 0)) for current in highest]
