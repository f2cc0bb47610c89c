"""How many of a sweep's designs to compute at once."""

from collections.abc import Collection, Sequence
from math import prod

from armourcalc.cable.resolved import Resolved
from armourcalc.catalogue.needs import Need
from armourcalc.catalogue.study import Study
from armourcalc.files.designs.axes import Axis
from armourcalc.models import Model
from armourcalc.studies.engine.requirements import is_in_time
from armourcalc.studies.engine.solve import designs_at_once

CORES_AT_ONCE = 256
_FIELDS_AT_ONCE = 2000  # each holds its harmonics at every angle
_LARGEST_BLOCK = 40_000


def block_size(
    resolved: Resolved,
    axes: Sequence[Axis],
    models: Collection[Model],
    core_keys: Collection[str],
    studies: Collection[Study],
) -> int:
    """The number of designs in a block: enough to hide Python's overhead, in little memory."""
    if resolved.cable.unknowns or any(model.search_with for model in models):
        return 1
    if any(is_in_time(resolved, study) for study in studies):
        return 1
    if any(Need.FIELD in study.needs for study in studies):
        return _FIELDS_AT_ONCE
    if resolved.design.cores.conductor is None:
        # Along a long axis little is shared, so each design holds more memory.
        shared = all(axis.size <= 2**12 for axis in axes)
        return (50_000 if shared else 30_000) // (len(resolved.design.layers) * len(models))
    sizes, on_cores = [axis.size for axis in axes], [axis.key in core_keys for axis in axes]
    sharing = prod(size for size, moves in zip(sizes, on_cores, strict=True) if not moves)
    if on_cores == sorted(on_cores, reverse=True):
        return min(designs_at_once(resolved), CORES_AT_ONCE // 2 * sharing)
    # The designs that share their cores lie far apart, so a block is long, and is cut across.
    return min(_LARGEST_BLOCK // len(models), max(prod(sizes) // 4, designs_at_once(resolved)))
