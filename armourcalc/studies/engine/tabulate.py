"""A solved batch of designs as named result columns."""

from collections.abc import Iterable, Sequence

import numpy as np

from armourcalc.cable.resolved import Resolved
from armourcalc.catalogue.losses import ERROR_ESTIMATE
from armourcalc.catalogue.rating import RATED, RATING_A, SURFACE, TEMPERATURES
from armourcalc.columns import of_layer
from armourcalc.numerics.arrays import Array, required
from armourcalc.physics.armour.interface import ArmourModel
from armourcalc.physics.armour.wire_row import effective_permeability, rotated_tensor, wire_row
from armourcalc.physics.design import Design, Layer
from armourcalc.physics.heat.steady import Heat, SteadyState
from armourcalc.physics.losses import losses
from armourcalc.physics.operating_point import Solved
from armourcalc.text import shown

Columns = dict[str, Array]


def of_one_layer(columns: Columns, number: int, layer_count: int) -> Columns:
    """Put the layer's number in each column's name, unless it is the only layer."""
    return {of_layer(k, number): v for k, v in columns.items()} if layer_count > 1 else columns


def along_route(resolved: Resolved, per_metre: Iterable[Array]) -> Array:
    """The sum of each section's value for a metre times its length, in a route with lengths."""
    pairs = zip(per_metre, required(resolved.link).lengths, strict=True)
    return sum((value * length for value, length in pairs), np.zeros(1))


def mean_by_length(resolved: Resolved, sections: Sequence[Columns]) -> Columns:
    """The mean along a route with lengths, of each column that all its sections have."""
    length = sum(required(resolved.link).lengths)
    return {
        name: along_route(resolved, (section[name] for section in sections)) / length
        for name in sections[0]
        if all(name in section for section in sections)
    }


def loss_columns(solved: Solved) -> Columns:
    """Powers in W/m at the design's current, and the impedance per km."""
    design, loss, _ = solved
    current = required(design.current)
    squared = current**2
    total = None
    if loss.conductor is not None and loss.sheath is not None:
        total = loss.conductor + loss.sheath + loss.armour
    per_ampere: dict[str, tuple[Array | None, Array | float]] = {
        "armour_loss_w_per_m": (loss.armour, squared),
        "armour_reactive_var_per_m": (loss.armour_reactive, squared),
        "conductor_loss_w_per_m": (loss.conductor, squared),
        "sheath_loss_w_per_m": (loss.sheath, squared),
        "total_loss_w_per_m": (total, squared),
        "sheath_current_a": (loss.sheath_current, current),
        "resistance_ohm_per_km": (loss.resistance, 1e3),
        "reactance_ohm_per_km": (loss.reactance, 1e3),
        "inductance_mh_per_km": (loss.reactance, 1e6 / design.omega),
    }
    columns = {name: v * scale for name, (v, scale) in per_ampere.items() if v is not None}
    count = len(design.layers)
    for number, layer_loss in enumerate(loss.layers if count > 1 else (), 1):
        columns[of_layer("armour_loss_w_per_m", number)] = layer_loss * squared
    highest = np.zeros(1)
    for flux in loss.flux_density.values():
        columns["armour_flux_density_t"] = highest = np.maximum(highest, flux * current)
    for index, flux in loss.flux_density.items():
        permeability = required(design.layers[index].permeability)
        steel = {
            "armour_flux_density_t": flux * current,
            "armour_permeability_real": permeability.real,
            "armour_permeability_imag": permeability.imag,
        }
        columns |= of_one_layer(steel, index + 1, count)
    return columns


def mesh_columns(solved: Solved, coarser: ArmourModel) -> Columns:
    """The split of a resolved loss, and its error.

    The error is half the change from a mesh 1.5 times coarser, about twice what fourth-order
    convergence implies, plus all of the loss that the volume integrals do not account for. That is
    the weak harmonics' share, which is split like the rest.
    """
    design, loss, _ = solved
    eddy, hysteresis = loss.dissipation
    change = np.abs(losses(design, coarser).armour - loss.armour)
    resolved = eddy + hysteresis
    share = loss.armour * required(design.current) ** 2 / np.where(resolved > 0, resolved, np.inf)
    error = change / 2 + np.abs(loss.armour - resolved)
    return {
        "armour_eddy_loss_w_per_m": eddy * share,
        "armour_hysteresis_loss_w_per_m": hysteresis * share,
        ERROR_ESTIMATE: 100 * error / np.where(resolved > 0, resolved, np.inf),
    }


