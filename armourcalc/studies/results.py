"""A batch of designs and one model in, named result columns out."""

from collections.abc import Collection
from functools import partial
from typing import NamedTuple

import numpy as np

from armourcalc.cable.cable import Cable
from armourcalc.cable.findings import Finding
from armourcalc.columns import ERROR_ESTIMATE, TENSOR_PARTS, Study, of_layer
from armourcalc.models import DEFAULT, IEC
from armourcalc.physics.armour import armour_model, formula
from armourcalc.physics.design import Array, Design, Layer, Thermal
from armourcalc.physics.iec import iec_losses
from armourcalc.physics.losses import losses
from armourcalc.physics.operating_point import Solved, at_operating_point
from armourcalc.physics.thermal import rating
from armourcalc.physics.wire_row import effective_permeability, rotated_tensor, wire_row
from armourcalc.studies import cautions

Columns = dict[str, Array]


class Results(NamedTuple):
    columns: Columns
    at_rating: Columns  # the losses and factors again, at the rated current
    cautions: list[Finding]


def results(
    cable: Cable,
    design: Design,
    model: str,
    studies: Collection[Study],
    multipoles: int | None = None,
) -> Results:
    """The columns of these studies at the file's current and temperatures, and the rating's own."""
    columns: Columns = {}
    at_rating: Columns = {}
    doubts: list[Finding] = []
    powers = Study.LOSS in studies or Study.LAMBDA2 in studies
    layers = design.layers
    if powers or (Study.PERMEABILITY in studies and any(layer.curve for layer in layers)):
        solved = solve(design, model)
        columns, doubts = _powers(cable, solved, model, studies)
        layers = solved.design.layers
    if Study.PERMEABILITY in studies:
        order = multipoles or armour_model(model).multipoles
        for number, (table, layer) in enumerate(zip(cable.layers, layers, strict=True), 1):
            tube, converged = _permeability_columns(design, layer, order)
            columns |= _numbered(tube, number, len(layers))
            doubts.append(cautions.multipoles_cut_short(table, converged))
    if Study.RATING in studies and design.thermal:
        rated, solved = _rating(design, design.thermal, model)
        both = (Study.LOSS, Study.LAMBDA2)
        at_rating, more = _powers(cable, solved, model, both, "at the rating ")
        columns |= rated
        doubts += [*cautions.about_rating(cable, design), *more]
    return Results(columns, at_rating, doubts)


def solve(design: Design, model: str) -> Solved:
    if model == IEC:
        return Solved(design, iec_losses(design))
    return at_operating_point(design, armour_model(model))


def _powers(
    cable: Cable, solved: Solved, model: str, studies: Collection[Study], occasion: str = ""
) -> tuple[Columns, list[Finding]]:
    """Whichever of the losses and the loss factors are asked for, and the doubts about them."""
    loss = _loss_columns(solved)
    doubts = list(cautions.about_solution(cable, solved, model, occasion))
    if solved.losses.dissipation:
        loss |= _resolved_columns(solved, model)
        doubts.append(cautions.coarse_mesh(loss[ERROR_ESTIMATE], occasion))
    if model != IEC and armour_model(model).multipoles:  # the paper's models, which cut them short
        default = solve(solved.design, DEFAULT).losses.armour
        doubts.append(cautions.strays(model, solved.losses.armour, default, occasion))
    factors = _factor_columns(solved, model) if Study.LAMBDA2 in studies else {}
    return (loss if Study.LOSS in studies else {}) | factors, doubts


def _numbered(columns: Columns, number: int, layer_count: int) -> Columns:
    return {of_layer(k, number): v for k, v in columns.items()} if layer_count > 1 else columns


