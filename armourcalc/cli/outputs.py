"""What the commands that print a few records have in common."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, TypeVar

from armourcalc.cable.cable import Cable
from armourcalc.cable.schema import CASE
from armourcalc.cable.sections import only_in_section
from armourcalc.cli.options import Format, chosen_format
from armourcalc.files.cable.cable_file import Overrides, input_files, read_cable
from armourcalc.files.text.decode import STDIN
from armourcalc.output.destination import Destination, destination, refuse_overwriting
from armourcalc.output.file_names import Content, refuse_misleading_name
from armourcalc.output.messages import print_warnings
from armourcalc.output.plots import plot_format
from armourcalc.output.progress import progress
from armourcalc.output.records import Records, as_csv, as_json, as_values
from armourcalc.problems import CableError, Problem, input_error, raise_any

if TYPE_CHECKING:
    from armourcalc.output.sheets.layout import Sheet

T = TypeVar("T")
Draw = Callable[[Destination, str], None]


@dataclass
class Outputs:
    """Where a command's results go, and in what form. Making one checks all of that."""

    inputs: Sequence[str]
    format: Format | None
    output: Path | None
    value: str | None
    plot: Path | None = None
    series: Path | None = None  # a CSV file of its own, with a row for each time or place
    series_option: str = "--history"
    content: Content = Content.RESULTS  # of `output`

    def __post_init__(self) -> None:
        self.format = chosen_format(self.format, self.output, self.value)
        self._plot_kind = plot_format(self.plot) if self.plot else ""
        refuse_overwriting([self.output, self.plot, self.series], self.inputs)
        refuse_misleading_name(self.output, self.content)
        refuse_misleading_name(self.plot, Content.PICTURE)
        refuse_misleading_name(self.series, Content.CSV)
        if str(self.series) == STDIN and self.output is None:
            raise input_error(
                f"{self.series_option} -", "the results go there too. Send them to a file with -o."
            )
        if self.inputs.count(STDIN) > 1:
            raise input_error(STDIN, "standard input can be read only once. Name it once.")

    @property
    def is_table(self) -> bool:
        """Whether the output is for a person, so that comparisons are worth computing."""
        return self.value is None and self.format in (None, Format.TABLE)

    def read_cable(self, file: str, changes: Overrides, section: str | None = None) -> Cable:
        """Read a cable, and make sure that no output would replace a file that it comes from."""
        return only_in_section(self.protecting_inputs_of(read_cable(file, changes)), section)

    def protecting_inputs_of(self, cable: Cable) -> Cable:
        """Return the cable, once it is sure that no output would replace one of its files."""
        refuse_overwriting([self.output, self.plot, self.series], input_files(cable))
        return cable

    def read_each(self, read: Callable[[str], T]) -> list[T]:
        """Every error of every file is raised at once."""
        contents: list[T] = []
        errors: list[Problem] = []
        # Years of load take seconds to read. A bar would cover what is typed as standard input.
        with progress(wanted=STDIN not in self.inputs, doing="reading"):
            for file in self.inputs:
                try:
                    contents.append(read(file))
                except CableError as error:
                    errors += error.faults
        raise_any(errors)
        return contents

    @contextmanager
    def opened(self, draw: Draw | None = None) -> Iterator[Destination]:
        """Open the output and the plot before the work. `draw` runs after the results."""
        with ExitStack() as files:
            picture = files.enter_context(destination(self.plot)) if self.plot else None
            with destination(self.output) as out:
                yield out
            if picture and draw:
                draw(picture, self._plot_kind)
                print_warnings(picture.warnings)

    def write(
        self, out: Destination, records: Records, sheets: Callable[[int], list["Sheet"]]
    ) -> None:
        """The records in the chosen form. `sheets` makes the tables for a given width."""
        if self.value is not None:
            out.write_text(as_values(records, self.value))
        elif self.is_table:
            from armourcalc.output.sheets.layout import width_of, write_sheets

            write_sheets(sheets(width_of(out)), out)
        else:
            out.write((as_csv if self.format is Format.CSV else as_json)(records).encode())


def case_column(cable: Cable, asked: str | None) -> dict[str, str]:
    """The column that names a record's load case, if --case is given."""
    return {} if asked is None else {CASE: cable.case_name}
