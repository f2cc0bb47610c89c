"""The commands for a cable in its grid: `impedance`, `link` and `transient`."""

from armourcalc.cli.options import Files, Formats, Models, Output, Sets, ValueOf, WorstCaseFlag
from armourcalc.columns import Study


def impedance(
    files: Files,
    worst_case: WorstCaseFlag = False,
    model: Models = None,
    sets: Sets = None,
    form: Formats = None,
    output: Output = None,
    value: ValueOf = None,
) -> None:
    """R, X, C and G, and the zero sequence's R0 and X0, for a grid study.

    With a route, it finds the temperatures at the file's current, as loss does.

    \b
    Example:
      armourcalc example export-220kv | armourcalc impedance - --format json
    """
    from armourcalc.cli.one_off import OneOff
    from armourcalc.cli.report import Report

    OneOff(Study.ZERO_SEQUENCE, Report(files, form, output, value), model, sets, worst_case).run()
