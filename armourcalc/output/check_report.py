"""A check's outcomes, as lines of text and as JUnit XML."""

import os
import re
import textwrap
from collections import Counter
from collections.abc import Sequence
from xml.etree import ElementTree

from armourcalc.problems import CableError
from armourcalc.studies.check.outcome import Outcome, Status
from armourcalc.studies.judgement import WORST_CASE
from armourcalc.text import printable

_MARKS = {Status.PASSED: "ok", Status.FAILED: "FAILED", Status.ERROR: "ERROR"}
_WRAP = textwrap.TextWrapper(
    120, " " * 10, " " * 12, break_long_words=False, break_on_hyphens=False
).wrap


def as_lines(outcomes: Sequence[Outcome]) -> str:
    """The outcomes as plain lines, since a CI log has no width for a table."""
    lines = []
    for outcome in outcomes:
        lines.append(f"{_MARKS[outcome.status]:<8}{outcome.subject}")
        for detail in outcome.details:
            first, *design = detail.split(f", {WORST_CASE} ")
            lines += _wrapped(first)
            for values in design:
                lines += [f"{'':<12}{WORST_CASE}", *(f"{'':<14}{v}" for v in values.split(", "))]
    counts = Counter(outcome.status for outcome in outcomes)
    passed, failed, errors = (counts[status] for status in Status)
    lines.append(f"{passed} ok, {failed} failed, {errors} with errors")
    return "".join(f"{printable(line)}\n" for line in lines)


def _wrapped(detail: str) -> list[str]:
    """A detail in lines that end only after a clause, so that a search still finds a phrase."""
    clauses = re.sub(r"(?<![,.:]) | (?=in the )", "\0", printable(detail))
    return [line.replace("\0", " ") for line in _WRAP(clauses)]


def as_junit(outcomes: Sequence[Outcome], with_files: bool) -> bytes:
    """The outcomes as JUnit XML. GitLab links a case by its `file`, which xUnit refuses."""
    counts = Counter(outcome.status for outcome in outcomes)
    totals = {
        "name": "armourcalc check",
        "tests": str(len(outcomes)),
        "failures": str(counts[Status.FAILED]),
        "errors": str(counts[Status.ERROR]),
    }
    root = ElementTree.Element("testsuites", totals)
    suite = ElementTree.SubElement(root, "testsuite", totals, skipped="0")
    for outcome in outcomes:
        subject = printable(outcome.subject)
        name = f"{subject} ({printable(outcome.name)})" if outcome.name else subject
        case = ElementTree.SubElement(suite, "testcase", classname="armourcalc", name=name)
        if with_files:
            case.set("file", subject.replace(os.sep, "/"))
        if outcome.status is not Status.PASSED:
            is_error = outcome.status is Status.ERROR
            lines = [*str(CableError(outcome.errors)).splitlines(), *outcome.details]
            tag = "error" if is_error else "failure"
            problem = ElementTree.SubElement(case, tag, message=printable(lines[0]))
            problem.text = "\n".join(map(printable, lines))
        if outcome.warnings:
            ElementTree.SubElement(case, "system-err").text = "\n".join(map(str, outcome.warnings))
    ElementTree.indent(root)
    document: bytes = ElementTree.tostring(root, encoding="utf-8", xml_declaration=True)
    return document + b"\n"
