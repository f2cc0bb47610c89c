"""What one cable's verdict rests on, and what could reverse it, as sentences for the first page."""

from collections.abc import Iterator

from armourcalc.cable.changes import Heading, Stage
from armourcalc.cable.keys import limited_column
from armourcalc.cable.schema import LIMITS, side_of
from armourcalc.catalogue.field import FIELD, MAGNETIC
from armourcalc.catalogue.study import At
from armourcalc.codes import Severity
from armourcalc.output.present.cases import across_cases
from armourcalc.output.report.inputs import value_in_words
from armourcalc.output.report.methods import own_methods_in
from armourcalc.output.words import key_words, label_of, listed
from armourcalc.studies.assessment import model_of
from armourcalc.studies.report.assemble import CableReport
from armourcalc.studies.run import StudyAnswer


def basis_of(report: CableReport) -> Iterator[str]:
    """The model of each case, the values that replace the file's, and the accepted doubts."""
    cases = (report.cable, *report.cable.cases)
    by_model: dict[str, list[str]] = {}
    for case in cases:
        model = model_of(case, report.model)
        name = "IEC 60287" if model.is_standard else f"the model {model.name}"
        by_model.setdefault(name, []).append(f'"{case.case_name}"')
    for name, names in by_model.items() if report.cable.cases else ():
        verb = "cases {} are" if len(names) > 1 else "case {} is"
        yield f"The {verb.format(listed(names, 99))} computed by {name}."
    if changes := list(_overrides(report)):
        yield f"These values replace those of the file: {'; '.join(changes)}."
    accepted = {code for case in cases for code in case.accept}
    doubts = (w.code for w in report.warnings if w.code.severity is Severity.DOUBT)
    if codes := [code for code in dict.fromkeys(doubts) if code in accepted]:
        yield f"The file accepts these doubts about its input: {listed(codes, 99)}."
    if report.has_other_limits:
        yield "The file has limits on other studies too, which this report does not judge."
    beside = (o.is_by_standard and (o.ratings or o.breaches) for o in report.other_bases)
    if ("IEC 60287" in by_model or any(beside)) and (
        titles := own_methods_in(report.description.resolved)
    ):
        yield f"Results by IEC 60287 use our own methods for: {'; '.join(titles).lower()}."


def cautions_of(report: CableReport) -> Iterator[str]:
    """A rating that must not be used, and a field that is higher in another case."""
    rated = [result for result in report.results if result.study.starts_at is At.RATING]
    thermals = [
        c.thermal for result in rated[:1] for c in result.resolved.constructions if c.thermal
    ]
    if not report.model.is_standard:
        for thermal in (t for t in thermals if not t.conducts(report.model.t2_by_conduction).all()):
            which = (
                "IEC's T2, so it"
                if thermal.stated_t2 is None
                else "a stated T2. If that is IEC's T2, the rating"
            )
            yield f"This rating combines our losses with {which} is too high, and must not be used."
    if isinstance(field := report.studies.get(FIELD), StudyAnswer):
        values = (case.worst.value for case in field.cases[1:] if case.worst)
        if any(value > field.main.values[MAGNETIC] * (1 + 1e-6) for value in values):
            yield f"The magnetic field is higher in another case. {' '.join(across_cases(field))}"


def _overrides(report: CableReport) -> Iterator[str]:
    """Each key that --set or the caller gave, with what the file had."""
    cable = report.cable
    changes = cable.stack.changes
    typed = {k: v for c in changes if c.stage <= Stage.FILE for k, v in c.keys.items()}
    later = {k: v for c in changes if c.stage > Stage.FILE for k, v in c.keys.items()}
    sections = {part.table: part.name for part in report.description.resolved.route}
    for key, value in later.items():
        if "." not in key or isinstance(value, Heading) or not report.scope.has_key(key):
            continue
        if key.startswith(("report.", "notes.")):
            continue
        if key.startswith(f"{LIMITS}."):
            label, unit = label_of(limited_column(key))
            side = "lower" if side_of(key.partition(".")[2]) == "min" else "upper"
            words = f"{side} limit on the {label[0].lower()}{label[1:]}"
        else:
            words, unit = key_words(key, sections)
        before = typed.get(key, typed.get(key.removesuffix(".min").removesuffix(".max")))
        was = "" if before is None else f" (the file has {value_in_words(before, unit)})"
        yield f"{words}, {value_in_words(value, unit)}{was}"
