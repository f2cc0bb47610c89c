"""The numbers that `describe` gives, for a whole batch of designs."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from armourcalc.cable.cable import Cable
from armourcalc.cable.keys import kind_of
from armourcalc.cable.metals import masses
from armourcalc.cable.resolved import Construction, Resolved
from armourcalc.cable.tables.variant import may_vary
from armourcalc.catalogue.description import DESCRIBED_CIRCUIT, DESCRIPTION, MASS
from armourcalc.columns import find_column
from armourcalc.studies.engine.results import BatchResults, Computation, StudyColumns
from armourcalc.studies.engine.tabulate import Columns
from armourcalc.studies.quantities import circuit_origins, figure_name


def description(results: BatchResults) -> StudyColumns:
    """Every number that is typed, derived or assumed, in the file's units."""
    resolved = results.resolved
    columns = _typed(resolved.cable) | {
        key: origin.value for key, origin in resolved.origins.items()
    }
    columns |= _of_construction(resolved.base)
    for cable in _variants(resolved):
        columns |= _of_construction(cable, cable.cable.column_of, cable.cable.place)
    return StudyColumns(_described(columns))


def description_by_section(results: BatchResults) -> list[Columns]:
    """The numbers of each section's own cable, under their plain names."""
    by_cable = {
        cable: _described(_typed(cable.cable) | _of_construction(cable))
        for cable in results.resolved.constructions
    }
    return [by_cable[cable] for cable in results.resolved.cables_in_sections]


def described_circuit(results: BatchResults) -> StudyColumns:
    """T1 to T3 as `describe` gives them. They are apart, as conduction is slow to compute."""
    columns = _circuit(results, results.resolved.base)
    for cable in (cable for cable in _variants(results.resolved) if not cable.cable.sleeve):
        columns |= {cable.cable.column_of(k): v for k, v in _circuit(results, cable).items()}
    return StudyColumns(columns)


def circuit_by_section(results: BatchResults) -> list[Columns]:
    """T1 to T3 as `describe` gives them for each section alone."""
    resolved = results.resolved
    return [
        _circuit(replace(results, resolved=replace(resolved, route=(part,))), part.construction)
        for part in resolved.route
    ] or [_circuit(results, resolved.base)]


def mass(results: BatchResults) -> StudyColumns:
    """The masses of the base cable's metals, in kg/m."""
    return StudyColumns(masses(results.resolved.base.metals))


def mass_by_section(results: BatchResults) -> list[Columns]:
    """The masses of the metals of each section's own cable, in kg/m."""
    return [masses(cable.metals) for cable in results.resolved.cables_in_sections]


def _typed(cable: Cable) -> Columns:
    return {key: np.full(1, v) for key, v in cable.values.items() if isinstance(v, int | float)}


def _of_construction(
    cable: Construction, name_of: Callable[[str], str] = str, prefix: str = ""
) -> Columns:
    """The keys that a variant may change and the figures that follow, which get this prefix."""
    keys = {
        name_of(key): origin.value
        for key, origin in cable.origins.items()
        if name_of(key) and may_vary(kind_of(key.rpartition(".")[0]), key.rpartition(".")[2])
    }
    facts = {**cable.facts, **{("", name): value for name, value in masses(cable.metals).items()}}
    return keys | {figure_name(f"{prefix}.{table}", name): v for (table, name), v in facts.items()}


def _described(columns: Columns) -> Columns:
    studies = {name: about.study for name in columns if (about := find_column(name))}
    names = (name for name, study in studies.items() if study == DESCRIPTION)
    return {name: columns[name] for name in names if np.isfinite(columns[name]).all()}


def _circuit(results: BatchResults, cable: Construction) -> Columns:
    origins = {**cable.origins, **circuit_origins(results.resolved, cable, results.model)}
    keys = (f"thermal.t{number}_k_m_per_w" for number in (1, 2, 3))
    return {key: origins[key].value for key in keys if key in origins}


def _variants(resolved: Resolved) -> list[Construction]:
    return [cable for cable in resolved.constructions if cable is not resolved.base]


COMPUTATIONS = {
    DESCRIPTION: Computation(description, description_by_section),
    DESCRIBED_CIRCUIT: Computation(described_circuit, circuit_by_section),
    MASS: Computation(mass, mass_by_section),
}