def factor_columns(solved: Solved, armour: ArmourModel | None) -> Columns:
    """λ1 and λ2 over 3 R_ac I², with the stated R_ac if there is one."""
    design, loss, _ = solved
    resistance = design.stated_resistance
    if resistance is None:
        resistance = required(loss.conductor) / 3
    columns = {
        "lambda2": loss.armour / (3 * resistance),
        "ac_resistance_ohm_per_km": 1e3 * resistance,
    }
    if design.cores.shielded:
        columns["lambda1"] = required(loss.sheath) / (3 * resistance)
    if armour and armour.magnetic_approximation:
        approximate = losses(design, armour.magnetic_approximation).armour
        columns["lambda2_magnetic"] = approximate / (3 * resistance)
    return columns


def tube_columns(design: Design, layer: Layer, multipoles: int | None) -> tuple[Columns, Array]:
    """The columns of a layer's tube, and the designs in which its multipoles converged."""
    row = wire_row(layer, design.omega, multipoles)
    tensor = rotated_tensor(row, layer.lay_angle)
    effective = effective_permeability(tensor, layer.radius, design.cores.wavenumber)
    columns: Columns = {}
    parts = {"mu_along": row.mu_along, "mu_across": row.mu_across}
    parts |= {f"mu_{name}": mu for name, mu in tensor._asdict().items()}
    parts["mu_effective"] = effective
    for name, mu in parts.items():
        columns |= {f"{name}_real": mu.real, f"{name}_imag": mu.imag}
    columns["tube_thickness_mm"] = 1e3 * layer.tube_thickness
    columns["lay_angle_deg"] = np.degrees(layer.lay_angle)
    columns["wire_gap_mm"] = 1e3 * (layer.spacing - 2 * layer.wire_radius)
    columns["relative_spacing"] = 1 / layer.cover
    return columns, row.converged


def found_temperatures(design: Design) -> list[str]:
    """The columns of the temperatures that the file does not state."""
    cores = design.cores
    groups = ((cores.conductor,), (cores.screen, cores.sheath), design.layers)
    unstated = (any(part and part.metal.temperature is None for part in parts) for parts in groups)
    return [
        *(name for name, is_found in zip(TEMPERATURES, unstated, strict=True) if is_found),
        SURFACE,
    ]


def temperature_columns(design: Design, heat: Heat) -> Columns:
    """The temperatures of the metals that the cable has and of its surface, in °C."""
    temperatures = (heat.conductor, heat.sheath, heat.armour, heat.surface)
    columns = dict(zip((*TEMPERATURES, SURFACE), temperatures, strict=True))
    if not design.cores.shielded:
        del columns["sheath_temperature_c"]
    return columns


def rating_columns(state: SteadyState) -> Columns:
    """The current in A, and the thermal circuit that it comes from."""
    design, circuit = state.solved.design, state.circuit
    return {
        RATING_A: required(design.current),
        **{RATED + k: v for k, v in temperature_columns(design, state.heat).items()},
        "t1_k_m_per_w": circuit.t1,
        "t2_k_m_per_w": circuit.t2,
        "t3_k_m_per_w": circuit.t3,
        "t4_k_m_per_w": state.heat.t4,
        "dielectric_loss_w_per_m": circuit.dielectric_loss,
    }


def unknown_columns(resolved: Resolved) -> Columns:
    """What one design takes each unknown as, by its key, with a permeability as text."""
    values = {key: resolved.unknowns[key].value for key in resolved.cable.unknowns}
    return {
        key: np.array([shown(value.item())]) if value.dtype.kind == "c" else value
        for key, value in values.items()
    }
