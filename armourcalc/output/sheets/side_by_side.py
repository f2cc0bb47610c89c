"""The tables of one study for several cables, or for the load cases of one."""

from collections.abc import Sequence
from itertools import groupby

from armourcalc.cable.cable import Cable
from armourcalc.output.notes import title
from armourcalc.output.sheets.cable import (
    columns_of,
    further_sheets,
    headline,
    notes_of,
    results_sheet,
    study_sheets,
)
from armourcalc.output.sheets.layout import Sheet, narrow_heading
from armourcalc.output.words import input_figure, listed
from armourcalc.studies.run import StudyAnswer


def sheets_of(results: Sequence[StudyAnswer], width: int) -> list[Sheet]:
    """One table for all the cases of each file, or else the files side by side."""
    by_file = [list(cases) for _, cases in groupby(results, lambda r: r.resolved.cable.file)]
    if all(len({r.resolved.cable.case_name for r in cases}) == 1 for cases in by_file):
        return _side_by_side(results, width)
    return [_cases_sheet(cases) for cases in by_file]


def _cases_sheet(results: Sequence[StudyAnswer]) -> Sheet:
    """A column for each case. A note that holds only in some cases names them."""
    cables = [result.resolved.cable for result in results]
    columns = [
        ([*narrow_heading(cable.case_name), *heading], record)
        for cable, result in zip(cables, results, strict=True)
        for heading, record in columns_of(result)
        if record["model"] in result.asked
    ]
    answer, cases_of = [], dict[str, list[str]]()
    for cable, result in zip(cables, results, strict=True):
        answer.append(f"{cable.case_name}: {' '.join(headline(result))}")
        unknowns = ", ".join(f"{k} = {input_figure(result.main.values[k])}" for k in cable.unknowns)
        for note in (*notes_of(result), *([f"The worst case has {unknowns}."] if unknowns else [])):
            cases_of.setdefault(note, []).append(f'"{cable.case_name}"')
    notes = [
        note if len(names) == len(cables) else f"In {listed(names, len(names))}: {note.strip()}"
        for note, names in cases_of.items()
    ]
    sheet = results_sheet(results[0].study, title(cables[0]), columns)
    return sheet._replace(answer=answer, notes=notes)


def _side_by_side(results: Sequence[StudyAnswer], width: int) -> list[Sheet]:
    """Several cables in one table with a column for each, if that fits, and else one by one."""
    names = _names_of([result.resolved.cable for result in results])
    for with_others in (True, False):
        columns = [
            ([*narrow_heading(name), *heading], record)
            for name, result in zip(names, results, strict=True)
            for heading, record in columns_of(result)
            if with_others or record["model"] in result.asked
        ]
        table = results_sheet(results[0].study, results[0].study.title, columns)
        if len(results) > 1 and table.width <= width:
            break
    else:
        return [sheet for result in results for sheet in study_sheets(result)]
    answer = [
        f"{name}: {' '.join(headline(of_cable))}"
        for name, of_cable in zip(names, results, strict=True)
    ]
    each = [notes_of(result) for result in results]
    common = [note for note in each[0] if all(note in notes for notes in each)]
    sheets = [table._replace(answer=answer, notes=common)]
    for result, notes in zip(results, each, strict=True):
        own_sheets = [Sheet(title(result.resolved.cable), [], []), *further_sheets(result, False)]
        sheets += [
            *own_sheets[:-1],
            own_sheets[-1]._replace(notes=[note for note in notes if note not in common]),
        ]
    return sheets


def _names_of(cables: Sequence[Cable]) -> list[str]:
    """The cables' names, or their files if two have the same name."""
    names = [cable.name for cable in cables]
    return names if len(set(names)) == len(names) else [cable.source for cable in cables]
