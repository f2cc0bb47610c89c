"""`armourcalc example`."""

from typing import Annotated

import typer

from armourcalc.cable.examples import example_files, example_text, example_titles
from armourcalc.output.destination import standard_output


def _complete(incomplete: str) -> list[str]:
    return [name for name in example_files() if name.startswith(incomplete)]


def example(
    name: Annotated[
        str | None,
        typer.Argument(metavar="[NAME]", autocompletion=_complete, help="The cable to print."),
    ] = None,
) -> None:
    """List the bundled cables, or print one.

    \b
    Example:
      armourcalc example cigre-tb880-2 > my-cable.toml
    """
    if name is None:
        titles = example_titles()
        width = max(map(len, titles))
        text = "".join(f"{stem:<{width}}  {title}\n" for stem, title in titles.items())
    else:
        text = example_text(name)
    standard_output().write(text.encode())
