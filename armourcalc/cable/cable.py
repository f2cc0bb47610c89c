"""A checked cable, and its design in SI units."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from armourcalc.cable.materials import MATERIALS
from armourcalc.cable.rules import Value
from armourcalc.cable.schema import CURVE, LIMITS
from armourcalc.physics import design as si
from armourcalc.physics.design import Array

_MM = 1e-3


@dataclass(frozen=True)
class Cable:
    """A cable file that has been read. Get one from `load` or `loads`."""

    source: str
    name: str
    values: Mapping[str, Value]  # by dotted key, in the file's units
    layers: tuple[str, ...]  # the armour's tables, innermost first

    @property
    def limits(self) -> dict[str, float]:
        return {
            key.partition(".")[2]: value
            for key, value in self.values.items()
            if key.startswith(f"{LIMITS}.") and isinstance(value, float)
        }

    @property
    def metals(self) -> list[str]:
        """The tables that describe a metal."""
        sizes = {"conductor": "conductor.diameter_mm", "sheath": "sheath.thickness_mm"}
        return [*(table for table, key in sizes.items() if key in self.values), *self.layers]


def design_of(cable: Cable, varied: Mapping[str, Array] | None = None) -> si.Design:
    """With arrays in place of some values. A missing number is NaN, which fails no check."""
    values = _Values({**cable.values, **(varied or {})})
    stated = "conductor.ac_resistance_ohm_per_km"
    return si.Design(
        current=values.number("operation.current_a"),
        frequency=values.number("operation.frequency_hz"),
        cores=values.cores(),
        layers=tuple(values.layer(table) for table in cable.layers),
        stated_resistance=values.number(stated) * 1e-3 if stated in values.given else None,
        thermal=values.thermal() if "thermal.ambient_c" in values.given else None,
    )


@dataclass(frozen=True)
class _Values:
    given: Mapping[str, Value | Array]

    def number(self, key: str, default: float = np.nan) -> Array:
        return np.array(self.given.get(key, default), dtype=float, ndmin=1)

    def meaning(self, key: str, meanings: Mapping[str, float]) -> Array:
        words = np.array(self.given.get(key, ""), ndmin=1)
        return np.select([words == word for word in meanings], list(meanings.values()), np.nan)

    def lay_length(self, table: str) -> Array:
        hand = self.meaning(f"{table}.lay_direction", {"right": 1.0, "left": -1.0})
        return np.asarray(hand * self.number(f"{table}.lay_length_m"))

    def metal(self, table: str) -> si.Metal:
        if f"{table}.material" not in self.given:
            return si.Metal(
                self.number(f"{table}.conductivity_s_per_m"), np.zeros(1), np.full(1, 20)
            )
        conductivities = {
            name: 1 / (metal.conductor_resistivity if table == "conductor" else metal.resistivity)
            for name, metal in MATERIALS.items()
        }
        coefficients = {name: metal.temperature_coefficient for name, metal in MATERIALS.items()}
        return si.Metal(
            self.meaning(f"{table}.material", conductivities),
            self.meaning(f"{table}.material", coefficients),
            self.number(f"{table}.temperature_c"),
        )

    def cores(self) -> si.Cores:
        radius = self.number("cores.helix_radius_mm") * _MM
        diameter = self.number("cores.diameter_mm") * _MM
        if "cores.diameter_mm" not in self.given:
            diameter = radius * np.sqrt(3)
        elif "cores.helix_radius_mm" not in self.given:
            radius = diameter / np.sqrt(3)
        bare = si.Cores(radius, diameter, self.lay_length("cores"))
        conductor = self.conductor(bare) if "conductor.diameter_mm" in self.given else None
        sheath = self.sheath() if "sheath.outer_diameter_mm" in self.given else None
        return si.Cores(radius, diameter, bare.lay_length, conductor, sheath)

    def conductor(self, cores: si.Cores) -> si.Conductor:
        radius, metal = self.number("conductor.diameter_mm") * _MM / 2, self.metal("conductor")
        fill = None
        if "conductor.dc_resistance_ohm_per_km" in self.given:
            resistance = self.number("conductor.dc_resistance_ohm_per_km") * 1e-3
            solid = cores.length_factor / (resistance * np.pi * radius**2)
            fill = solid / metal.conductivity_20
            metal = si.Metal(solid, metal.temperature_coefficient, metal.temperature)
        skin, proximity = (self.number(f"conductor.{k}_factor", 1) for k in ("skin", "proximity"))
        return si.Conductor(radius, metal, skin, proximity, fill)

    def sheath(self) -> si.Sheath:
        thickness = self.number("sheath.thickness_mm") * _MM
        mean_radius = (self.number("sheath.outer_diameter_mm") * _MM - thickness) / 2
        both_ends = self.meaning("sheath.bonding", {"both-ends": 1.0}) == 1
        return si.Sheath(mean_radius, thickness, self.metal("sheath"), both_ends)

    def layer(self, table: str) -> si.Layer:
        curve = None
        flux, real, loss = (
            self.number(f"{table}.{CURVE}.{key}") for key in ("flux_density_t", "real", "loss")
        )
        if len(flux) == len(real) == len(loss) > 1:
            curve = si.PermeabilityCurve(flux, real - 1j * loss)
        permeability = self.given.get(f"{table}.relative_permeability", real[0])
        return si.Layer(
            radius=self.number(f"{table}.mean_diameter_mm") * _MM / 2,
            wire_radius=self.number(f"{table}.wire_diameter_mm") * _MM / 2,
            wire_count=self.number(f"{table}.wire_count"),
            lay_length=self.lay_length(table),
            metal=self.metal(table),
            permeability=np.array(permeability, dtype=complex, ndmin=1),
            curve=curve,
        )

    def thermal(self) -> si.Thermal:
        keys = ["ambient_c", "max_conductor_c", "dielectric_loss_w_per_m"]
        keys += [f"t{number}_k_m_per_w" for number in (1, 2, 3, 4)]
        return si.Thermal(*(self.number(f"thermal.{key}") for key in keys))
