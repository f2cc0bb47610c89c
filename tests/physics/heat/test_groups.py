import numpy as np
import pytest

from armourcalc.cable.resolve import resolve
from armourcalc.physics.heat.buried import Soil
from tests.support import (
    cable_of,
    close,
    quiet_rating,
    reference_rows,
)


@pytest.mark.parametrize(("name", "low", "high"), [("groups", -0.5, 0.5), ("ducts", -0.5, 0.65)])
def test_close_groups_against_finite_elements(name, low, high):
    ratios = [
        quiet_rating(cable_of(r))["rating_a"] / float(r["rating_a"]) for r in reference_rows(name)
    ]
    assert low < 100 * (min(ratios) - 1) < 100 * (max(ratios) - 1) < high


def test_the_obstacle_term_in_a_batch_and_far_apart():
    one = np.ones(1)
    soil = Soil(0.7 * one, 1.5 * one, 0.24224 * one, np.array([1, 2, 3]), np.array([[0.25], [1e3]]))
    touching, apart = soil.closeness_t4(0.1968 * one, 0.05901 * one)
    assert touching == close([0, 0.01733, 0.01758], 5e-4)
    assert np.abs(apart).max() < 1e-7


def test_the_standard_keeps_its_own_formula_for_a_group_of_ducts():
    row = next(row for row in reference_rows("ducts") if row["installation.cable_count"])
    circuit = resolve(cable_of(row))
    by_iec, conducted = (
        circuit.base.thermal.circuit(circuit.route[0].section, c) for c in (False, True)
    )
    assert (by_iec.more_t4, conducted.more_t4 != 0) == (0, True)
