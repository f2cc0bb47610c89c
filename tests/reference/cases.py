"""Our results for the reference rows of the link and of the course in time."""

import numpy as np

from armourcalc.cable.resolve import resolve
from armourcalc.catalogue import STUDIES
from armourcalc.models import MODELS
from armourcalc.physics.link import Line, Stretch
from armourcalc.studies.cable.solve import solve
from armourcalc.studies.compute.transient import history_of
from tests.support import cable_of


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
    line = Line(
        [Stretch(1e3 * one["length_km"], series, shunt, np.ones(1))], 1e3 * one["voltage_kv"]
    )
    sent, _ = line.sending(1e6 * one["power_mw"], one["reactor_share"])
    received = line.receiving(sent)
    return {
        "sending_voltage_kv": 1e-3 * np.sqrt(3) * sent.voltage,
        "sending_current_a": abs(sent.current),
        "receiving_current_a": abs(received.current),
        "link_loss_mw": one["power_mw"] - 1e-6 * received.power.real,
        "receiving_mvar": 1e-6 * received.power.imag,
    }
