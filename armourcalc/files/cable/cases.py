"""[[case]] tables as they are typed. `draft.py` makes a cable of each."""

from collections.abc import Iterable
from typing import Any, NamedTuple

from armourcalc.cable.cable import NORMAL
from armourcalc.cable.schema import CASE, INCLUDE, MOST_CASES, NOTES
from armourcalc.cable.tables.report import REPORT
from armourcalc.cable.text_types import Text
from armourcalc.cable.value_types import Keyword
from armourcalc.codes import Code
from armourcalc.files.cable.hints import canonical_key
from armourcalc.files.cable.names import Numbers, tables_in
from armourcalc.models import ALL, MODELS
from armourcalc.problems import Problem

CASE_KEYS = {
    "name": Text("What the output calls this case."),
    "model": Keyword("The model by which this case is computed.", tuple(MODELS)),
}
_OF_THE_WHOLE_FILE = (CASE, INCLUDE, NOTES, REPORT.name, "format")


class TypedCase(NamedTuple):
    """A [[case]], whose keys are located once the cable's tables are all known."""

    name: str
    model: str  # or an empty text, to keep the command's
    pairs: list[tuple[str, object]]
    source: str
    numbers: Numbers  # of its file's tables


def read_cases(files: Iterable[tuple[str, Any, Numbers]], errors: list[Problem]) -> list[TypedCase]:
    """The cases of some files, from what each has under `case`. Faults go to `errors`."""
    cases: list[TypedCase] = []
    for source, raw, numbers in files:
        try:
            tables = [] if raw == [] else tables_in(raw)
        except ValueError:
            tables = [{}] * (MOST_CASES + 1)
        if len(cases) + len(tables) > MOST_CASES:
            message = f"must be up to {MOST_CASES} tables [[{CASE}]]."
            errors.append(Problem(source, CASE, message, code=Code.BAD_VALUE))
            continue
        for number, table in enumerate(tables, 1):
            case = TypedCase(f"{CASE} {len(cases) + 1}", "", [], source, numbers)
            case = _with_keys(case, f"{CASE}.{number}", table, errors)
            if case.name.casefold() in (
                "",
                NORMAL,
                ALL,
                *(other.name.casefold() for other in cases),
            ):
                message = (
                    f'each case needs its own name, which is not "{NORMAL}" or "{ALL}". Rename it.'
                )
                errors.append(
                    Problem(source, f"{CASE}.{number}.name", message, case.name, Code.CONFLICT)
                )
            else:
                cases.append(case)
    return cases


def _with_keys(
    case: TypedCase, place: str, table: dict[str, Any], errors: list[Problem]
) -> TypedCase:
    heading = {"name": case.name, "model": ""}
    for typed, raw in table.items():
        if (name := canonical_key(typed).partition(".")[0]) in _OF_THE_WHOLE_FILE:
            message = "belongs to the whole file, and not to a case. Move it above the first table."
            errors.append(Problem(case.source, f"{place}.{name}", message, code=Code.CONFLICT))
        elif name not in CASE_KEYS:
            case.pairs.append((typed, raw))
        else:
            try:
                heading[name] = str(CASE_KEYS[name].parse(raw))
            except ValueError as error:
                errors.append(
                    Problem(case.source, f"{place}.{name}", str(error), raw, Code.BAD_VALUE)
                )
    return case._replace(name=heading["name"], model=heading["model"])
