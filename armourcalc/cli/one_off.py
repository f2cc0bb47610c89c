"""What `loss`, `lambda2`, `permeability` and `rating` have in common."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from armourcalc.cable.resolve import Resolved
from armourcalc.cli.options import assignments
from armourcalc.cli.report import Report, why_absent
from armourcalc.columns import Study
from armourcalc.files.load import read_cable
from armourcalc.models import DEFAULT, Model, chosen_models
from armourcalc.output.destination import Destination
from armourcalc.output.messages import print_warnings
from armourcalc.output.progress import progress
from armourcalc.output.sheets.cable import cable_sheets
from armourcalc.output.sheets.layout import Sheet
from armourcalc.problems import CableError
from armourcalc.studies.cable.evaluate import (
    Evaluation,
    check_needs,
    evaluate,
    records_of,
    resolve_known,
)
from armourcalc.studies.cable.needs import expand_models


@dataclass
class OneOff:
    study: Study
    report: Report
    models: list[str] | None
    sets: list[str] | None
    beside: Model | None = None  # the model that a table shows beside the default
    multipoles: int | None = None

    def run(self, draw: Callable[[list[Evaluation], Destination, str], None] | None = None) -> None:
        chosen, changes = chosen_models(self.models or ()), assignments(self.sets)

        def read(file: str) -> tuple[Resolved, list[Model]]:
            resolved = resolve_known(read_cable(file, changes))
            models = expand_models(chosen, resolved, self.study)
            check_needs(resolved, models, [self.study])
            return resolved, models

        cables = self.report.read_each(read)
        every: list[Evaluation] = []
        sheets: list[Sheet] = []
        with self.report.opened(partial(draw, every) if draw else None) as out:
            with progress():
                for resolved, models in cables:
                    found = [evaluate(resolved, m, [self.study], self.multipoles) for m in models]
                    sheets += self._sheets(resolved, found) if self.report.is_table else []
                    every += found
            self.report.write(out, records_of(every, self.study), lambda: sheets)
            print_warnings(warning for one in every for warning in one.warnings)

    def _sheets(self, resolved: Resolved, found: list[Evaluation]) -> list[Sheet]:
        """Adds the comparison to `found`, where the file has the data for it."""
        shown, absent = [one.results.model for one in found], ""
        if self.beside and DEFAULT in shown and self.beside not in shown:
            try:
                other = evaluate(resolved, self.beside, [self.study])
            except CableError as error:
                absent = why_absent(self.beside.name, error)
            else:
                # A model that is held to the default has one doubt of its own, and a note says it.
                found.append(other._replace(warnings=[]) if self.beside.more_accurate else other)
        return cable_sheets(self.study, found, absent)
