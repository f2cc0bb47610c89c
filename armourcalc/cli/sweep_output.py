"""Runs a sweep into its table, stream and plot."""

from collections.abc import Callable, Generator
from contextlib import ExitStack, closing
from dataclasses import dataclass
from pathlib import Path
from typing import TypeVar

from armourcalc.cli.options import Format
from armourcalc.faults import refusal
from armourcalc.output.destination import Destination, destination, refuse_overwriting
from armourcalc.output.messages import warn
from armourcalc.output.plots import plot_format
from armourcalc.output.plots.curves import Curves
from armourcalc.output.progress import progress
from armourcalc.output.rows import MODEL, RowFormat, csv_rows, json_rows, value_rows
from armourcalc.studies.sweep import Rows, Sweep

_LONGEST_TABLE = 1000

T = TypeVar("T")


@dataclass
class SweepOutput:
    file: str
    format: Format | None
    output: Path | None
    value: str | None
    plot: Path | None
    plot_x: str | None

    def __post_init__(self) -> None:
        if self.plot_x and not self.plot:
            raise refusal("--plot-x", "needs a plot. Add --plot PATH.")
        self._plot_kind = plot_format(self.plot) if self.plot else ""
        refuse_overwriting([self.output, self.plot], [self.file])

    def write(self, sweep: Sweep, jobs: int | None) -> None:
        self._sweep, self._jobs = sweep, jobs
        self._curves = Curves(sweep, self.plot_x) if self.plot else None
        names = [*(axis.key for axis in sweep.axes), MODEL, *sweep.columns]
        with ExitStack() as files:
            out = files.enter_context(destination(self.output))
            picture = files.enter_context(destination(self.plot)) if self.plot else None
            form = self.format or (Format.TABLE if out.is_terminal else Format.CSV)
            if self.value:
                self._stream(value_rows(self.value), out)
            elif form is Format.TABLE:
                self._tabulate(names, out)
            else:
                self._stream((csv_rows if form is Format.CSV else json_rows)(names), out)
            if picture and self._curves:
                self._curves.draw(picture, self._plot_kind)
        warn(sweep.cautions())

    def _blocks(
        self, finish: Callable[[Rows], T], with_bar: bool
    ) -> "closing[Generator[T, None, None]]":
        def collected(rows: Rows) -> T:
            if self._curves:
                self._curves.collect(rows)
            return finish(rows)

        def watched() -> Generator[T, None, None]:
            with progress(lambda: self._sweep.done, self._sweep.designs, with_bar):
                yield from self._sweep.run(collected, self._jobs, may_spawn=True)

        return closing(watched())

    def _stream(self, rows: RowFormat, out: Destination) -> None:
        opening, skipped = rows.opening, rows.skipped_at_start
        # Rows that scroll past on the terminal are progress enough, and would tear a bar.
        with self._blocks(rows.encode, with_bar=not out.is_terminal) as blocks:
            for encoded in blocks:
                out.write_text(opening)
                out.write(memoryview(encoded)[skipped:])
                opening, skipped = "", 0
                if out.reader_left and not self._curves:
                    return
        out.write_text(rows.closing)

    def _tabulate(self, names: list[str], out: Destination) -> None:
        from armourcalc.output.sweep_sheet import sweep_sheet
        from armourcalc.output.tables import write_sheets

        if (count := self._sweep.designs * len(self._sweep.models)) > _LONGEST_TABLE:
            raise refusal(
                self.file,
                f"{count} rows are too many to read as a table, whose limit is {_LONGEST_TABLE}. "
                "Write CSV instead, with -o sweep.csv or --format csv.",
            )
        with self._blocks(lambda rows: rows, with_bar=True) as blocks:
            sheet = sweep_sheet(self._sweep.cable, names, list(blocks))
        write_sheets([sheet], out)
