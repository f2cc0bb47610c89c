"""The one reader of keys: a cable and any varied values in; a design, origins and problems out."""

from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from types import MappingProxyType

import numpy as np

from armourcalc.cable.cable import Cable, unaccepted
from armourcalc.cable.construction import Laid, read_construction
from armourcalc.cable.held import held_by_later_changes, held_in_variant
from armourcalc.cable.keys import kind_of
from armourcalc.cable.origins import Origin
from armourcalc.cable.resolved import Resolved, RouteSection
from armourcalc.cable.schema import rule_for
from armourcalc.cable.shares import Shares, across_ranges, coordinate_count
from armourcalc.cable.table_reader import ALWAYS, Reading, UnreadableError
from armourcalc.cable.tables.field import require_seabed
from armourcalc.cable.tables.heat.ground import SEDIMENT
from armourcalc.cable.tables.heat.installation import INSTALLATION, SLEEVE
from armourcalc.cable.tables.link import read_link
from armourcalc.cable.tables.load import read_load
from armourcalc.cable.tables.operation import OPERATION, POWER, REACTIVE, read_power_factor
from armourcalc.cable.tables.overload import read_overload
from armourcalc.cable.tables.variant import may_vary
from armourcalc.cable.variants import read_variants, sleeved_reading, variant_reading
from armourcalc.catalogue.needs import Need
from armourcalc.numerics.arrays import Array
from armourcalc.physics.design import Design
from armourcalc.problems import CableError, Problem, errors_in, raise_any, warnings_in


def resolve(
    cable: Cable,
    varied: Mapping[str, Array] | None = None,
    shares: Shares | None = None,
) -> Resolved:
    """The design in SI units.

    `varied` are arrays that broadcast, each in place of a key's value. `shares` place the
    unknowns, which are else at mid-range. Keys that do not go together raise a CableError.
    Designs that cannot be built are only marked, so that a batch can leave them out.
    """
    raise_any(errors_in(cable.problems))
    free = {key: values for key, values in (varied or {}).items() if key not in cable.fixed_keys}
    reading = Reading(cable, free, shares or {}, broken=())
    resolved = _read(reading)
    if resolved is None or any(problem.where is None for problem in reading.problems):
        raise CableError(_errors_of_every_design(reading))
    held = held_by_later_changes(
        resolved, lambda earlier, axes: _read(Reading(earlier, axes, reading.shares, ()))
    )
    return replace(resolved, problems=(*resolved.problems, *held))


def resolve_across_unknowns(cable: Cable, varied: Mapping[str, Array] | None = None) -> Resolved:
    """A batch that samples the unknowns' ranges, with the design at mid-range first."""
    return resolve(cable, varied, _across_unknowns(cable))


def resolve_samples(cable: Cable, varied: Mapping[str, Array]) -> Iterator[Resolved]:
    """The batch with its unknowns at mid-range, and if it has any, with all at either end."""
    yield resolve(cable, varied)
    for end in (1.0, 0.0) if cable.unknowns else ():
        counts = {key: coordinate_count(rule_for(key)) for key in cable.unknowns}
        yield resolve(cable, varied, {key: (np.full(1, end),) * n for key, n in counts.items()})


def certain_warnings(problems: Iterable[Problem]) -> list[Problem]:
    """Keep the warnings of a batch that hold whatever values the unknowns have."""
    return [warning.of_design() for warning in warnings_in(problems) if warning.where.all()]


def _across_unknowns(cable: Cable) -> Shares:
    return across_ranges({key: rule_for(key) for key in cable.unknowns})


def errors_of(cable: Cable, broken: Collection[str]) -> list[Problem]:
    """All that can be found in a cable whose `broken` keys have errors already."""
    reading = Reading(cable, {}, _across_unknowns(cable), broken)
    _read(reading)
    return _errors_of_every_design(reading)


def _errors_of_every_design(reading: Reading) -> list[Problem]:
    return [
        problem if problem.where is None else problem.of_design((0,) * problem.where.ndim)
        for problem in errors_in(reading.problems)
        if problem.where is None or problem.where.all()
    ]


def _read(reading: Reading) -> Resolved | None:
    """Read the base cable and each variant, each with the sections in which it lies."""
    cable, variants = reading.cable, read_variants(reading)
    sections = [table.name for table in reading.tables(INSTALLATION)]
    wanted = [cable.section] if cable.section else sections
    taken = {table for variant in variants for table in variant.sections}
    each = _laid(reading, [table for table in wanted if table not in taken], "")
    if not each or (variants and _errors_of_every_design(reading)):
        with suppress(UnreadableError):
            read_load(reading)
        return None
    designs = dict.fromkeys(sections, each[0][1].construction.design)
    for variant in variants:
        own_reading = variant_reading(reading, variant.table)
        laid = _laid(own_reading, [t for t in wanted if t in variant.sections], variant.label)
        for used in [used for used, _ in laid] or [own_reading]:
            used.problems += held_in_variant(reading, own_reading)
        reading.unknowns |= {
            own_reading.cable.typed_as.get(key, key): unknown
            for key, unknown in own_reading.unknowns.items()
        }
        if not laid:
            reading.problems += own_reading.problems
            return None
        designs |= dict.fromkeys(variant.sections, laid[0][1].construction.design)
        each += laid
    with suppress(UnreadableError):
        return _joined(reading, each, wanted, designs)
    return None


