"""The route's sections by name, for the tables and the options that refer to them."""

from collections.abc import Collection, Mapping
from dataclasses import replace

from armourcalc.cable.cable import Cable
from armourcalc.cable.keys import Key
from armourcalc.cable.table_reader import TableReader, UnreadableError
from armourcalc.cable.text_types import NameList
from armourcalc.codes import Code
from armourcalc.front_end import option
from armourcalc.problems import input_error

MOST_SECTIONS = 100
SECTIONS = Key("sections", NameList("The names of its sections. Not needed if the route has one."))


def section_names(values: Mapping[str, object], varied: Collection[str] = ()) -> dict[str, str]:
    """What the output calls each [installation] table, in the route's order."""
    tables = {key.rpartition(".")[0] for key in values if key.startswith("installation.")}
    ordered = sorted(tables, key=lambda table: (len(table), table))

    def name_of(number: int, table: str) -> str:
        is_numbered = len(tables) > 1 or f"{table}.kind" in varied
        usual = f"section {number}" if is_numbered else values.get(f"{table}.kind", "")
        return str(values.get(f"{table}.name") or usual)

    return {table: name_of(number, table) for number, table in enumerate(ordered, 1)}


def tables_named(names: Mapping[str, str], wanted: str) -> list[str]:
    """The tables of the sections with this name, whatever its case, spaces and hyphens."""

    def plain(name: str) -> list[str]:
        return name.casefold().replace("-", " ").replace("_", " ").split()

    exact = [table for table, name in names.items() if name == wanted]
    return exact or [table for table, name in names.items() if plain(name) == plain(wanted)]


def no_such_section(names: Mapping[str, str], wanted: str) -> str:
    """The message for a name that the route lacks."""
    listed = ", ".join(f'"{name}"' for name in names.values())
    fix = f"Its sections are {listed}." if names else "Describe the route as an [installation]."
    return f'the route has no section "{wanted}". {fix}'


def read_sections(table: TableReader) -> list[str]:
    """The [installation] tables that a variant, a soil layer or a heat source belongs to."""
    names = section_names(table.reading.cable.values)
    if not table.has(SECTIONS.name):
        if not names:
            table.reading.table(table.declared, "installation").missing(
                "kind", f"[{table.name}] needs a route."
            )
        if len(names) > 1:
            listed = " or ".join(f'"{name}"' for name in names.values())
            table.missing(SECTIONS.name, f"Say where it belongs: {listed}, or a list of those.")
        return list(names)
    typed, sections = table.value(SECTIONS.name).tolist(), []
    if len(typed) == 1 and not tables_named(names, typed[0]):  # a list from the command line
        typed = [name.strip() for name in typed[0].split(",")]
    for wanted in typed:
        if not (tables := tables_named(names, wanted)):
            table.reject(Code.UNKNOWN_NAME, SECTIONS.name, no_such_section(names, wanted))
            raise UnreadableError
        sections += tables
    return list(dict.fromkeys(sections))


def only_in_section(cable: Cable, wanted: str | None) -> Cable:
    """The cable as if its route had only the section of this name or number. None keeps all."""
    if wanted is None:
        return cable
    names, wanted = section_names(cable.values), str(wanted)
    numbered = [table for number, table in enumerate(names, 1) if str(number) == wanted]
    if len(tables := tables_named(names, wanted) or numbered) == 1:
        cases = tuple(replace(case, section=tables[0]) for case in cable.cases)
        return replace(cable, section=tables[0], cases=cases)
    message = f'several sections are called "{wanted}". Give its number, or rename them.'
    message = message if tables else no_such_section(names, wanted)
    raise input_error(f"{cable.source}: {option('section')}", message, code=Code.UNKNOWN_NAME)
