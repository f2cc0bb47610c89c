"""Runs a sweep into its table, stream and plot."""

from collections.abc import Callable, Generator
from contextlib import ExitStack, closing
from functools import partial
from typing import TypeVar

import typer

from armourcalc.cli.options import Format
from armourcalc.cli.outputs import Outputs
from armourcalc.files.designs.axes import axis_named
from armourcalc.output.destination import Destination, standard_output
from armourcalc.output.messages import print_warnings
from armourcalc.output.plots.curves import Curves
from armourcalc.output.progress import progress
from armourcalc.output.rows import MODEL, RowFormat, csv_rows, json_rows, value_rows
from armourcalc.problems import input_error
from armourcalc.studies.sweep.rows import Rows
from armourcalc.studies.sweep.run import Sweep

_LONGEST_TABLE = 1000

T = TypeVar("T")


class SweepOutput:
    """The way of a sweep in some load cases to its files. Making one checks any plot."""

    def __init__(
        self, sweeps: list[Sweep], outputs: Outputs, plot_x: str | None, jobs: int | None
    ) -> None:
        self._sweeps, self._outputs, self._jobs = sweeps, outputs, jobs
        self._curves = Curves(sweeps[0].plan, plot_x) if outputs.plot else None

    def write(self) -> None:
        """Computes as it writes. Exits with 1 if the choice fails."""
        sweeps, outputs = self._sweeps, self._outputs
        results = dict.fromkeys(name for sweep in sweeps for name in sweep.plan.columns)
        names = [*(axis.key for axis in sweeps[0].plan.axes), MODEL, *results]
        is_held = any(sweep.plan.may_meet_doubts for sweep in sweeps)
        with (
            outputs.opened(self._curves.draw if self._curves else None) as out,
            ExitStack() as held,
        ):
            if is_held and not out.is_file:
                held.enter_context(out.held_back())
            form = outputs.format or (Format.TABLE if out.is_terminal else Format.CSV)
            if outputs.value:
                axis = axis_named(sweeps[0].plan.axes, outputs.value)
                self._stream(value_rows(axis.key if axis else outputs.value), out)
            elif form is Format.TABLE:
                self._tabulate(names, out)
            else:
                self._stream((csv_rows if form is Format.CSV else json_rows)(names), out)
            print_warnings(warning for sweep in sweeps for warning in sweep.warnings())
            if any(sweep.has_failed for sweep in sweeps):
                held.close()
                out.divert_to(standard_output())
                raise typer.Exit(1)

    def _blocks(
        self, sweep: Sweep, finish: Callable[[Rows], T], with_bar: bool
    ) -> "closing[Generator[T, None, None]]":
        def with_points(rows: Rows) -> tuple[T, Rows | None]:
            return finish(rows), rows if self._curves else None

        def watched() -> Generator[T, None, None]:
            bar = partial(
                progress,
                lambda: sweep.done,
                sweep.plan.designs,
                with_bar,
                f"{sweep.plan.cable.source}: designs",
            )
            with closing(sweep.run(with_points, self._jobs, own_process=True, watch=bar)) as each:
                for finished, rows in each:
                    if self._curves and rows:
                        self._curves.collect(rows)
                    yield finished

        return closing(watched())

    def _stream(self, rows: RowFormat, out: Destination) -> None:
        preamble, skipped, closing_text = rows.preamble, rows.skipped_at_start, ""
        for sweep in self._sweeps:
            # Rows that scroll past on the terminal are progress enough, and would tear a bar.
            with self._blocks(
                sweep, rows.encode, with_bar=not out.is_terminal or sweep.plan.may_meet_doubts
            ) as blocks:
                for encoded in blocks:
                    out.write_text(preamble)
                    out.write(memoryview(encoded)[skipped:])
                    preamble, skipped, closing_text = "", 0, rows.closing
                    if out.reader_left and not self._curves:
                        return
        out.write_text(closing_text)

    def _tabulate(self, names: list[str], out: Destination) -> None:
        from armourcalc.output.sheets.layout import write_sheets
        from armourcalc.output.sheets.sweep import sweep_sheet

        sheets = []
        for sweep in self._sweeps:
            kept, count, sweep.plan = [], 0, sweep.plan.with_standings()
            if not sweep.plan.selection.chooses:
                _refuse_long_table(sweep, sweep.plan.designs * len(sweep.plan.models))
            with self._blocks(sweep, lambda rows: rows, with_bar=True) as blocks:
                for rows in blocks:
                    kept.append(rows)
                    count += sum(rows.block.count(rows.kept_by(model)) for model in rows.by_model)
                    _refuse_long_table(sweep, count)
            if kept:
                sheet = sweep_sheet(sweep.plan, names, kept)
                failures = [p.message[0].upper() + p.message[1:] for p in sweep.breaches]
                sheets.append(sheet._replace(answer=failures))
        if sheets:
            write_sheets(sheets, out)


def _refuse_long_table(sweep: Sweep, count: int) -> None:
    if count > _LONGEST_TABLE:
        raise input_error(
            sweep.plan.cable.source,
            f"{count} rows are too many to read as a table, whose limit is {_LONGEST_TABLE}. "
            "Write CSV instead, with -o sweep.csv or --format csv.",
        )
