"""The field on a level line over the seabed, or at a distance from one cable."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import reduce
from math import prod

import numpy as np

from armourcalc.cable.resolved import Construction, RouteSection
from armourcalc.cable.tables.operation import OPERATION, SEA
from armourcalc.catalogue.field import (
    ELECTRIC,
    ELECTRIC_FIELD,
    FIBRE,
    FIELD,
    FIELD_SECTION,
    MAGNETIC,
    NET,
    STRAIGHT,
    TWISTED,
)
from armourcalc.codes import Code
from armourcalc.numerics.arrays import Array, arrays_in, chunks, required
from armourcalc.physics.design import Design, crossing_pitch
from armourcalc.physics.operating_point import Solved
from armourcalc.physics.outside_field import (
    LONGEST_WET_PITCH,
    TwistedField,
    net_current_fields,
    straight_flux_density,
)
from armourcalc.problems import Problem
from armourcalc.studies.engine.points import chosen_columns, index_of_highest
from armourcalc.studies.engine.requirements import operating_point
from armourcalc.studies.engine.results import BatchResults, Computation, StudyColumns, shared_step
from armourcalc.studies.engine.tabulate import Columns

_TESTED_WET_PITCH = 32.0  # m
# A group's field is highest between its middle cable and halfway to the next, in spacings.
_SEARCHED = np.linspace(0, 1, 17) ** 1.5 / 2
_VALUES_AT_ONCE = 2**12
_PROFILE_POINTS, _PROFILE_REACH = 201, (5.0, 4.0)  # to each side: in m, and in depths
_NEAR_A_CABLE = np.linspace(-1, 1, 41)


@dataclass(frozen=True, eq=False)
class _Line:
    """A level line across one section, and the cables under it."""

    cable: Construction
    design: Design  # at the section's temperatures
    twisted: TwistedField
    index: int  # of the section in the route
    applies: Array  # the designs in which the section has such a line
    clearance: Array  # from the cables' axes up to the line, in m
    count: Array
    spacing: Array

    def magnetic(self, offsets: Array) -> Columns:
        """The flux densities in µT at these offsets, which run along a first axis."""
        point, helix = self.cable.field, self.design.cores.helix_radius

        def net(distance: Array) -> Array:
            per_ampere, _ = net_current_fields(self.design, point.sea_conductivity, distance)
            return np.asarray(point.net_share * per_ampere)

        twisted, of_net = self._sum(self.twisted.flux_density, offsets), self._sum(net, offsets)
        straight = self._sum(lambda distance: straight_flux_density(helix, distance), offsets)
        return {MAGNETIC: twisted + of_net, TWISTED: twisted, NET: of_net, STRAIGHT: straight}

    def electric(self, offsets: Array) -> Array:
        """The electric field in µV/m. Bitumen lies between a jacket and wet wires, so take both."""
        point = self.cable.field

        def of_one_cable(distance: Array) -> Array:
            _, net = net_current_fields(self.design, point.sea_conductivity, distance)
            return np.asarray(
                np.maximum(*self.twisted.electric_fields(distance)) + point.net_share * net
            )

        return self._sum(of_one_cable, offsets)

    @property
    def pitch(self) -> Array:
        """The crossing pitch of the cores and the outermost wires, in m."""
        return crossing_pitch(self.design.cores.lay_length, self.design.layers[-1].lay_length)

    @property
    def shape(self) -> tuple[int, ...]:
        """The shape of the batch, as far as it bears on this line."""
        parts = (self.design, self.cable.field, self.clearance, self.count, self.spacing)
        return np.broadcast_shapes(*(array.shape for array in arrays_in(parts)))

    @property
    def searched(self) -> Array:
        """The offsets among which the field is highest."""
        shares = _SEARCHED if self.count.max() > 1 else _SEARCHED[:1]
        return np.asarray(shares.reshape(-1, *[1] * len(self.shape)) * self.spacing)

    def _sum(self, per_ampere: Callable[[Array], Array], offsets: Array) -> Array:
        """Add the sizes of all cables' fields, as their phases are not known. In millionths."""
        parts = []
        for part in chunks(len(offsets), _VALUES_AT_ONCE // prod(self.shape)):
            total = np.zeros((part.stop - part.start, *self.shape))
            for other in range(int(self.count.max())):
                sideways = offsets[part] + (other + 1) // 2 * (-1) ** other * self.spacing
                distance = np.maximum(
                    np.hypot(sideways, self.clearance), self.cable.field.outer_radius
                )
                total += (other < self.count) * per_ampere(distance)
            parts.append(total)
        return np.asarray(1e6 * required(self.design.current) * np.concatenate(parts))


def field(results: BatchResults) -> StudyColumns:
    """The highest magnetic field in µT with its parts, and a fibre tube's highest voltage."""
    resolved, lines = results.resolved, _lines(results)
    columns = chosen_columns(_highest_line(results), _peaks(results))
    columns[FIBRE] = reduce(np.maximum, _fibre_voltages(results))
    if resolved.has_installation:
        names = np.array([resolved.route[line.index].name for line in lines])
        columns[FIELD_SECTION] = names[_highest_line(results)]
    nowhere = ~np.any(np.broadcast_arrays(*(line.applies for line in lines)), axis=0)
    message = "no section of this design is buried, in a duct or in water. Give field.distance_m."
    return StudyColumns(columns, tuple(resolved.problem(Code.MISSING, "", nowhere, message)))


def field_by_section(results: BatchResults) -> list[Columns]:
    """Each section's highest fields. One in air, in a J-tube or with a given T4 has none."""
    pairs = zip(_in_sections(results, _peaks(results)), _fibre_voltages(results), strict=True)
    return [fields | {FIBRE: fibre} for fields, fibre in pairs]


def electric_field(results: BatchResults) -> StudyColumns:
    """The highest induced electric field along the route, in µV/m."""
    lines = _lines(results)
    fields = (section[ELECTRIC] for section in electric_by_section(results) if section)
    message = "zero, so there is no sea and no electric field in it. Give its conductivity."
    no_sea = lines[0].cable.field.sea_conductivity == 0
    problems = results.resolved.problem(
        Code.NOT_MODELLED, f"{OPERATION.name}.{SEA}", no_sea, message
    )
    problems += [warning for line in lines for warning in _wet_warnings(line, line.applies)]
    return StudyColumns({ELECTRIC: reduce(np.fmax, fields, np.full(1, np.nan))}, tuple(problems))


@shared_step
def electric_by_section(results: BatchResults) -> list[Columns]:
    """The highest induced electric field over each section that has a seabed, in µV/m."""
    fields = (line.electric(line.searched).max(axis=0) for line in _lines(results))
    is_known = _has_electric_field(results)
    return _in_sections(results, [{ELECTRIC: np.where(is_known, f, np.nan)} for f in fields])


def _solved(results: BatchResults) -> tuple[Solved, ...]:
    """Each section at the highest load that the file states."""
    return results.points[operating_point(results.resolved, FIELD)].solved


def _has_electric_field(results: BatchResults) -> Array:
    """Which designs have it. One section beyond the model's range may have the highest of all."""
    each = (~line.applies | (line.pitch <= LONGEST_WET_PITCH) for line in _lines(results))
    return np.asarray(reduce(np.logical_and, each, np.ones(1, dtype=bool)))


def _in_sections(results: BatchResults, of_lines: list[Columns]) -> list[Columns]:
    sections = [Columns() for _ in results.resolved.cables_in_sections]
    for line, columns in zip(_lines(results), of_lines, strict=True):
        sections[line.index] = {k: np.where(line.applies, v, np.nan) for k, v in columns.items()}
    return sections


@shared_step
def _twisted_fields(results: BatchResults) -> list[TwistedField]:
    """The field of the twisted cores in each section. Sections with one solution share it."""
    distinct = {id(solved): solved.design for solved in _solved(results)}
    armour = required(results.solver.armour)
    fields = {key: TwistedField(design, armour) for key, design in distinct.items()}
    return [fields[id(solved)] for solved in _solved(results)]


@shared_step
def _fibre_voltages(results: BatchResults) -> list[Array]:
    """The voltage along a fibre's tube in V/km, in every section, as a fibre runs in them all."""
    cables, solutions = results.resolved.cables_in_sections, _solved(results)
    return [
        1e3 * required(solved.design.current) * twisted.fibre_voltage(cable.field.fibre_radius)
        for cable, solved, twisted in zip(cables, solutions, _twisted_fields(results), strict=True)
    ]


@shared_step
def field_profile(results: BatchResults) -> Columns:
    """One design's fields across the section that has the highest, from its cables' middle."""
    return _profile(results, _lines(results)[_highest_line(results).item()])


def section_profiles(results: BatchResults) -> dict[int, Columns]:
    """The same across each section that has a seabed, by its index in the route."""
    return {line.index: _profile(results, line) for line in _lines(results)}


def _profile(results: BatchResults, line: _Line) -> Columns:
    count, spacing, clearance = (
        int(line.count.item()),
        line.spacing.item(),
        abs(line.clearance.item()),
    )
    reach = max(_PROFILE_REACH[0], _PROFILE_REACH[1] * clearance)
    cables = (np.arange(count) - (count - 1) / 2) * spacing
    offsets = np.linspace(-1, 1, _PROFILE_POINTS) * (cables[-1] + reach)
    if count > 1:  # so that no narrow peak falls between two points
        offsets = np.union1d(offsets, np.add.outer(cables, _NEAR_A_CABLE * clearance))
    if (stated := line.cable.field.half_width) is not None:
        width = stated.item()
        wide = np.append(np.linspace(-width, width, _PROFILE_POINTS), np.arange(-int(width), width))
        offsets = np.union1d(wide, offsets[np.abs(offsets) < width] if width > offsets[-1] else [])
        offsets = np.union1d(offsets, [offset for offset in cables if abs(offset) < width])
    offsets = np.unique(np.round(offsets, 6)) + 0.0
    from_rated = (offsets + (spacing / 2 if count % 2 == 0 else 0))[:, None]
    columns = line.magnetic(from_rated)
    if line.cable.field.sea_conductivity.all() and _has_electric_field(results):
        columns[ELECTRIC] = line.electric(from_rated)
    return {"offset_m": offsets} | {name: values[:, 0] for name, values in columns.items()}


@shared_step
def _lines(results: BatchResults) -> list[_Line]:
    resolved, twisted, single = results.resolved, _twisted_fields(results), np.ones(1)
    lines = []
    for index, cable in enumerate(resolved.cables_in_sections):
        if cable.field.distance is None:
            applies, clearance, count, spacing = _geometry(resolved.route[index])
        else:
            applies, clearance, count, spacing = single > 0, cable.field.distance, single, single
        if applies.any():
            design = _solved(results)[index].design
            lines.append(
                _Line(cable, design, twisted[index], index, applies, clearance, count, spacing)
            )
    return lines


def _geometry(part: RouteSection) -> tuple[Array, Array, Array, Array]:
    """Where a section has a line, its height over the axes, and the cables' count and spacing."""
    point, count, spacing = part.construction.field, np.ones(1), np.ones(1)
    depth = -point.outer_radius  # a cable in open water lies on the seabed
    for where, soil in part.section.soils():
        depth, count = np.where(where, soil.axis_depth, depth), np.where(where, soil.count, count)
        spacing = np.where(where, soil.spacing, spacing)
    return part.section.is_on_a_seabed, depth + required(point.height), count, spacing


@shared_step
def _peaks(results: BatchResults) -> list[Columns]:
    """The fields on each line where the magnetic one is highest.

    The straight wires' is their own.
    """
    peaks = []
    for line in _lines(results):
        along = line.magnetic(line.searched)
        highest = along[MAGNETIC].argmax(axis=0)[None]
        peak = {name: np.take_along_axis(values, highest, 0)[0] for name, values in along.items()}
        peaks.append(peak | {STRAIGHT: along[STRAIGHT].max(axis=0)})
    return peaks


@shared_step
def _highest_line(results: BatchResults) -> Array:
    pairs = zip(_lines(results), _peaks(results), strict=True)
    return index_of_highest([np.where(line.applies, peak[MAGNETIC], -1) for line, peak in pairs])


def _wet_warnings(line: _Line, where: Array) -> Iterator[Problem]:
    pitch = line.pitch
    key, lead = (
        f"{line.cable.cable.layers[-1]}.lay_length_m",
        "the crossing pitch is {pitch:.4g} m",
    )
    message = (
        f"{lead}, and the electric field of wet wires is tested to {_TESTED_WET_PITCH:g} m. It "
        "is overstated here. Check both lays."
    )
    is_known = pitch <= LONGEST_WET_PITCH
    untested = where & (pitch > _TESTED_WET_PITCH) & is_known
    yield from line.cable.problem(Code.FIELD_RANGE, key, untested, message, pitch=pitch)
    message = (
        f"{lead}, and the electric field of wet wires cannot be computed beyond "
        f"{LONGEST_WET_PITCH:g} m. So that field has no value. Check both lays."
    )
    yield from line.cable.problem(Code.FIELD_RANGE, key, where & ~is_known, message, pitch=pitch)


COMPUTATIONS = {
    FIELD: Computation(field, field_by_section),
    ELECTRIC_FIELD: Computation(electric_field, electric_by_section),
}
