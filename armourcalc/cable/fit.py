"""Whether a design's parts fit together. Every check works on a whole batch of designs."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from armourcalc.cable.cable import Cable
from armourcalc.cable.findings import Finding
from armourcalc.physics.design import Array, Cores, Design, Layer

_ROUNDING = 1e-9  # parts that touch exactly do fit
_DATA_SHEET_ROUNDING = 5e-3  # between a core's diameter and the sizes round it
_FILAMENT_REACH = 0.9  # of the armour's bore
_THICKEST_WIRE = 0.2  # of the layer's mean diameter


def misfits(cable: Cable, design: Design) -> list[Finding]:
    found = [*_cores(cable, design.cores), *_cores_in_armour(cable, design)]
    layers = list(zip(cable.layers, design.layers, strict=True))
    for table, layer in layers:
        found += _layer(table, layer, design.cores)
    for (_, inner), (table, outer) in pairwise(layers):
        least = 2e3 * (inner.radius + inner.wire_radius + outer.wire_radius)
        found.append(
            Finding(
                f"{table}.mean_diameter_mm",
                exceeds(least, 2e3 * outer.radius),
                "this layer overlaps the one before it. Make it at least {least:.6g} mm, "
                "and list the layers innermost first.",
                {"least": least},
            )
        )
    if thermal := design.thermal:
        found += [
            Finding(
                "thermal.max_conductor_c",
                thermal.max_conductor <= thermal.ambient,
                "not above thermal.ambient_c, {ambient:g} deg C. Check both.",
                {"ambient": thermal.ambient},
            ),
            Finding(
                "thermal.t4_k_m_per_w",
                thermal.t1 + thermal.t2 + thermal.t3 + thermal.t4 < 1e-6,
                "T1 to T4 are all zero, so nothing limits the current. Give their values.",
            ),
        ]
    return found


def exceeds(size: Array, room: Array, slack: float = _ROUNDING) -> Array:
    return np.asarray(size > room * (1 + slack))


def core_size_key(cable: Cable) -> str:
    return (
        "cores.helix_radius_mm" if "cores.helix_radius_mm" in cable.values else "cores.diameter_mm"
    )


def cores_overfill(design: Design, core_radius: Array) -> tuple[Array, dict[str, Array]]:
    """Whether cores of this radius reach into the wires, and the two diameters in mm."""
    first = design.layers[0]
    over, bore = design.cores.helix_radius + core_radius, first.radius - first.wire_radius
    return exceeds(over, bore, _DATA_SHEET_ROUNDING), {"over": 2e3 * over, "bore": 2e3 * bore}


def _cores(cable: Cable, cores: Cores) -> Iterator[Finding]:
    touching = np.sqrt(3) * cores.helix_radius
    yield Finding(
        "cores.diameter_mm",
        exceeds(cores.diameter, touching, _DATA_SHEET_ROUNDING),
        "the cores overlap. At this cores.helix_radius_mm they can be {most:.5g} mm across. "
        "Mend one of the two, or give only one.",
        {"most": 1e3 * touching},
    )
    if cores.conductor is None:
        return
    yield _too_short("cores", cores.lay_length, 2 * np.pi * cores.helix_radius)
    room = np.minimum(cores.diameter, touching)
    yield Finding(
        "sheath.outer_diameter_mm" if cores.sheath else "conductor.diameter_mm",
        exceeds(2 * cores.metal_radius, room),
        "larger than a core, so the cores overlap. Make it at most {most:.5g} mm, "
        f"or raise {core_size_key(cable)}.",
        {"most": 1e3 * room},
    )
    if sheath := cores.sheath:
        bore = 2 * sheath.mean_radius - sheath.thickness
        yield Finding(
            "sheath.outer_diameter_mm",
            bore <= 2 * cores.conductor.radius,
            "the sheath lies inside its conductor. With this sheath.thickness_mm and "
            "conductor.diameter_mm it must be over {least:.5g} mm.",
            {"least": 2e3 * (cores.conductor.radius + sheath.thickness)},
        )


def _cores_in_armour(cable: Cable, design: Design) -> Iterator[Finding]:
    """A diameter that only follows from the helix radius is not held against the design."""
    cores = design.cores
    stated = cores.diameter / 2 if "cores.diameter_mm" in cable.values else cores.metal_radius
    overfull, sizes = cores_overfill(design, stated)
    mend = f"raise {cable.layers[0]}.mean_diameter_mm."
    yield Finding(
        core_size_key(cable),
        overfull,
        "the cores lie outside the armour: laid up they are {over:.5g} mm across, and there are "
        "{bore:.5g} mm inside the wires. Make them smaller, or " + mend,
        {**sizes, "over": 2e3 * cores.helix_radius + 1e3 * cores.diameter},
    )
    farthest = _FILAMENT_REACH * sizes["bore"] / 2
    yield Finding(
        core_size_key(cable),
        ~overfull & (1e3 * cores.helix_radius > farthest),
        "the cores' axes are all but outside the armour. Keep the helix radius within "
        "{farthest:.5g} mm, or " + mend,
        {"farthest": farthest},
    )


def _layer(table: str, layer: Layer, cores: Cores) -> Iterator[Finding]:
    room = layer.girth / (2 * layer.wire_radius)
    yield Finding(
        f"{table}.wire_count",
        layer.wire_count >= room,
        "the wires do not fit. At most {most:.0f} wires of {wire:g} mm fit at this mean diameter "
        "and lay length.",
        {"most": np.ceil(room) - 1, "wire": 2e3 * layer.wire_radius},
    )
    yield Finding(
        f"{table}.wire_diameter_mm",
        exceeds(layer.wire_radius, _THICKEST_WIRE * layer.radius),
        "too thick for a layer of this size. Make it at most {most:.5g} mm, a fifth of the mean "
        "diameter.",
        {"most": 2e3 * _THICKEST_WIRE * layer.radius},
    )
    yield _too_short(table, layer.lay_length, 2 * layer.radius)
    yield Finding(
        f"{table}.lay_length_m",
        np.abs(layer.lay_length / cores.lay_length - 1) < _ROUNDING,
        "equal to the cores' lay length, in the same direction. The wires would carry net current, "
        f"which no model here describes. Check {table}.lay_direction, or change a lay length.",
    )


def _too_short(table: str, lay_length: Array, shortest: Array) -> Finding:
    return Finding(
        f"{table}.lay_length_m",
        exceeds(shortest, np.abs(lay_length)),
        "too short for a helix of this size. Make it at least {least:.4g} m.",
        {"least": shortest},
    )