def _laid(reading: Reading, sections: list[str], label: str) -> list[tuple[Reading, Laid]]:
    """One cable in these sections, and again for each that gives it a sleeve. Errors leave none."""
    try:
        sleeved = [
            table for table in sections if reading.table(INSTALLATION, table).has_all(SLEEVE)
        ]
    except UnreadableError:
        return []
    if not (bare := read_construction(reading, [t for t in sections if t not in sleeved], label)):
        return []
    each = [(reading, bare)]
    for section in sleeved:
        own_reading = sleeved_reading(reading, section)
        laid = read_construction(own_reading, [section], f"sleeved {label or 'cable'}")
        own_reading.problems += held_in_variant(reading, own_reading)
        if laid is None:
            reading.problems += own_reading.problems
            return []
        each.append((own_reading, laid))
    return each


def _joined(
    reading: Reading,
    each: list[tuple[Reading, Laid]],
    order: list[str],
    designs: Mapping[str, Design],
) -> Resolved:
    """One route from its cables. For a single section, its own cable takes the base's place."""
    in_use = [(own_reading, laid) for own_reading, laid in each if laid.sites] or each[:1]
    main, (base, _) = in_use[0] if reading.cable.section else each[0]
    lacks: dict[Need, list[Problem]] = {}
    for used, _ in in_use:
        for need, problems in used.lacks.items():
            lacks.setdefault(need, []).extend(problems)
    origins, problems = dict(main.origins), list(main.problems)
    for used, _ in in_use:
        if used is not main:
            origins |= _origins_of_variant(used, main)
            problems += [
                problem for problem in used.problems if not _is_among(problem, main.problems)
            ]
    reading.lacks, reading.problems = lacks, problems
    before = set(reading.origins)
    link, load = read_link(reading, designs, base.design.voltage), read_load(reading)
    operation, overload = reading.table(OPERATION), read_overload(reading)
    power_factor, reactive = read_power_factor(operation), operation.optional(REACTIVE)
    origins |= {key: origin for key, origin in reading.origins.items() if key not in before}
    route = [
        RouteSection(**vars(site), construction=cable)
        for _, (cable, sites) in in_use
        for site in sites
    ]
    if not any(reading.states(f"{part.table}.{SEDIMENT}") for part in route):
        key = f"{route[0].table if route and order else INSTALLATION.name}.{SEDIMENT}"
        reading.lack(Need.SEDIMENT, key, "missing. Add the depth at which the rise is wanted.")
    require_seabed(reading, route)
    problems += (
        replace(p, where=ALWAYS) for p in unaccepted(reading.cable, reading.cable.problems)
    )
    return Resolved(
        cable=reading.cable,
        varied=reading.varied,
        origins=MappingProxyType(origins),
        base=base,
        route=tuple(sorted(route, key=lambda part: (len(part.table), part.table))),
        link=link,
        power=operation.optional(POWER),
        power_factor=power_factor,
        reactive=np.zeros(1) if reactive is None else reactive,
        load=load,
        overload=overload,
        unknowns=MappingProxyType(reading.unknowns),
        problems=tuple(problems),
        lacks=MappingProxyType({need: tuple(problems) for need, problems in lacks.items()}),
    )


def _origins_of_variant(variant: Reading, base: Reading) -> dict[str, Origin]:
    """The origins of a variant's sections, and under its name those that are not the base's."""
    columns = {}
    for key, origin in variant.origins.items():
        table, _, name = key.rpartition(".")
        if not may_vary(kind_of(table), name):
            columns[key] = base.origins.get(key, origin)
        elif key not in base.origins or not np.array_equal(origin.value, base.origins[key].value):
            columns[variant.cable.column_of(key)] = origin
    return {name: origin for name, origin in columns.items() if name}


def _is_among(problem: Problem, others: Iterable[Problem]) -> bool:
    """Whether a variant's problem is only the base cable's once more."""
    return any(
        (problem.code, problem.key) == (other.code, other.key)
        and np.array_equal(problem.where, other.where)
        and all(np.array_equal(v, other.figures.get(k, ())) for k, v in problem.figures.items())
        for other in others
    )
