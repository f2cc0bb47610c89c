"""`armourcalc example`."""

from typing import Annotated

import typer

from armourcalc.cli.options import Output, check_text_suffix
from armourcalc.files.examples import example_files, example_text, example_titles
from armourcalc.output.destination import destination


def _complete(incomplete: str) -> list[str]:
    return [name for name in example_files() if name.startswith(incomplete)]


def example(
    name: Annotated[
        str | None,
        typer.Argument(metavar="[NAME]", autocompletion=_complete, help="The cable to print."),
    ] = None,
    output: Output = None,
) -> None:
    """List the bundled cables, or print one to start from.

    \b
    Example:
      armourcalc example export-220kv -o my-cable.toml
    """
    if name is None:
        titles = example_titles()
        width = max(map(len, titles))
        text = "".join(f"{stem:<{width}}  {title}\n" for stem, title in titles.items())
    else:
        text = example_text(name)
    check_text_suffix(output)
    with destination(output) as out:
        out.write(text.encode())
