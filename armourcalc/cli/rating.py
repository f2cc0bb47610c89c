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
    """The continuous current rating, from the [thermal] table.

    The thermal circuit is that of IEC 60287. The table shows the IEC rating beside the default one.

    \b
    Example:
      armourcalc rating cables/cigre-tb880-2.toml --set thermal.ambient_c=10
    """
    from armourcalc.cli.one_off import OneOff

    OneOff(Study.RATING, files, model, sets, form, output, value, beside=IEC).run()
