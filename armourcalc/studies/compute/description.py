"""The numbers that `describe` gives, for a whole batch of designs."""

import numpy as np

from armourcalc.cable.keys import kind_of
from armourcalc.cable.metals import masses
from armourcalc.cable.resolved import Construction, Resolved
from armourcalc.cable.tables.variant import may_vary
from armourcalc.catalogue.description import DESCRIBED_CIRCUIT, DESCRIPTION, MASS
from armourcalc.columns import find_column
from armourcalc.studies.engine.results import Computation, Finding, Results
from armourcalc.studies.engine.tabulate import Columns
from armourcalc.studies.quantities import circuit_origins, figure_name


def description(results: Results) -> Finding:
    """Every number that is typed, derived or assumed, in the file's units."""
    resolved = results.resolved
    typed = {
        key: np.full(1, v) for key, v in resolved.cable.values.items() if isinstance(v, int | float)
    }
    columns = typed | {key: origin.value for key, origin in resolved.origins.items()}
    for cable, prefix in _cables(resolved):
        own = {
            k: one.value
            for k, one in cable.origins.items()
            if may_vary(kind_of(k.rpartition(".")[0]), k.rpartition(".")[2])
        }
        columns |= {f"{prefix}.{key}".lstrip("."): value for key, value in own.items()}
        facts = {
            **cable.facts,
            **{("", name): value for name, value in masses(cable.metals).items()},
        }
        columns |= {
            figure_name(f"{prefix}.{table}", name): one for (table, name), one in facts.items()
        }
    found = {name: about.study for name in columns if (about := find_column(name))}
    numbers = {name: columns[name] for name, study in found.items() if study == DESCRIPTION}
    return Finding({name: one for name, one in numbers.items() if np.isfinite(one).all()})


def described_circuit(results: Results) -> Finding:
    """T1 to T3 as `describe` gives them. They are apart, as conduction is slow to compute."""
    resolved, columns = results.resolved, Columns()
    for cable, prefix in _cables(resolved):
        origins = {**cable.origins, **circuit_origins(resolved, cable, results.model)}
        for key in (f"thermal.t{number}_k_m_per_w" for number in (1, 2, 3)):
            columns |= {f"{prefix}.{key}".lstrip("."): origins[key].value} if key in origins else {}
    return Finding(columns)


def mass(results: Results) -> Finding:
    """The masses of the base cable's metals, in kg/m."""
    return Finding(masses(results.resolved.base.metals))


def _cables(resolved: Resolved) -> list[tuple[Construction, str]]:
    """The base cable and each variant, with the table that its columns are named after."""
    variants = (one for one in resolved.constructions if one is not resolved.base)
    return [(resolved.base, ""), *((one, one.cable.variant) for one in variants)]


COMPUTATIONS = {
    DESCRIPTION: Computation(description),
    DESCRIBED_CIRCUIT: Computation(described_circuit),
    MASS: Computation(mass),
}
