"""`armourcalc rating`."""

from armourcalc.cli.options import Files, Formats, Models, Output, Sets, ValueOf
from armourcalc.columns import Study
from armourcalc.models import IEC


def rating(
    files: Files,
    model: Models = None,
    sets: Sets = None,
    form: Formats = None,
    output: Output = None,
    value: ValueOf = None,
) -> None:
    """The continuous current along the route, beside IEC 60287.

    It needs the cable's layers and an [installation], or T1 to T4 in [thermal].

    \b
    Example:
      armourcalc rating cables/export-220kv.toml --set installation.1.ambient_c=10
    """
    from armourcalc.cli.one_off import OneOff
    from armourcalc.cli.report import Report

    OneOff(Study.RATING, Report(files, form, output, value), model, sets, IEC).run()
