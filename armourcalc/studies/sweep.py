"""A grid of designs, computed block by block in a fixed order."""

from collections.abc import Callable, Generator, Iterable, Sequence
from functools import partial
from math import prod
from typing import Any, NamedTuple, TypeVar

from armourcalc.cable.cable import Cable, design_of
from armourcalc.cable.draft import Draft
from armourcalc.cable.findings import Finding
from armourcalc.cable.fit import misfits
from armourcalc.cable.read import checked
from armourcalc.cable.syntax import UNREADABLE
from armourcalc.columns import COLUMNS, Study, column, column_names
from armourcalc.faults import CableError, Fault, raise_any, refusal, suggestion
from armourcalc.models import WIRES
from armourcalc.physics.operating_point import NotConvergedError
from armourcalc.studies import cautions
from armourcalc.studies.axes import Axis, axis_of
from armourcalc.studies.grid import Block, blocks
from armourcalc.studies.needs import expanded, lacking, obstacles, possible
from armourcalc.studies.parallel import in_order
from armourcalc.studies.records import not_converged, require_sound
from armourcalc.studies.results import Columns, results
from armourcalc.studies.screening import explained, impossible_in, screen
from armourcalc.studies.tally import Tally, add_tally, tally_of

MOST_DESIGNS = 10**8

T = TypeVar("T")


class Rows(NamedTuple):
    """A block's results. Each design has a row per model, and a model may lack some columns."""

    block: Block
    by_model: dict[str, Columns]


def cable_and_axes(
    draft: Draft, varied: Iterable[tuple[str, str | Iterable[object]]]
) -> tuple[Cable, list[Axis]]:
    """The cable takes each axis's first value, so that its keys are checked like any others."""
    axes = []
    for typed, spec in varied:
        if key := draft.override(typed, UNREADABLE, "--vary"):
            table, _, name = key.rpartition(".")
            try:
                axes.append(axis_of(key, spec))
            except ValueError as error:
                draft.tables.get(table, {}).pop(name, None)
                draft.fault(key, str(error), spec if isinstance(spec, str) else None)
            else:
                draft.tables.setdefault(table, {})[name] = axes[-1].first
    if not axes and not draft.faults:
        draft.fault("", "nothing to sweep. Give --wires 25:135, or --vary KEY=START:STOP:STEP.")
    if (size := prod(axis.size for axis in axes)) > MOST_DESIGNS:
        count = f"{size:,}" if size < 10**15 else f"about 1e{len(str(size)) - 1}"
        draft.fault("", f"too many designs: {count}, and the limit is 1e8. Use larger steps.")
    return checked(draft, [axis.key for axis in axes]), axes


