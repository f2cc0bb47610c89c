"""Plain help under the headings that Typer would give only to its rich help."""

from collections.abc import Iterable
from typing import Any

from typer.core import TyperCommand, TyperGroup


class GroupedCommand(TyperCommand):
    """A command whose options stand under their panels' headings."""

    def format_options(self, ctx: Any, formatter: Any) -> None:
        """Arguments first, then each panel in the order of its first option."""
        _write_groups(formatter, _parameters(self, ctx))


class GroupedCommands(TyperGroup):
    """A program whose commands stand under their panels' headings."""

    def format_options(self, ctx: Any, formatter: Any) -> None:
        """The commands by panel, then the program's own options."""
        commands = (
            (_heading(command, "Commands"), (name, command.get_short_help_str(70)))
            for name, command in self.commands.items()
        )
        _write_groups(formatter, [*commands, *_parameters(self, ctx)])


def _parameters(command: Any, ctx: Any) -> Iterable[tuple[str, tuple[str, str]]]:
    for parameter in command.get_params(ctx):
        if record := parameter.get_help_record(ctx):
            usual = "Arguments" if parameter.param_type_name == "argument" else "Options"
            yield _heading(parameter, usual), record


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