def _loss_columns(solved: Solved) -> Columns:
    design, loss = solved
    squared = design.current**2
    total = None
    if loss.conductor is not None and loss.sheath is not None:
        total = loss.conductor + loss.sheath + loss.armour
    per_ampere: dict[str, tuple[Array | None, Array | float]] = {
        "armour_loss_w_per_m": (loss.armour, squared),
        "armour_reactive_var_per_m": (loss.armour_reactive, squared),
        "conductor_loss_w_per_m": (loss.conductor, squared),
        "sheath_loss_w_per_m": (loss.sheath, squared),
        "total_loss_w_per_m": (total, squared),
        "sheath_current_a": (loss.sheath_current, design.current),
        "resistance_ohm_per_km": (loss.resistance, 1e3),
        "reactance_ohm_per_km": (loss.reactance, 1e3),
    }
    columns = {name: v * scale for name, (v, scale) in per_ampere.items() if v is not None}
    count = len(design.layers)
    for number, layer_loss in enumerate(loss.layers if count > 1 else (), 1):
        columns[of_layer("armour_loss_w_per_m", number)] = layer_loss * squared
    highest = np.zeros(1)
    for flux in loss.flux_density.values():
        columns["armour_flux_density_t"] = highest = np.maximum(highest, flux * design.current)
    for index, flux in loss.flux_density.items():
        steel = {
            "armour_flux_density_t": flux * design.current,
            "armour_permeability_real": design.layers[index].permeability.real,
            "armour_permeability_imag": design.layers[index].permeability.imag,
        }
        columns |= _numbered(steel, index + 1, count)
    return columns


def _resolved_columns(solved: Solved, model: str) -> Columns:
    """The split of the loss, and its error.

    The error is half the change from a mesh 1.5 times coarser, about twice what fourth-order
    convergence implies, plus all of the loss that the volume integrals do not account for. That is
    the weak harmonics' share, which is split like the rest.
    """
    design, loss = solved
    eddy, hysteresis = loss.dissipation
    coarser = armour_model(model).coarser
    change = np.abs(losses(design, coarser).armour - loss.armour) if coarser else 0
    resolved = eddy + hysteresis
    share = loss.armour * design.current**2 / np.where(resolved > 0, resolved, np.inf)
    error = change / 2 + np.abs(loss.armour - resolved)
    return {
        "armour_eddy_loss_w_per_m": eddy * share,
        "armour_hysteresis_loss_w_per_m": hysteresis * share,
        ERROR_ESTIMATE: 100 * error / np.where(resolved > 0, resolved, np.inf),
    }


def _factor_columns(solved: Solved, model: str) -> Columns:
    design, loss = solved
    resistance = design.stated_resistance
    if resistance is None:
        if loss.conductor is None:
            return {}
        resistance = loss.conductor / 3
    columns = {
        "lambda2": loss.armour / (3 * resistance),
        "ac_resistance_ohm_per_km": 1e3 * resistance,
    }
    if design.cores.sheath and loss.sheath is not None:
        columns["lambda1"] = loss.sheath / (3 * resistance)
    if model != IEC and armour_model(model) is formula.MODEL:
        approximate = losses(design, formula.MAGNETIC_APPROXIMATION).armour
        columns["lambda2_magnetic"] = approximate / (3 * resistance)
    return columns


def _permeability_columns(
    design: Design, layer: Layer, multipoles: int | None
) -> tuple[Columns, Array]:
    row = wire_row(layer, design.omega, multipoles)
    tensor = rotated_tensor(row, layer.lay_angle)
    effective = effective_permeability(tensor, layer.radius, design.cores.wavenumber)
    columns: Columns = {}
    for name, mu in zip(
        TENSOR_PARTS, (row.mu_along, row.mu_across, *tensor, effective), strict=True
    ):
        columns |= {f"{name}_real": mu.real, f"{name}_imag": mu.imag}
    columns["tube_thickness_mm"] = 1e3 * layer.tube_thickness
    columns["lay_angle_deg"] = np.degrees(layer.lay_angle)
    columns["wire_gap_mm"] = 1e3 * (layer.spacing - 2 * layer.wire_radius)
    columns["relative_spacing"] = 1 / layer.cover
    return columns, row.converged


def _rating(design: Design, thermal: Thermal, model: str) -> tuple[Columns, Solved]:
    start = None
    if model != IEC and (cheap := armour_model(model).approximation):
        start, _ = rating(design, thermal, partial(at_operating_point, model=cheap))
    state, solved = rating(design, thermal, partial(solve, model=model), start)
    columns = {"rating_a": state.current, "conductor_temperature_c": thermal.max_conductor}
    if design.cores.sheath:
        columns["sheath_temperature_c"] = state.sheath_temperature
    columns["armour_temperature_c"] = state.armour_temperature
    return columns, solved
