"""The continuous rating of a route."""

import numpy as np

from armourcalc.catalogue.rating import RATING_A, SECTION
from armourcalc.columns import of_section
from armourcalc.numerics.arrays import required
from armourcalc.studies.cable.columns import Columns, factor_columns, rating_columns
from armourcalc.studies.cable.points import Place
from armourcalc.studies.cable.results import Finding, Results


def rating(results: Results) -> Finding:
    """The current in A and the thermal circuit of the limiting section, and every section's own."""
    resolved, point = results.resolved, results.at_rating
    columns = point.at_worst(lambda place: rating_columns(required(place.state)))
    if resolved.has_installation:
        columns[SECTION] = np.array([part.name for part in resolved.route])[point.section]
    if len(point.sections) > 1:
        columns |= {of_section(n, RATING_A): one.current for n, one in enumerate(point.sections, 1)}
    return Finding(columns)


def rating_record(results: Results) -> Columns:
    """The losses at the rating and the capacitance, of the cable in the limiting section."""

    def of_cable(place: Place) -> Columns:
        columns = place.losses | factor_columns(place.solved, results.solver.armour)
        if (capacitance := place.construction.design.capacitance) is not None:
            columns["capacitance_uf_per_km"] = 1e9 * capacitance.real
        return columns

    return results.at_rating.at_worst(of_cable)


def rating_by_section(results: Results) -> list[Columns]:
    """Each section's rating and thermal circuit."""
    return [rating_columns(state) for state in results.at_rating.sections]
