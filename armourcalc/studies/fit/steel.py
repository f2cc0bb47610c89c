"""A steel's permeability curve from a test of one wire, or of a length of cable."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from armourcalc.cable.cable import Cable, unaccepted
from armourcalc.cable.resolve import certain_warnings, resolve, resolve_across_unknowns
from armourcalc.cable.resolved import Resolved
from armourcalc.cable.value_types import HIGHEST_PERMEABILITY
from armourcalc.catalogue.needs import Need
from armourcalc.catalogue.rating import TEMPERATURES
from armourcalc.codes import Code
from armourcalc.files.cable.write import CURRENT, FREQUENCY, temperature_keys, with_steel
from armourcalc.front_end import option
from armourcalc.models import Model
from armourcalc.numerics.arrays import Array, chunks, required
from armourcalc.numerics.inversion import invert, trial_steels
from armourcalc.physics.armour.wire_row import apparent_permeability
from armourcalc.physics.design import MU0, Design, Metal
from armourcalc.physics.operating_point import Solved, Solver, at_operating_point
from armourcalc.physics.solvers import solver_in
from armourcalc.problems import Problem, errors_in, input_error, raise_any
from armourcalc.studies.engine.evaluate import Record
from armourcalc.studies.engine.model_warnings import solution_problems
from armourcalc.studies.engine.requirements import missing_extra, model_errors, unknown_errors
from armourcalc.studies.engine.tabulate import Columns
from armourcalc.studies.fit.measurements import BARE, CABLE_TEST, WIRE_TEST, Measurements
from armourcalc.text import shown

MEASURING_ERROR = 0.005  # of R, and of X

_EXPLAINED = 1e-4  # of a measured value: what its last digit may leave unexplained
_INSENSITIVE_PERCENT = 50.0
_HIGHEST_FLUX_DENSITY = 3.0
_SAME_FLUX_DENSITY = 1e-6
_CORRECTIONS = 3  # of a fast model by a costly one
_TRIALS_AT_ONCE = 4000
_METALS = (("conductor",), ("screen", "sheath"), ("armour",))


class Fit(NamedTuple):
    """The steels that explain the measurements, by rising flux density."""

    resolved: Resolved  # the cable with the curve
    layer: int
    model: Model
    data: Measurements
    columns: Columns
    warnings: list[Problem]

    @property
    def cable(self) -> Cable:
        """The file's cable, with the fitted steel."""
        return self.resolved.cable

    @property
    def records(self) -> list[Record]:
        """A record for each measurement."""
        rows = zip(*(column.tolist() for column in self.columns.values()), strict=True)
        return [dict(zip(self.columns, row, strict=True)) for row in rows]


def fit(cable: Cable, data: Measurements, model: Model, layer: int | None) -> Fit:
    """Find the steel. `layer` counts from 1, and may be left out if there is only one."""
    count = len(cable.layers)
    if (layer is None and count > 1) or not 1 <= (1 if layer is None else layer) <= count:
        message = (
            f"the armour has {count} layer(s). Say which to fit, as in {option('layer', count)}."
        )
        raise input_error(cable.source, message, code=Code.MISSING)
    index = (layer or 1) - 1
    # Any curve will do to read the cable with: it has the flux density reported.
    blank = with_steel(cable, index, np.array([0, _HIGHEST_FLUX_DENSITY]), np.full(2, 300 - 100j))
    resolved = resolve(blank, _conditions(blank, data))
    warnings = unaccepted(cable, _unused_column_warnings(resolved, data))
    if data.of_a_wire:
        columns = _fit_wire(resolved, index, data)
    else:
        columns, more = _fit_cable(resolved, index, data, model)
        warnings += more
    flux, permeability = columns["flux_density_t"], columns["real"] - 1j * columns["loss"]
    raise_any(
        Problem(
            data.source, place, f"implies {value:.3g} T, which no steel carries. Check the units."
        )
        for place, value in zip(data.places, flux, strict=True)
        if value > _HIGHEST_FLUX_DENSITY
    )
    order = np.argsort(flux, kind="stable")
    fitted = with_steel(cable, index, *_merge_repeats(flux[order], permeability[order]))
    certain = certain_warnings(resolve_across_unknowns(fitted).problems)
    data = Measurements(
        data.source, [data.places[index] for index in order], _in_order(data.columns, order)
    )
    return Fit(
        resolve(fitted), index, model, data, _in_order(columns, order), [*certain, *warnings]
    )


