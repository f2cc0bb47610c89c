"""The Typer app: its commands, and how a failure becomes a message and an exit code."""

import os
import re
from inspect import cleandoc
from typing import Annotated, Any

import typer
from typer.core import TyperGroup

from armourcalc import __version__
from armourcalc.cli import check, compute, grid, project, report, start, steel, sweep
from armourcalc.cli.command import Command
from armourcalc.output.destination import is_closed_pipe
from armourcalc.output.messages import print_error
from armourcalc.problems import CableError, input_error

_NO_MEMORY = re.compile(r"Cannot allocate memory|can't start new thread|failed to map segment")


# The base of Click's errors. Typer has its own copy of Click, and names this only from 0.29.5 on.
_USAGE_ERROR: Any = next(c for c in typer.BadParameter.__mro__ if c.__base__ is Exception)


class _Commands(TyperGroup):
    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        try:
            return super().parse_args(ctx, args)
        except OSError as error:  # from --help or --version; Typer would exit 1
            raise typer.Exit(0 if is_closed_pipe(error) else 2) from None

    def invoke(self, ctx: Any) -> Any:
        try:
            return super().invoke(ctx)
        except CableError as error:
            print_error(error)
        except (typer.Exit, typer.Abort, _USAGE_ERROR):
            raise
        except Exception as error:
            if isinstance(error, OSError) and is_closed_pipe(error) and not error.filename:
                raise typer.Exit(0) from None
            if os.environ.get("ARMOURCALC_DEBUG"):
                raise
            print_error(_explained(error))
        raise typer.Exit(2)


def _explained(error: Exception) -> CableError:
    """A lack of memory also shows as a thread or a library that cannot be started."""
    if isinstance(error, MemoryError) or _NO_MEMORY.search(str(error)):
        advice = (
            "Try --jobs 1 in a sweep or a report, a shorter series, or a higher limit (ulimit -v)."
        )
        return input_error("", f"memory ran out. {advice}")
    advice = "Please report it with the cable file; ARMOURCALC_DEBUG=1 shows where."
    return input_error("internal error", f"{type(error).__name__}: {error}. {advice}")


app = typer.Typer(
    cls=_Commands,
    no_args_is_help=True,
    rich_markup_mode="rich",
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)


def _print_version(asked: bool) -> None:
    if asked:
        typer.echo(f"armourcalc {__version__}")
        raise typer.Exit


@app.callback()
def armourcalc(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_print_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    """Current ratings and losses of three-core submarine power cables.

    \b
    Example:
      armourcalc example export-220kv | armourcalc rating -
    """


def _help_of(command: Any) -> str:
    """A command's docstring for rich, which keeps its line ends and takes [load] for markup."""
    paragraphs = cleandoc(command.__doc__).replace("[", r"\[").split("\n\n")
    return "\n\n".join(p[2:] if p[0] == "\b" else p.replace("\n", " ") for p in paragraphs)


_GROUPS: dict[str, list[Any]] = {
    "Start from a data sheet": [start.example, start.describe, start.schema],
    "Compute a cable": [compute.rating, compute.loss, compute.lambda2, compute.permeability],
    "Put it in a grid": [grid.link, grid.transient, grid.impedance],
    "Answer a project's other questions": [project.field, project.cost],
    "When the steel is not known": [steel.bounds, steel.fit],
    "Choose and guard a design": [sweep.sweep, check.check],
    "Hand over the results": [report.report],
}
for _group, _commands in _GROUPS.items():
    for _command in _commands:
        app.command(cls=Command, help=_help_of(_command), rich_help_panel=_group)(_command)
