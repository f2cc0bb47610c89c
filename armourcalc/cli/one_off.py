"""What `loss`, `lambda2`, `permeability` and `rating` have in common."""

from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from armourcalc.cable.cable import Cable
from armourcalc.cable.decode import STDIN
from armourcalc.cable.read import read_cable
from armourcalc.cli.options import Format, chosen_format, overrides
from armourcalc.columns import Study
from armourcalc.faults import CableError, Fault, raise_any, refusal
from armourcalc.models import DEFAULT, IEC, model_names
from armourcalc.output.destination import Destination, destination, refuse_overwriting
from armourcalc.output.messages import warn
from armourcalc.output.records import as_csv, as_json, as_values
from armourcalc.studies.needs import expanded
from armourcalc.studies.records import Report, report, unmet


@dataclass
class OneOff:
    study: Study
    files: list[str]
    models: list[str] | None
    sets: list[str] | None
    format: Format | None
    output: Path | None
    value: str | None
    beside: str | None = None  # the model that a table shows beside the default
    multipoles: int | None = None

    def run(self) -> None:
        cables = self.read()
        with destination(self.output) as out:
            self.write(cables, out)

    def read(self) -> list[Cable]:
        """Every fault of every file is raised at once."""
        self.models = model_names(self.models or ())
        self.format = chosen_format(self.format, self.output, self.value) or Format.TABLE
        refuse_overwriting([self.output], self.files)
        if self.files.count(STDIN) > 1:
            raise refusal(STDIN, "standard input can be read only once. Name it once.")
        changes, cables = overrides(self.sets), []
        faults: list[Fault] = []
        for file in self.files:
            try:
                cables.append(cable := read_cable(file, changes))
                faults += unmet(cable, expanded(self.models, cable, self.study), [self.study])
            except CableError as error:
                faults += error.faults
        raise_any(faults)
        return cables

    def write(self, cables: list[Cable], out: Destination) -> None:
        reports = [
            report(cable, self.models or (), self.study, self.multipoles) for cable in cables
        ]
        records = [record for found in reports for record in found.records]
        if self.value is not None:
            out.write_text(as_values(records, self.value))
        elif self.format is Format.TABLE:
            from armourcalc.output.cable_sheet import cable_sheet
            from armourcalc.output.tables import write_sheets

            for found in reports:
                self._add_comparison(found)
            write_sheets([cable_sheet(r.cable, self.study, r.records) for r in reports], out)
        else:
            out.write((as_csv if self.format is Format.CSV else as_json)(records).encode())
        warn(caution for found in reports for caution in found.cautions)

    def _add_comparison(self, found: Report) -> None:
        """Where the file has the data for it."""
        shown = [record["model"] for record in found.records]
        if self.beside and DEFAULT in shown and self.beside not in shown:
            with suppress(CableError):
                other = report(found.cable, [self.beside], self.study)
                found.records.extend(other.records)
                # The formula's one doubt of its own is its distance from the column beside it.
                found.cautions.extend(other.cautions if self.beside == IEC else ())
