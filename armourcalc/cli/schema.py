"""`armourcalc schema`."""

import json

from armourcalc.output.destination import standard_output


def schema() -> None:
    """Print the cable file's JSON Schema.

    Editors use it when a cable file starts with the line `#:schema ./cable.schema.json`.

    \b
    Example:
      armourcalc schema > cable.schema.json
    """
    from armourcalc.cable.schema import json_schema

    standard_output().write_text(json.dumps(json_schema(), indent=2) + "\n")
