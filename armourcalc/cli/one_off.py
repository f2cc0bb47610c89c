"""What the commands that compute one design of each file have in common."""

from contextlib import ExitStack

from armourcalc.cable.cable import in_cases
from armourcalc.cable.resolve import resolve
from armourcalc.catalogue.study import Study
from armourcalc.cli.options import assignments, check_one_file
from armourcalc.cli.outputs import Outputs, case_column
from armourcalc.files.cable.sparse import SparseFileError
from armourcalc.models import DEFAULT, chosen_models
from armourcalc.numerics.arrays import required
from armourcalc.output.destination import Destination, destination
from armourcalc.output.messages import print_warnings
from armourcalc.output.present import presentation_of
from armourcalc.output.progress import progress
from armourcalc.output.sheets.side_by_side import sheets_of
from armourcalc.problems import input_error
from armourcalc.studies.engine.requirements import unmet_needs
from armourcalc.studies.run import Request, StudyAnswer, run_study, with_other_cases


def run_command(
    study: Study,
    outputs: Outputs,
    models: list[str] | None,
    sets: list[str] | None,
    worst_case: bool = False,
    section: str | None = None,
    multipoles: int | None = None,
    case: str | None = None,
) -> None:
    """Run one study of some files, by each model. Every file's errors are found before any work."""
    chosen, changes, presentation = (
        chosen_models(models or ()),
        assignments(sets),
        presentation_of(study),
    )

    def requests_of(file: str) -> list[Request]:
        try:
            cables = in_cases(outputs.read_cable(file, changes, section), case)
        except SparseFileError as error:
            model = chosen[0] or DEFAULT
            raise error.with_lacks(lambda c: unmet_needs(resolve(c), model, study)) from None
        return [Request(c, study, chosen, worst_case, multipoles, outputs.value) for c in cables]

    by_file = outputs.read_each(requests_of)
    requests = [request for of_file in by_file for request in of_file]
    if outputs.series and sum(len(request.chosen) for request in requests) > 1:
        message = "is of one cable in one case, by one model. Give one of each."
        raise input_error(outputs.series_option, message)
    check_one_file(outputs.plot, requests)
    searched = [a for request in requests for a in request.assessments.values() if a.cable.unknowns]
    tried = (lambda: sum(assessment.designs_tried for assessment in searched)) if searched else None
    results: list[StudyAnswer] = []

    def reached() -> str:
        return f"{requests[min(len(results), len(requests) - 1)].cable.source}: {study.name}"

    def draw(picture: Destination, kind: str) -> None:
        required(presentation.draw)(results[0], picture, kind)

    with outputs.opened(draw) as out, ExitStack() as more:
        series = outputs.series and more.enter_context(destination(outputs.series))
        with progress(tried, doing=reached):
            for request in requests:
                result = run_study(request, in_full=outputs.is_table)
                results.append(with_other_cases(request, result) if outputs.is_table else result)
            if series:
                from armourcalc.output.rows import long_csv

                for block in long_csv(required(presentation.series)(results[0])):
                    series.write(block)
        records = [
            record | case_column(result.resolved.cable, case)
            for result in results
            for record in result.records
        ]
        outputs.write(out, records, lambda width: sheets_of(results, width))
        print_warnings(warning for result in results for warning in result.warnings)
