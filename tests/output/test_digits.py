"""The digits of CSV and JSON."""

import numpy as np
import pytest

from armourcalc.output.digits import number_words

RANDOM = np.random.default_rng(7)
POWERS = 10.0 ** np.arange(-120, 120)
SAMPLES = {
    "any size": RANDOM.normal(size=50_000) * 10.0 ** RANDOM.integers(-14, 14, 50_000),
    "few digits": RANDOM.integers(0, 2000, 20_000) * 10.0 ** RANDOM.integers(-9, 9, 20_000),
    "ties": (RANDOM.integers(10**8, 10**9, 5000) + 0.5) * 10.0 ** RANDOM.integers(-12, 3, 5000),
    "powers of ten": np.concatenate([POWERS * f for f in (1, 1 - 1e-16, 1 - 4e-10, -1 + 6e-10)]),
    "extremes": np.array([0.0, 5e-324, -1.23456789e-308, 1.7e308]),
    "zero alone": np.zeros(1),
}


@pytest.mark.parametrize("kind", SAMPLES)
def test_the_bytes_are_those_of_printf(kind):
    numbers = SAMPLES[kind]
    rows = np.stack(number_words(numbers), axis=1)
    texts = [row.tobytes().replace(b"\0", b"").decode() for row in rows]
    assert texts == [f"{number:.9g}" for number in numbers]
