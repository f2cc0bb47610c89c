"""The keys of a variant's cable: the base cable's, with the variant's own in their place."""

from collections.abc import Collection, Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple, TypeVar

import numpy as np

from armourcalc.cable.cable import Cable
from armourcalc.cable.keys import VARIANT_NAME, is_within, kind_of
from armourcalc.cable.schema import displaced_by
from armourcalc.cable.sections import SECTIONS, read_sections
from armourcalc.cable.table_reader import Reading, UnreadableError
from armourcalc.cable.tables.variant import VARIANT
from armourcalc.codes import Code
from armourcalc.problems import Problem

T = TypeVar("T")
_METALS = ("conductor", "screen", "sheath", "armour")
_RESISTANCES = ("dc_resistance_ohm_per_km", "ac_resistance_ohm_per_km")
# What the base cable states for its own metal, or for its own size of conductor.
_METAL_PROPERTIES = (
    "relative_permeability",
    "permeability_curve",
    *_RESISTANCES,
    "skin_factor",
    "proximity_factor",
)
_AREA_DEPENDENTS = ("diameter_mm", *_RESISTANCES)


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


def table_of(key: str) -> str:
    """The variant that a key belongs to, as in "variant.2", or an empty text."""
    head, number, *_ = f"{key}.".split(".")
    return "" if head != VARIANT_NAME else f"{head}.{number}" if number.isdecimal() else head


def plain_key(key: str) -> str:
    """A key without the variant that it belongs to."""
    return key.removeprefix(f"{table_of(key)}.")


def variant_cable(cable: Cable, table: str, more: Collection[str] = ()) -> tuple[Cable, list[str]]:
    """The cable that a variant describes, and the base cable's keys and tables that it leaves out.

    `more` are keys that are given besides the cable's values: those that are varied, or in error.
    Designs in a batch must agree with the cable's values on which keys the variant really changes.
    """
    typed = [key for key in (*cable.values, *more) if table_of(key) == table]
    variant_keys = {plain_key(key): key for key in typed if "." in plain_key(key) and key != table}
    dropped = [*variant_keys, *(name for key in variant_keys for name in displaced_by(key))]
    for key, typed_key in variant_keys.items():
        if cable.values.get(key) != cable.values.get(typed_key):
            dropped += outdated_by(key)
    kept = {k: v for k, v in cable.values.items() if not table_of(k) and not is_within(k, dropped)}
    values = kept | {
        key: cable.values[name] for key, name in variant_keys.items() if name in cable.values
    }
    overridden = cable.overridden | {key for key in cable.values if is_within(key, dropped)}
    return replace(
        cable, values=values, overridden=overridden, variant=table, typed_as=variant_keys
    ), dropped


def variant_reading(base: Reading, table: str) -> Reading:
    """A reading of a variant's cable. An unknown that it inherits has the base cable's value."""
    cable, dropped = variant_cable(base.cable, table, {*base.varied, *base.broken})

    def taken_over(of_base: Mapping[str, T]) -> dict[str, T]:
        kept = {k: v for k, v in of_base.items() if not table_of(k) and not is_within(k, dropped)}
        return kept | {
            key: of_base[name] for key, name in cable.typed_as.items() if name in of_base
        }

    inherited = {key: unknown.value for key, unknown in base.unknowns.items()}
    varied, broken = (
        taken_over({**base.varied, **inherited}),
        taken_over(dict.fromkeys(base.broken)),
    )
    return Reading(cable, varied, taken_over(base.shares), broken)


def held_in_variant(base: Reading, variant: Reading) -> Iterator[Problem]:
    """A warning for each stated value that a variant inherits, though it changes its basis."""
    message = (
        f"is used in [{variant.cable.variant}] too, though it depends on what that changes. State "
        "it there as well, or in a way that follows, such as a thickness."
    )
    for key, basis in variant.bases.items():
        if key not in variant.cable.typed_as:
            differs = np.zeros(1, dtype=bool)
            for in_variant, other in zip(basis, base.bases.get(key, ()), strict=False):
                differs = differs | ~np.isclose(in_variant, other, rtol=1e-9, atol=0)
            yield from base.problem(Code.HELD_VALUE, key, differs, message)


def outdated_by(key: str) -> list[str]:
    """The stated values that belong to one metal, or to one size, and go when that changes."""
    table, _, name = key.rpartition(".")
    if name == "material" and kind_of(table) in _METALS:
        return [f"{table}.{other}" for other in _METAL_PROPERTIES]
    return [f"{table}.{other}" for other in _AREA_DEPENDENTS] if key == "conductor.area_mm2" else []
