"""The metals in a metre of cable, for masses, prices, short circuits and heat along the cable."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np

from armourcalc.cable.materials import DENSITIES, THERMAL_CONDUCTIVITIES
from armourcalc.cable.origins import Keys
from armourcalc.numerics.arrays import Array, looked_up, required
from armourcalc.physics.design import Design, Metal
from armourcalc.physics.heat.interior import metal_thermal_conductivity

ROLES = ("conductor", "sheath", "armour")


class MetalPart(NamedTuple):
    """The conductors, the screens, the sheaths, or one layer of armour."""

    table: str
    role: str  # one of ROLES, in which a screen counts as a sheath
    material: Array | None  # its name in each design, unless the file gives only a conductivity
    metal: Metal
    area: Array  # in m², of all three cores or all wires, measured across the metal
    length: Array  # metres of metal in a metre of cable

    @property
    def mass(self) -> Array:
        """The metal's mass in kg per metre of cable, if it has a material."""
        return np.asarray(self.property_of(DENSITIES) * self.area * self.length)

    def property_of(self, by_material: Mapping[str, float]) -> Array:
        """What a table gives for this part's material, in each design."""
        return looked_up(required(self.material), by_material)


def metal_parts(keys: Keys, design: Design) -> Iterator[MetalPart]:
    """Each metal of a cable, from the centre out."""

    def part(table: str, role: str, metal: Metal, area: Array, length: Array) -> MetalPart:
        origin = keys.origins.get(f"{table}.material")
        return MetalPart(table, role, origin.value if origin else None, metal, area, length)

    cores, lay_up = design.cores, design.cores.length_factor
    if cores.conductor:
        area = 1e-6 * keys.origins["conductor.area_mm2"].value
        yield part("conductor", "conductor", cores.conductor.metal, 3 * area, lay_up)
    if screen := cores.screen:
        yield part("screen", "sheath", screen.metal, 3 * screen.area, lay_up * screen.length_factor)
    if sheath := cores.sheath:
        yield part("sheath", "sheath", sheath.metal, 3 * sheath.area, lay_up)
    for table, layer in zip(keys.cable.layers, design.layers, strict=True):
        area = layer.wire_count * np.pi * layer.wire_radius**2
        yield part(table, "armour", layer.metal, area, 1 / np.cos(layer.lay_angle))


def masses(parts: tuple[MetalPart, ...]) -> dict[str, Array]:
    """The mass columns of the whole cable, for each role in which every metal has a material."""
    by_role = {role: [part for part in parts if part.role == role] for role in ROLES}
    return {
        f"{role}_mass_kg_per_m": sum((part.mass for part in alike), np.zeros(1))
        for role, alike in by_role.items()
        if alike and all(part.material is not None for part in alike)
    }


def conductances_along(parts: tuple[MetalPart, ...]) -> tuple[Array, ...]:
    """Λ = Σ k A cos(lay) in W m/K, of the conductors, the shields and the armour."""

    def conductivity(part: MetalPart) -> Array:
        if part.material is None:
            return metal_thermal_conductivity(part.metal.conductivity_20)
        return part.property_of(THERMAL_CONDUCTIVITIES)

    return tuple(
        sum(
            (
                conductivity(metal) * metal.area / metal.length
                for metal in parts
                if metal.role == role
            ),
            np.zeros(1),
        )
        for role in ROLES
    )
