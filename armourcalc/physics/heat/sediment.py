"""The sediment's rise across the route, from the cables and from other sources of heat."""

from functools import reduce

import numpy as np

from armourcalc.numerics.arrays import Array, arrays_in, required
from armourcalc.physics.heat.buried import Soil, Source
from armourcalc.physics.heat.ground import steady_correction

_ACROSS = np.linspace(0, 1, 65)
_SOURCE_RADIUS = 0.05  # m, within which a source is not taken to be any warmer


def sediment_rise(soil: Soil, heat: Array, ambient: Array) -> Array:
    """The highest rise in K across the route, for this heat in W/m in every cable."""
    if not soil.sources:
        rise = heat * soil.sediment_rise
    else:
        places = places_across(soil)
        parts = np.broadcast_arrays(soil.sediment_at(places), foreign_sediment(soil, places))
        of_cables, foreign = (np.moveaxis(part, 0, -1) for part in parts)
        rise = (heat[..., None] * of_cables + foreign).max(axis=-1)
    return np.asarray(rise + soil.dry_rise(rise, ambient))


def places_across(soil: Soil) -> Array:
    """The places at which the rise may be highest, in m to the side, along a new first axis."""
    places = [soil.warmest_offset]
    if parallel := [s.offset * (s.angle == 0) for s in soil.sources if not s.angle.all()]:
        lines = [*(is_there * offset for is_there, offset in soil.places()), *parallel]
        left, right = reduce(np.minimum, lines), reduce(np.maximum, lines)
        places += [*lines, *(left + share * (right - left) for share in _ACROSS)]
    dimensions = np.zeros([1] * max(array.ndim for array in arrays_in(soil)))
    return np.stack(np.broadcast_arrays(dimensions, *places)[1:])


def foreign_sediment(soil: Soil, sideways: Array) -> Array:
    """The rise in K from the heat sources alone. A crossing counts as if under each place."""
    rises = (
        sum((s.heat * _of_line(each, s, sideways) for s in soil.sources), np.zeros(1))
        for each in soil.without_walls()
    )
    return np.asarray(reduce(np.maximum, rises))


def _of_line(soil: Soil, source: Source, sideways: Array) -> Array:
    """P(x; d) in K m/W."""
    point, apart = required(soil.sediment_depth), (source.angle == 0) * (sideways - source.offset)
    squared = np.maximum(apart**2 + (source.depth - point) ** 2, _SOURCE_RADIUS**2)
    uniform = np.log1p(4 * source.depth * point / squared) / (4 * np.pi)
    if (ground := soil.ground) is None:
        return np.asarray(soil.resistivity * uniform)
    own, one = ground.resistivity_at(source.depth), np.ones(1)
    layers = steady_correction(ground, own, source.depth, point, one, one, apart)
    return np.asarray(own * uniform + layers)
