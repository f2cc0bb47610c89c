"""Our results for those reference rows that need more than one call of the public functions."""

from unittest import mock

import numpy as np

import armourcalc
from armourcalc.cable.resolve import resolve
from armourcalc.catalogue import STUDIES
from armourcalc.models import MODELS
from armourcalc.physics.heat.buried import Soil
from armourcalc.physics.link import Line, Stretch, Supply
from armourcalc.physics.outside_field import TwistedField, net_current_fields
from armourcalc.studies.compute.transient import history_of
from armourcalc.studies.engine.solve import solve
from tests.support import (
    armour_model,
    cable_of,
    design_of,
    quiet_loss,
    quiet_rating,
    quietly,
    warnings_ignored,
)


def transient_errors(row, series):
    """Our conductor's temperature less the reference's, at each hour of a reference cable."""
    shape = [float(hour["per_unit"]) for hour in series]
    load = {"load.values": shape, "load.step_minutes": 60}
    cable = cable_of(row | load | {"load.peak_a": float(row["load.peak_a"]) * max(shape)})
    history = history_of(solve(resolve(cable), MODELS["refined"], [STUDIES["transient"]]))
    return history.temperatures[0] - [float(hour[row["case"]]) for hour in series]


def link_flow(row):
    one = {name: np.array([float(value)]) for name, value in row.items()}
    series = 1e-3 * (one["resistance_ohm_per_km"] + 1j * one["reactance_ohm_per_km"])
    shunt = 1e-9 * (one["conductance_us_per_km"] + 100j * np.pi * one["capacitance_uf_per_km"])
    voltage = 1e3 * one["voltage_kv"] * one.get("voltage_pu", 1)
    supply = Supply(voltage, one.get("power_factor", np.ones(1)))
    line = Line([Stretch(1e3 * one["length_km"], series, shunt, np.ones(1))], supply)
    sent, _ = line.sending(1e6 * one["power_mw"], one["reactor_share"])
    received = line.receiving(sent)
    return {
        "sending_voltage_kv": 1e-3 * np.sqrt(3) * sent.voltage,
        "sending_current_a": abs(sent.current),
        "receiving_current_a": abs(received.current),
        "link_loss_mw": one["power_mw"] - 1e-6 * received.power.real,
        "receiving_mvar": 1e-6 * received.power.imag,
    }


def reactor_errors(row):
    """The relative errors of a link with a reactor half-way, against a row of pandapower's."""
    one = {name: np.array([float(value)]) for name, value in row.items()}
    series = 1e-3 * (one["resistance_ohm_per_km"] + 1j * one["reactance_ohm_per_km"])
    shunt = 1e-9 * (one["conductance_us_per_km"] + 100j * np.pi * one["capacitance_uf_per_km"])
    first, *others = (one[f"{at}reactor_mvar"] / 220**2 for at in ("", "middle_", "end_"))
    halves = [Stretch(500 * one["length_km"], series, shunt, np.ones(1), each) for each in others]
    line = Line(halves, Supply(220e3 * one["voltage_pu"], np.ones(1), 1e6 * one["reactive_mvar"]))
    sent, _ = line.sending(1e6 * one["power_mw"], first / line.susceptance)
    (_, before), (after, end) = (line.profile(sent, at, np.array([0.0, 1.0])) for at in (0, 1))
    ours = {
        "sending_voltage_kv": 1e-3 * np.sqrt(3) * sent.voltage,
        "middle_voltage_kv": 1e-3 * np.sqrt(3) * abs(after.voltage),
        "sending_current_a": abs(sent.current),
        "current_before_a": abs(before.current),
        "current_after_a": abs(after.current),
        "receiving_current_a": abs(end.current),
        "receiving_mvar": 1e-6 * line.receiving(sent).power.imag,
    }
    return [(value / one[name] - 1).item() for name, value in ours.items()]


def season_errors(row, series):
    """Our conductor's temperature less the reference's at each step of a year, in K."""
    currents, temperatures = (
        np.array([float(step[f"{row['case']}:{name}"]) for step in series])
        for name in ("current_a", "conductor_c")
    )
    cable = cable_of(row | {"load.values": currents.tolist(), "accept": "low-t2"})
    return quietly("history", cable)["conductor_temperature_c"] - temperatures


def sediment_rise_per_watt(row):
    """In K for each W/m of one cable's heat, the dielectric loss included."""
    cable = cable_of(row | {"operation.current_a": 400})
    found, dielectric = quiet_loss(cable), quiet_rating(cable)["dielectric_loss_w_per_m"]
    return found["sediment_rise_k"] / (found["total_loss_w_per_m"] + dielectric)


def sediment_with_sources(row):
    """Our rise in K for a row of sediment_sources.csv, whose mesh has its second cable at -s."""
    found, dielectric = quiet_loss(cable_of(row)), quiet_rating(cable_of(row))
    heat = found["total_loss_w_per_m"] + dielectric["dielectric_loss_w_per_m"]
    mirrored = {k: -float(v) for k, v in row.items() if k.endswith("offset_m") and v}
    return resolve(cable_of(row | mirrored)).route[0].section.sediment_rise(np.full(1, heat)).item()


# The reference gives the rise over the rated cable, and not the highest across the route.
@mock.patch.object(Soil, "warmest_offset", np.zeros(1))
def sediment_errors(row, series):
    """Our sediment's rise less the reference's at each step, in percent of the reference's peak."""
    currents, rises = (
        np.array([float(step[f"{row['case']}:{name}"]) for step in series])
        for name in ("current_a", "rise_k")
    )
    load = {"load.values": currents.tolist(), "load.unit": "A", "load.step_minutes": 720}
    results = solve(resolve(cable_of(row | load)), MODELS["refined"], [STUDIES["transient"]])
    return 100 * (history_of(results).sediment - rises) / rises.max()


def outside_field(row):
    """Our values under the names of outside_field.csv."""
    cable, distance = cable_of(row), np.array([float(row["field.distance_m"])])
    with warnings_ignored():
        found = armourcalc.field(cable)
    design, current = design_of(cable), float(row["operation.current_a"])
    jacket, wet = TwistedField(design, armour_model("refined")).electric_fields(distance)
    sea = np.array([float(row["operation.sea_conductivity_s_per_m"])])
    net_b, net_e = net_current_fields(design, sea, distance)
    return {
        "b_max_ut": found["twisted_field_ut"],
        "e_jacket_max_uv_per_m": 1e6 * current * jacket.item(),
        "e_wet_max_uv_per_m": 1e6 * current * wet.item(),
        "net_b_ut_per_a": 1e6 * net_b.item(),
        "net_e_uv_per_m_per_a": 1e6 * net_e.item(),
        "fibre_v_per_km": found.get("fibre_voltage_v_per_km"),
    }