def _unused_column_warnings(resolved: Resolved, data: Measurements) -> Iterator[Problem]:
    """Warn of a column that is skipped, or refuse it if it would have changed the fit."""
    design, keys = resolved.design, temperature_keys(resolved.cable, sum(_METALS, ()))
    keys = [key for key in keys if key.startswith("armour") or not data.of_a_wire]
    used = {
        "frequency_hz": [design.frequency],
        "temperature_c": [resolved.origins[key].value for key in keys if key in resolved.origins],
    }
    for heading, meant, values in data.unused:
        fix = f"Name it {meant}, or remove it."
        if not all(np.allclose(values, given, rtol=1e-6) for given in used.get(meant, ())):
            message = f"the column {shown(heading)} would be passed over. {fix}"
            raise input_error(data.source, message, code=Code.UNKNOWN_NAME)
        message = f"the column {shown(heading)} is passed over. {fix}"
        yield Problem(data.source, "", message, code=Code.UNUSED_COLUMN)


def _in_order(columns: Columns, order: Array) -> Columns:
    return {name: values[order] for name, values in columns.items()}


def _conditions(cable: Cable, data: Measurements) -> dict[str, Array]:
    """The keys that the test sets."""
    columns = {FREQUENCY: data.columns.get("frequency_hz"), CURRENT: data.columns.get("current_a")}
    usual = data.columns.get("temperature_c", np.full(1, 20.0) if data.of_a_wire else None)
    for name, tables in zip(TEMPERATURES, _METALS, strict=True):
        columns |= dict.fromkeys(temperature_keys(cable, tables), data.columns.get(name, usual))
    given = {key: values for key, values in columns.items() if values is not None}
    return {key: v[:1] if (v == v[0]).all() else v for key, v in given.items()}


def _fit_wire(resolved: Resolved, index: int, data: Measurements) -> Columns:
    field, real, loss = (data.columns[name] for name in WIRE_TEST)
    layer, measured = resolved.design.layers[index], real - 1j * loss

    def apparent(mu: Array) -> Array:
        return apparent_permeability(replace(layer, permeability=mu), resolved.design.omega)

    start, _ = _nearest_trial(apparent, measured)
    mu, modelled, _ = invert(apparent, measured, start, HIGHEST_PERMEABILITY)
    least = -apparent(mu.real + 0j).imag
    raise_any(
        Problem(
            data.source,
            data.places[index],
            f"no steel explains {real[index]:.6g}-{loss[index]:.6g}j in this wire. The nearest is "
            f"{modelled[index].real:.4g}{modelled[index].imag:+.4g}j, and eddy currents alone "
            f"would give a loss part of {least[index]:.4g}. Check the wire's diameter and metal, "
            "the frequency, and that these are apparent values.",
        )
        for index in np.flatnonzero(np.abs(modelled / measured - 1) > _EXPLAINED)
    )
    return _steel_columns(MU0 * np.abs(measured) * field, mu)


def _fit_cable(
    resolved: Resolved, index: int, data: Measurements, model: Model
) -> tuple[Columns, list[Problem]]:
    _check_cable_test(resolved, model)
    design, exact = resolved.design, solver_in(model.module)
    fast = solver_in((model.search_with or model).module)
    current, resistance, reactance = (data.columns[name] for name in CABLE_TEST)
    measured = resistance + 1j * reactance
    noise, offset = np.abs(measured) ** 2, np.zeros(1, complex)
    if BARE[0] in data.columns:
        bare = data.columns[BARE[0]] + 1j * data.columns[BARE[1]]
        noise, offset = noise + np.abs(bare) ** 2, bare - _impedance(_without_armour(design, fast))

    def solve(mu: Array, solver: Solver = fast) -> Solved:
        layers = list(design.layers)
        layers[index] = replace(layers[index], permeability=mu)
        return at_operating_point(replace(design, layers=tuple(layers)), solver, held=[index])

    def impedance(mu: Array) -> Array:
        return np.broadcast_to(_impedance(solve(mu)) + offset, (len(mu), len(measured)))

    start, reach = _nearest_trial(impedance, measured)
    inverted = invert(impedance, measured, start, HIGHEST_PERMEABILITY)
    for _ in range(_CORRECTIONS if model.search_with else 0):
        mu = inverted.permeability
        correction = _impedance(solve(mu, exact)) - _impedance(solve(mu))
        inverted = invert(impedance, measured - correction, mu, HIGHEST_PERMEABILITY)
        inverted = inverted._replace(modelled=inverted.modelled + correction)
    miss, real = inverted.modelled - measured, inverted.permeability.real
    missed = np.abs(miss) > _EXPLAINED * resistance
    # A steel without hysteresis is a real one, so noise may put a true measurement just past it.
    within_noise = np.hypot(miss.real / resistance, miss.imag / reactance) < 2 * MEASURING_ERROR
    lossless = (inverted.permeability.imag == 0) & (real > 1) & (real < HIGHEST_PERMEABILITY)
    raise_any(
        _out_of_reach(data, index, measured[index], reach[:, index], inverted.modelled[index])
        for index in np.flatnonzero(missed & ~(lossless & within_noise)).tolist()
    )

    solved = solve(inverted.permeability, exact)
    problems = [p.first() for p in solution_problems(resolved.base, solved, model, "")]
    raise_any(errors_in(problems))
    columns = _steel_columns(current * solved.losses.flux_density[index], inverted.permeability)
    percent = 100 * MEASURING_ERROR * np.sqrt(noise) / np.abs(inverted.slope)
    problems += unaccepted(resolved.cable, _insensitivity(data, percent, missed))
    return columns | {"uncertainty_percent": percent}, problems


