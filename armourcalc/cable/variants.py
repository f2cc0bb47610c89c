"""The keys of a variant's cable: the base cable's, with the variant's own or a sleeve's."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple, TypeVar

from armourcalc.cable.cable import Sleeve
from armourcalc.cable.changes import Change, Heading, Invalid, Stage
from armourcalc.cable.keys import VARIANT_NAME, plain_key, table_of
from armourcalc.cable.merge import giving_way
from armourcalc.cable.sections import SECTIONS, read_sections
from armourcalc.cable.table_reader import Reading, UnreadableError
from armourcalc.cable.tables.core.covering import RESISTIVITY, SERVING
from armourcalc.cable.tables.heat.installation import SLEEVE
from armourcalc.cable.tables.variant import VARIANT
from armourcalc.codes import Code

T = TypeVar("T")


class Variant(NamedTuple):
    """One [[variant]] table, and the [installation] tables in which it holds."""

    table: str
    label: str
    sections: list[str]


def read_variants(reading: Reading) -> list[Variant]:
    """The cable's variants. A section may be in only one of them."""
    variants: list[Variant] = []
    keys = [key for key in (*reading.given, *reading.broken) if key.startswith(VARIANT_NAME)]
    names = VARIANT.among(map(table_of, keys))
    for table in (reading.table(VARIANT, name) for name in names):
        with suppress(UnreadableError):
            sections = read_sections(table)
            for other in (other for other in variants if set(other.sections) & set(sections)):
                message = f"shares a section with [{other.table}]. Give each section one variant."
                table.reject(Code.CONFLICT, SECTIONS.name, message)
            label = reading.cable.values.get(table.key("name")) or table.name.replace(".", " ")
            variants.append(Variant(table.name, str(label), sections))
    return variants


def variant_keys(values: Mapping[str, T], table: str) -> tuple[dict[str, T], dict[str, str]]:
    """The values of a variant's cable, and the name under which it gives each of its own."""
    base = {key: value for key, value in values.items() if not table_of(key)}
    typed_as = {
        plain_key(k): k for k in values if table_of(k) == table != k and "." in plain_key(k)
    }
    own = {key: values[typed] for key, typed in typed_as.items()}
    # The base cable's curve has no key of its own name, but gives way as a whole.
    tables = {key.rpartition(".")[0]: Heading.TABLE for key in base}
    own_tables = {key.rpartition(".")[0]: Heading.TABLE for key in own}
    gone = giving_way(tables | base, Change(Stage.VARIANT, own_tables | own))
    return {key: value for key, value in base.items() if key not in gone} | own, typed_as


def variant_reading(base: Reading, table: str) -> Reading:
    """A reading of a variant's cable. An unknown that it inherits has the base cable's value.

    The designs of a batch must agree with the cable's values on which keys the variant changes.
    """
    others = dict.fromkeys((*base.varied, *base.broken), Invalid(None, ""))
    keys, typed_as = variant_keys({**others, **base.cable.values}, table)

    def taken_over(of_base: Mapping[str, T]) -> dict[str, T]:
        return {key: of_base[typed] for key in keys if (typed := typed_as.get(key, key)) in of_base}

    inherited = {key: unknown.value for key, unknown in base.unknowns.items()}
    cable = replace(
        base.cable, values=taken_over(base.cable.values), variant=table, typed_as=typed_as
    )
    varied, broken = (
        taken_over({**base.varied, **inherited}),
        taken_over(dict.fromkeys(base.broken)),
    )
    return Reading(cable, varied, taken_over(base.shares), broken)


def sleeved_reading(bare: Reading, section: str) -> Reading:
    """A reading of the same cable, with a section's sleeve as one more layer of its serving."""
    count = len(bare.tables(SERVING))
    layer = f"{SERVING.name}.{count + 1}" if count else SERVING.name
    names = zip(("thickness_mm", RESISTIVITY), SLEEVE, strict=True)
    typed_as = {f"{layer}.{name}": f"{section}.{typed}" for name, typed in names}

    def with_sleeve(of_bare: Mapping[str, T]) -> dict[str, T]:
        return {
            **of_bare,
            **{k: of_bare[typed] for k, typed in typed_as.items() if typed in of_bare},
        }

    cable = replace(
        bare.cable,
        values=with_sleeve(bare.cable.values),
        typed_as={**bare.cable.typed_as, **typed_as},
        sleeve=Sleeve(section, layer),
    )
    broken = with_sleeve(dict.fromkeys(bare.broken))
    return Reading(cable, with_sleeve(bare.varied), bare.shares, broken)
