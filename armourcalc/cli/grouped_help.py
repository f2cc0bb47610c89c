"""Plain help under the headings that Typer would give only to its rich help."""

from collections.abc import Iterable
from typing import Any

from typer.core import TyperCommand, TyperGroup

_LONGEST_SUMMARY = 1000  # so that none is cut short


class GroupedCommand(TyperCommand):
    """A command whose options stand under their panels' headings."""

    def collect_usage_pieces(self, ctx: Any) -> list[str]:
        """The arguments by their plain names, and then the options."""
        arguments = (param for param in self.get_params(ctx) if param.param_type_name == "argument")
        return [
            *(f"{param.metavar}{'...' if param.nargs < 0 else ''}" for param in arguments),
            "[OPTIONS]",
        ]

    def format_options(self, ctx: Any, formatter: Any) -> None:
        """Arguments first, then each panel in the order of its first option."""
        _write_groups(formatter, _parameters(self, ctx))


class GroupedCommands(TyperGroup):
    """A program whose commands stand under their panels' headings."""

    def format_options(self, ctx: Any, formatter: Any) -> None:
        """The commands by panel, then the program's own options."""
        commands = (
            (_heading(command, "Commands"), (name, command.get_short_help_str(_LONGEST_SUMMARY)))
            for name, command in self.commands.items()
        )
        _write_groups(formatter, [*commands, *_parameters(self, ctx)])


def _parameters(command: Any, ctx: Any) -> Iterable[tuple[str, tuple[str, str]]]:
    """List each parameter's help, without the types and ranges that Typer would add."""
    for parameter in command.get_params(ctx):
        if parameter.param_type_name == "argument":
            yield "Arguments", (parameter.metavar.strip("[]"), parameter.help)
        elif record := parameter.get_help_record(ctx):
            yield _heading(parameter, "Options"), (record[0], parameter.help)


def _heading(item: object, otherwise: str) -> str:
    panel = getattr(item, "rich_help_panel", None)
    return panel if isinstance(panel, str) else otherwise


def _write_groups(formatter: Any, entries: Iterable[tuple[str, tuple[str, str]]]) -> None:
    groups: dict[str, list[tuple[str, str]]] = {}
    for heading, record in entries:
        groups.setdefault(heading, []).append(record)
    for heading, records in groups.items():
        with formatter.section(heading):
            formatter.write_dl(records)