def _insensitivity(data: Measurements, percent: Array, lossless: Array) -> Iterator[Problem]:
    if percent.max() > _INSENSITIVE_PERCENT:
        message = (
            f"this test cannot tell steels apart: {100 * MEASURING_ERROR:g} % in R and X moves the "
            f"permeability by up to {percent.max():.0f} %. Test a wire, or a contra-laid cable."
        )
        yield Problem(data.source, "", message, code=Code.INSENSITIVE_TEST)
    for index in np.flatnonzero(lossless).tolist():
        message = (
            "no steel gives exactly this, but one without hysteresis is within the measuring "
            "error, and is taken. The test cannot tell this loss part from zero. Measure again."
        )
        yield Problem(data.source, data.places[index], message, code=Code.INSENSITIVE_TEST)


def _check_cable_test(resolved: Resolved, model: Model) -> None:
    raise_any(missing_extra(model.option, *model.extra) if model.extra else ())
    if solver_in(model.module).armour is None:
        message = f"{model.name} does not depend on the permeability, so it cannot fit one."
        raise input_error(option("model"), message, code=Code.NOT_MODELLED)
    fix = "missing. Add it, or a temperature_c column to the data."
    raise_any(
        [
            *unknown_errors(resolved.cable, offer_worst_case=False),
            *resolved.lacking(Need.CONDUCTOR, Need.PERMEABILITY),
            *(replace(lack, message=fix) for lack in resolved.lacking(Need.TEMPERATURES)),
            *(error.of_design() for error in model_errors(resolved, [model], ())),
        ]
    )


def _impedance(solved: Solved) -> Array:
    """The impedance that these steels give, in Ω/km."""
    return np.asarray(
        1e3 * (required(solved.losses.resistance) + 1j * required(solved.losses.reactance))
    )


def _without_armour(design: Design, solver: Solver) -> Solved:
    air = Metal(np.zeros(1), np.zeros(1), np.zeros(1))
    layer = replace(design.layers[0], metal=air, permeability=np.ones(1, complex), curve=None)
    return at_operating_point(replace(design, layers=(layer,)), solver)


def _nearest_trial(model: Callable[[Array], Array], measured: Array) -> tuple[Array, Array]:
    """The trial steel that comes nearest each measurement, and what every trial gives."""
    trials = trial_steels(HIGHEST_PERMEABILITY)
    parts = chunks(len(trials), _TRIALS_AT_ONCE // len(measured))
    reach = np.concatenate([model(trials[part]) for part in parts])
    return trials[np.abs(reach - measured).argmin(axis=0), 0], reach


def _out_of_reach(
    data: Measurements, index: int, measured: complex, reach: Array, nearest: complex
) -> Problem:
    return Problem(
        data.source,
        data.places[index],
        f"no steel explains R = {measured.real:.6g} and X = {measured.imag:.6g} ohm/km. With any "
        f"steel, this cable has R from {reach.real.min():.4g} to {reach.real.max():.4g} and X from "
        f"{reach.imag.min():.4g} to {reach.imag.max():.4g} ohm/km, though not in every pairing: "
        f"one near it is R = {nearest.real:.5g} with X = {nearest.imag:.5g}. Check the "
        "temperature, the bonding, the lays and the sizes, or add the bare cable's values.",
    )


def _steel_columns(flux_density: Array, permeability: Array) -> Columns:
    flux_density = np.broadcast_to(flux_density, permeability.shape)
    loss = 0.0 - permeability.imag
    return {"flux_density_t": flux_density, "real": permeability.real, "loss": loss}


def _merge_repeats(flux: Array, permeability: Array) -> tuple[Array, Array]:
    """Measurements at one flux density become their mean, as a curve has each point once."""
    point = np.cumsum(np.append(0, np.diff(flux) > _SAME_FLUX_DENSITY * flux[1:]))
    flux, real, imag = (
        np.bincount(point, values) / np.bincount(point)
        for values in (flux, permeability.real, permeability.imag)
    )
    return flux, real + 1j * imag
