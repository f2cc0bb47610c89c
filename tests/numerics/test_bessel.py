"""Bessel functions against mpmath."""

from itertools import product

import mpmath
import numpy as np
import pytest

from armourcalc.numerics.bessel import eddy_ratios, radial_waves
from tests.support import close


@pytest.mark.parametrize(
    ("order", "z"),
    [*product([1, 2, 7, 19, 20, 65, 160], [1.5e-5, 0.3]), *product([1, 19, 20], [2.5, 60])],
)
def test_radial_waves_match_mpmath_where_scipy_overflows(order, z):
    x = mpmath.mpf(order * z)
    i, k = (
        [function(n, x) for n in (order, order + 1)]
        for function in (mpmath.besseli, mpmath.besselk)
    )
    waves = radial_waves(order, np.array([z]))
    assert waves.log_i[0] == close(float(mpmath.log(i[0])), 1e-12)
    assert waves.log_k[0] == close(float(mpmath.log(k[0])), 1e-12)
    assert waves.y_i[0] == close(float(order + x * i[1] / i[0]), 1e-12)
    assert waves.y_k[0] == close(float(order - x * k[1] / k[0]), 1e-12)


@pytest.mark.parametrize("highest", [1, 2, 17, 301])
@pytest.mark.parametrize("x_squared", [1e-9j, 3 + 8j, 15j, 1100j, 3e5j, 1e8 + 1e8j])
def test_eddy_ratios_match_mpmath(x_squared, highest):
    x = mpmath.sqrt(x_squared)
    ratios = eddy_ratios(np.array([x_squared]), highest)[0]
    for n in (0, highest):
        expected = x * mpmath.besseli(n + 1, x) / mpmath.besseli(n, x)
        assert ratios[n] == close(complex(expected), 1e-11)
