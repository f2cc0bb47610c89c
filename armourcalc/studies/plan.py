"""Which studies give the columns that were asked for, and how much to compute at once."""

from collections.abc import Collection, Sequence
from math import prod

from armourcalc.cable.resolve import Resolved
from armourcalc.codes import Code
from armourcalc.columns import COLUMNS, TEMPERATURES, Study, column
from armourcalc.files.axes import Axis
from armourcalc.models import Model, ModelChoice
from armourcalc.numerics.arrays import known
from armourcalc.physics.losses import harmonic_count
from armourcalc.problems import Problem, raise_any, suggestion
from armourcalc.studies.needs import expand_models, possible_studies, unmet_needs
from armourcalc.studies.solution_columns import found_temperatures

CORES_AT_ONCE = 256
_HARMONICS_AT_ONCE = 160_000  # designs times layers times harmonics, round real cores
_LARGEST_BLOCK = 40_000


def studies_for(resolved: Resolved, columns: Sequence[str], option: str) -> list[Study]:
    """A temperature that `loss` finds is taken from there, unless a rating is asked for too."""
    raise_any(
        Problem(option, name, message, code=Code.UNKNOWN_NAME)
        for name in columns
        if column(name) is None
        for message in [f"no such column. {suggestion(name, COLUMNS, 'columns')}"]
    )
    studies = {name: known(column(name)).study for name in columns}
    rated = any(s is Study.RATING and name not in TEMPERATURES for name, s in studies.items())
    if resolved.finds_temperatures and resolved.design.current is not None and not rated:
        found = found_temperatures(resolved.design)
        studies |= {name: Study.LOSS for name in studies if name in found}
    return list(dict.fromkeys(studies.values()))


def studies_by_model(
    resolved: Resolved, models: ModelChoice, needed: list[Study], optional: Collection[Study] = ()
) -> dict[Model, list[Study]]:
    """A model may leave some columns empty, but each model and each column must give something."""
    wanted = list(dict.fromkeys([*needed, *optional]))
    chosen = {
        model: possible_studies(resolved, model, wanted)
        for model in expand_models(models, resolved, wanted[0])
    }
    raise_any(
        error
        for model, studies in chosen.items()
        for study in needed or wanted[:1]
        if not studies or (needed and not any(study in others for others in chosen.values()))
        for error in unmet_needs(resolved, model, study)
    )
    return chosen


def designs_at_once(resolved: Resolved) -> int:
    """Round real cores, where each design holds all its harmonics until the cores are solved."""
    design = resolved.design
    return max(_HARMONICS_AT_ONCE // (harmonic_count(design) * (len(design.layers) + 1) // 2), 16)


def block_size(
    resolved: Resolved, axes: Sequence[Axis], models: Collection[Model], core_keys: Collection[str]
) -> int:
    """Large enough to hide Python's overhead, and small enough to keep memory flat."""
    if any(model.stand_in for model in models):
        return 1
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
