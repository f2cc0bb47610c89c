"""Many first-order recurrences at once, as products of small matrices."""

import numpy as np

from armourcalc.numerics.arrays import Array

_SPAN = 8  # steps that one matrix covers
_LAGS = np.abs(np.subtract.outer(range(_SPAN), range(_SPAN)))


def fading_sums(inputs: Array, kept: Array) -> Array:
    """x[n] = a x[n−1] + u[n] along each row of the inputs u, from zero. Each row has its own a."""
    rows, count = inputs.shape
    spans = np.zeros((rows, -(-count // _SPAN), _SPAN))
    spans.reshape(rows, spans.shape[1] * _SPAN)[:, :count] = inputs
    powers = np.triu((kept[:, None] ** np.arange(_SPAN))[:, _LAGS])
    if count > _SPAN:  # the ends of the spans obey a recurrence of the same kind
        own_ends = (spans[:, :-1] @ powers[..., -1:])[..., 0]
        spans[:, 1:, 0] += kept[:, None] * fading_sums(own_ends, kept**_SPAN)
    return np.reshape(spans @ powers, (rows, spans.shape[1] * _SPAN))[:, :count]
