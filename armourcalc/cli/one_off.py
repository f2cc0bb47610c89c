"""What the commands that compute one design of each file have in common."""

from collections.abc import Callable
from contextlib import ExitStack
from dataclasses import dataclass
from functools import partial

from armourcalc.cli.options import assignments
from armourcalc.cli.outputs import Outputs
from armourcalc.columns import Study
from armourcalc.files.load import read_cable
from armourcalc.models import chosen_models
from armourcalc.output.destination import Destination, destination
from armourcalc.output.messages import print_warnings
from armourcalc.output.progress import progress
from armourcalc.output.sheets.cable import cable_sheets
from armourcalc.output.sheets.layout import Sheet
from armourcalc.problems import input_error
from armourcalc.studies.cable.compare import compare_models
from armourcalc.studies.cable.evaluate import (
    Evaluation,
    answer,
    check_needs,
    records_of,
    resolve_for,
)
from armourcalc.studies.cable.needs import expand_models
from armourcalc.studies.unknowns.worst_case import WorstCase


@dataclass
class OneOff:
    """One study of some files, by each model that is asked for."""

    study: Study
    outputs: Outputs
    models: list[str] | None
    sets: list[str] | None
    worst_case: bool = False
    multipoles: int | None = None

    def run(self, draw: Callable[[list[Evaluation], Destination, str], None] | None = None) -> None:
        """Finds every file's errors before it solves one. `draw` makes the plot."""
        chosen, changes = chosen_models(self.models or ()), assignments(self.sets)

        def read(file: str) -> list[WorstCase]:
            cable = self.outputs.protecting_inputs_of(read_cable(file, changes))
            resolved = resolve_for(cable, self.study, self.worst_case)
            models = expand_models(chosen, resolved, self.study)
            if not cable.unknowns:
                check_needs(resolved, models, [self.study])
            return [WorstCase(cable, model, [self.study]) for model in models]

        cables = self.outputs.read_each(read)
        if self.outputs.history and sum(map(len, cables)) > 1:
            raise input_error("--history", "is of one cable by one model. Give one of each.")
        spaces = [search.space for searches in cables for search in searches]
        tried = (lambda: sum(space.tried for space in spaces)) if self.worst_case else None
        every: list[Evaluation] = []
        sheets: list[Sheet] = []
        with (
            self.outputs.opened(partial(draw, every) if draw else None) as out,
            ExitStack() as more,
        ):
            history = self.outputs.history and more.enter_context(destination(self.outputs.history))
            with progress(tried):
                for searches in cables:
                    found = [
                        answer(one.find(), one.space.model, self.study, self.multipoles)
                        for one in searches
                    ]
                    if self.outputs.is_table:
                        comparison = compare_models(self.study, found)
                        sheets += cable_sheets(comparison)
                        found = list(comparison.found)
                    every += found
                if history:
                    _write_history(every[0], history)
            self.outputs.write(out, records_of(every, self.study), lambda: sheets)
            print_warnings(warning for one in every for warning in one.warnings)


def _write_history(found: Evaluation, out: Destination) -> None:
    from armourcalc.output.rows import long_csv
    from armourcalc.studies.compute.transient import history_of

    for block in long_csv(history_of(found.results).columns):
        out.write(block)
