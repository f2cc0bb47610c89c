"""`armourcalc lambda2`."""

from armourcalc.cli.options import Files, Formats, Models, Output, Sets, ValueOf
from armourcalc.columns import Study
from armourcalc.models import IEC


def lambda2(
    files: Files,
    model: Models = None,
    sets: Sets = None,
    form: Formats = None,
    output: Output = None,
    value: ValueOf = None,
) -> None:
    """The loss factors: lambda2 of the armour, lambda1 of the sheaths.

    The table shows IEC 60287 beside the default model, where the file has the data for it.

    \b
    Example:
      armourcalc lambda2 cables/cigre-tb880-2.toml --value lambda2
    """
    from armourcalc.cli.one_off import OneOff
    from armourcalc.cli.report import Report

    OneOff(Study.LAMBDA2, Report(files, form, output, value), model, sets, IEC).run()