class Sweep:
    """Making one finds every fault in it. Its blocks do not depend on the number of threads."""

    def __init__(
        self,
        cable: Cable,
        axes: Sequence[Axis],
        models: Sequence[str],
        columns: Sequence[str] = (),
        skip_invalid: bool = False,
    ) -> None:
        self.cable, self.axes = cable, axes
        self.size = prod(axis.size for axis in axes)
        columns = [name for name in columns if name not in ("model", *(axis.key for axis in axes))]
        self._studies = _studies_by_model(cable, models, columns)
        self.models = list(self._studies)
        self._asked = {study for studies in self._studies.values() for study in studies}
        self._screening = screen(axes, self._misfits)
        self.designs = self.size - self._screening.impossible
        first = self._screening.first_possible
        if first is None or (self.designs < self.size and not skip_invalid):
            raise CableError(self._refusal())
        rows, _ = self._compute(first)
        given = column_names(rows.by_model.values())
        raise_any(
            Fault(cable.source, name, f"not a result here. This sweep has {', '.join(given)}.")
            for name in columns
            if name not in given
        )
        self.columns = list(dict.fromkeys(columns)) or given
        self.done = 0
        self._cautions: Tally = {}

    def __getstate__(self) -> dict[str, object]:
        """A worker process is sent the sweep while its tally is still growing here."""
        return self.__dict__ | {"_cautions": {}}

    def run(
        self, finish: Callable[[Rows], T], jobs: int | None = None, may_spawn: bool = False
    ) -> Generator[T, None, None]:
        """`finish` of each block in order, computed a few blocks ahead.

        Finite elements gain nothing from threads, so they take processes if `may_spawn`.
        """
        spawn = may_spawn and WIRES in self.models and self.designs > 2
        work = partial(self._work, None if spawn else finish)
        for size, tally, done in in_order(work, blocks(self.axes, self._block_size), jobs, spawn):
            self.done += size
            add_tally(self._cautions, tally)
            yield from map(finish, done) if spawn else done

    def _work(
        self, finish: Callable[[Rows], T] | None, block: Block
    ) -> tuple[int, Tally, list[Any]]:
        if self.designs < self.size:
            if (marked := impossible_in(self._misfits(block))).all():
                return 0, {}, []
            block = block.without(marked) if marked.any() else block
        rows, tally = self._compute(block)
        return block.size, tally, [finish(rows) if finish else rows]

    def cautions(self) -> list[Fault]:
        """Each kind once, for the designs computed so far."""
        source, found = self.cable.source, []
        for entry in self._cautions.values():
            count = f"{entry.count} of {self.done} designs, first at {entry.first.describe((0,))}"
            found.append(Fault(source, entry.key, f"{entry.message} ({count})"))
        if skipped := self._screening.impossible:
            keys = ", ".join(dict.fromkeys(entry.key for entry in self._screening.reasons.values()))
            message = f"skipped {skipped} impossible designs of {self.size}, for their {keys}."
            found.append(Fault(source, "", message))
        return found

    @property
    def _block_size(self) -> int:
        """Large enough to hide Python's overhead, and small enough to keep memory flat."""
        if WIRES in self.models:
            return 1
        if "conductor.diameter_mm" not in self.cable.values:
            # Along a long axis little is shared, so each design holds more memory.
            shared = all(axis.size <= 2**12 for axis in self.axes)
            return (50_000 if shared else 30_000) // (len(self.cable.layers) * len(self.models))
        fixed_cores = all(a.key.startswith(("armour.", "operation.current")) for a in self.axes)
        return 2048 if fixed_cores and Study.RATING not in self._asked else 256

    def _misfits(self, block: Block) -> list[Finding]:
        design = design_of(self.cable, block.values())
        return misfits(self.cable, design) + obstacles(self.cable, design, self.models, self._asked)

    def _refusal(self) -> Iterable[Fault]:
        source = self.cable.source
        for reason in self._screening.reasons.values():
            yield explained(source, reason, self._misfits)
        mend = " Narrow the sweep, or leave them out with --skip-invalid." if self.designs else ""
        count = f"{self._screening.impossible} of {self.size}"
        yield Fault(source, "", f"{count} designs are impossible.{mend}")

    def _compute(self, block: Block) -> tuple[Rows, Tally]:
        design = design_of(self.cable, block.values())
        by_model, doubts = {}, cautions.about_design(self.cable, design)
        for model, studies in self._studies.items():
            try:
                found = results(self.cable, design, model, studies)
            except NotConvergedError as error:
                where = f"design {block.describe(block.first(error.failed))}"
                raise refusal(self.cable.source, not_converged(error, model), where) from None
            require_sound(found.columns)
            by_model[model] = found.columns
            doubts += found.cautions
        return Rows(block, by_model), tally_of(doubts, block)


def _studies_by_model(
    cable: Cable, models: Sequence[str], columns: Sequence[str]
) -> dict[str, list[Study]]:
    raise_any(
        Fault("--columns", name, f"no such column. {suggestion(name, COLUMNS, 'columns')}")
        for name in columns
        if column(name) is None
    )
    needed = list(dict.fromkeys(c.study for name in columns if (c := column(name)))) or [Study.LOSS]
    wanted = needed if columns else [Study.LOSS, Study.LAMBDA2]
    chosen = {m: possible(cable, m, wanted) for m in expanded(models, cable, needed[0])}
    # A model may leave some columns empty, but each model and each column must give something.
    raise_any(
        fault
        for model, studies in chosen.items()
        for study in needed
        if not studies or not any(study in others for others in chosen.values())
        for fault in lacking(cable, model, study)
    )
    return chosen
