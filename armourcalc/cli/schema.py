"""`armourcalc schema`."""

import json

from armourcalc.cli.options import Output, check_text_suffix
from armourcalc.output.destination import destination


def schema(output: Output = None) -> None:
    """Print the cable file's JSON Schema, for editors.

    Editors use it when a cable file starts with the line `#:schema ./cable.schema.json`.

    \b
    Example:
      armourcalc schema -o cable.schema.json
    """
    from armourcalc.files.json_schema import json_schema

    check_text_suffix(output)
    with destination(output) as out:
        out.write_text(json.dumps(json_schema(), indent=2) + "\n")
