"""Metals by name, with the values that open implementations of IEC 60287 use."""

from typing import NamedTuple


class Material(NamedTuple):
    conductor_resistivity: float  # Ω m at 20 °C
    resistivity: float  # as a sheath or armour
    temperature_coefficient: float  # 1/K


MATERIALS = {
    "copper": Material(1.7241e-8, 1.7241e-8, 3.93e-3),
    "aluminium": Material(2.8264e-8, 2.84e-8, 4.03e-3),
    "lead": Material(21.4e-8, 21.4e-8, 4.0e-3),
    "steel": Material(13.8e-8, 13.8e-8, 4.5e-3),
    "stainless-steel": Material(70e-8, 70e-8, 0.0),
}
