"""The recurrences of the thermal modes, against SciPy's filter."""

import numpy as np
import pytest
from scipy.signal import lfilter

from armourcalc.numerics.recurrence import fading_sums


@pytest.mark.parametrize("count", [1, 7, 8, 9, 64, 65, 8761])
def test_each_row_is_that_of_a_filter_with_its_own_pole(count):
    kept = np.array([0, 1e-30, 0.3, 0.97, 1 - 1e-7, 1])
    inputs = np.random.default_rng(count).uniform(0, 1, (len(kept), count))
    expected = [lfilter([1], [1, -pole], row) for pole, row in zip(kept, inputs, strict=True)]
    np.testing.assert_allclose(fading_sums(inputs, kept), expected, rtol=1e-11)
