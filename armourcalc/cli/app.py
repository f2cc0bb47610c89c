"""The Typer app: its commands, and how a failure becomes a message and an exit code."""

import os
from typing import Annotated, Any

import typer
from typer.core import TyperGroup

from armourcalc import __version__
from armourcalc.cli import check, example, lambda2, loss, permeability, rating, schema, sweep
from armourcalc.faults import CableError, refusal
from armourcalc.output.messages import complain


class _Commands(TyperGroup):
    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        try:
            return super().parse_args(ctx, args)
        except BrokenPipeError:  # from --help or --version; Typer would exit 1
            raise typer.Exit(0) from None

    def invoke(self, ctx: Any) -> Any:
        try:
            return super().invoke(ctx)
        except CableError as error:
            complain(error)
        except (typer.Exit, typer.Abort, typer.TyperException):
            raise
        except BrokenPipeError:
            raise typer.Exit(0) from None
        except Exception as error:
            if os.environ.get("ARMOURCALC_DEBUG"):
                raise
            advice = "Please report it with the cable file; ARMOURCALC_DEBUG=1 shows where."
            complain(refusal("internal error", f"{type(error).__name__}: {error}. {advice}"))
        raise typer.Exit(2)


# Plain help, as rich would take [armour] for markup.
app = typer.Typer(
    cls=_Commands,
    no_args_is_help=True,
    rich_markup_mode=None,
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
    """Armour losses of three-core submarine power cables.

    \b
    Example:
      armourcalc example cigre-tb880-2 | armourcalc lambda2 -
    """


app.command()(loss.loss)
app.command()(lambda2.lambda2)
app.command()(permeability.permeability)
app.command()(rating.rating)
app.command(cls=sweep.SweepCommand)(sweep.sweep)
app.command()(check.check)
app.command()(example.example)
app.command()(schema.schema)
