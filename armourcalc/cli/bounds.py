"""`armourcalc bounds`."""

from typing import Annotated

from armourcalc.cli.options import (
    Files,
    Formats,
    Models,
    Output,
    Sets,
    ValueOf,
    assignments,
    column_option,
    names_in,
    vary_option,
)
from armourcalc.models import DEFAULT, IEC, chosen_models
from armourcalc.problems import CableError

_VARY = "Replace an unknown's range, or add a key: START:STOP for all between, or A,B,C."
_COLUMNS = "The results to bound. By default the armour loss, lambda2 and the rating."


def bounds(
    files: Files,
    vary: Annotated[list[str] | None, vary_option(_VARY)] = None,
    model: Models = None,
    sets: Sets = None,
    columns: Annotated[list[str] | None, column_option("A,B", _COLUMNS)] = None,
    form: Formats = None,
    output: Output = None,
    value: ValueOf = None,
) -> None:
    """The lowest and highest results over what is "unknown".

    A permeability, a lay length or a lay direction may be "unknown". Each bound is a real design.

    \b
    Example:
      armourcalc bounds cables/export-220kv.toml --set armour.relative_permeability=unknown
    """
    from armourcalc.cli.report import Report, why_absent
    from armourcalc.columns import Study
    from armourcalc.files.axes import read_axes, varied_cable
    from armourcalc.files.load import read_draft
    from armourcalc.output.messages import print_warnings
    from armourcalc.output.progress import progress
    from armourcalc.output.sheets.bounds import bounds_sheets
    from armourcalc.studies.cable.evaluate import record_head
    from armourcalc.studies.cable.needs import expand_models
    from armourcalc.studies.unknowns.bounds import Bounds

    report, chosen = Report(files, form, output, value), chosen_models(model or ())
    changes, varied = assignments(sets), assignments(vary, "--vary")

    def read(file: str) -> list[Bounds]:
        draft = read_draft(file, changes)
        axes = read_axes(draft, varied, intervals=True)
        first = Bounds(varied_cable(draft, axes), axes, DEFAULT)
        study = Study.RATING if first.resolved.design.current is None else Study.LOSS
        return [Bounds(first.cable, axes, m) for m in expand_models(chosen, first.resolved, study)]

    by_file = report.read_each(read)
    every = [search for searches in by_file for search in searches]
    records, sheets = [], []
    with report.opened() as out:
        with progress(lambda: sum(search.tried for search in every)):
            for searches in by_file:
                names = names_in(columns) or searches[0].usual_columns()
                found, absent = {one.model: (one, one.find(names)) for one in searches}, ""
                for search, results in found.values():
                    records += [record_head(search.cable, search.model) | b.record for b in results]
                if report.is_table and DEFAULT in found and IEC not in found:
                    try:
                        standard = Bounds(searches[0].cable, searches[0].axes, IEC)
                        found[IEC] = standard, standard.find(names)
                    except CableError as error:
                        absent = why_absent(IEC.name, error)
                sheets += bounds_sheets(found, absent) if report.is_table else []
        report.write(out, records, lambda: sheets)
        print_warnings(warning for search in every for warning in search.warnings)
