"""Every result column: the study that gives it, and its label and unit."""

import re
from collections.abc import Collection, Iterable
from enum import Enum
from typing import NamedTuple


class Study(Enum):
    LOSS = "loss"
    LAMBDA2 = "lambda2"
    PERMEABILITY = "permeability"
    RATING = "rating"


class Column(NamedTuple):
    study: Study
    label: str
    unit: str = ""


TENSOR_PARTS = ("mu_along", "mu_across", "mu_phi_phi", "mu_phi_z", "mu_z_z", "mu_effective")
ERROR_ESTIMATE = "discretisation_error_percent"

COLUMNS = {
    "armour_loss_w_per_m": Column(Study.LOSS, "Armour loss", "W/m"),
    "armour_reactive_var_per_m": Column(Study.LOSS, "Armour reactive power", "var/m"),
    "conductor_loss_w_per_m": Column(Study.LOSS, "Conductor loss", "W/m"),
    "sheath_loss_w_per_m": Column(Study.LOSS, "Sheath loss", "W/m"),
    "total_loss_w_per_m": Column(Study.LOSS, "Total loss", "W/m"),
    "sheath_current_a": Column(Study.LOSS, "Sheath current", "A"),
    "resistance_ohm_per_km": Column(Study.LOSS, "Resistance", "ohm/km"),
    "reactance_ohm_per_km": Column(Study.LOSS, "Reactance", "ohm/km"),
    "armour_flux_density_t": Column(Study.LOSS, "Armour flux density", "T"),
    "armour_permeability_real": Column(Study.LOSS, "Armour permeability, real"),
    "armour_permeability_imag": Column(Study.LOSS, "Armour permeability, imag"),
    "armour_eddy_loss_w_per_m": Column(Study.LOSS, "Armour eddy loss", "W/m"),
    "armour_hysteresis_loss_w_per_m": Column(Study.LOSS, "Armour hysteresis loss", "W/m"),
    ERROR_ESTIMATE: Column(Study.LOSS, "Discretisation error", "%"),
    "lambda2": Column(Study.LAMBDA2, "lambda2"),
    "ac_resistance_ohm_per_km": Column(Study.LAMBDA2, "AC resistance", "ohm/km"),
    "lambda1": Column(Study.LAMBDA2, "lambda1"),
    "lambda2_magnetic": Column(Study.LAMBDA2, "lambda2, magnetic approximation"),
    **{
        f"{name}_{part}": Column(Study.PERMEABILITY, f"{name}, {part}")
        for name in TENSOR_PARTS
        for part in ("real", "imag")
    },
    "tube_thickness_mm": Column(Study.PERMEABILITY, "Tube thickness", "mm"),
    "lay_angle_deg": Column(Study.PERMEABILITY, "Lay angle", "deg"),
    "wire_gap_mm": Column(Study.PERMEABILITY, "Wire gap", "mm"),
    "relative_spacing": Column(Study.PERMEABILITY, "Relative spacing d/2r"),
    "rating_a": Column(Study.RATING, "Rating", "A"),
    "conductor_temperature_c": Column(Study.RATING, "Conductor temperature", "deg C"),
    "sheath_temperature_c": Column(Study.RATING, "Sheath temperature", "deg C"),
    "armour_temperature_c": Column(Study.RATING, "Armour temperature", "deg C"),
}

_OF_A_LAYER = re.compile(r"armour_(\d{1,2})_(\w+)")


def of_layer(name: str, number: int) -> str:
    """The name of a column for one of several layers, counted from 1."""
    return f"armour_{number}_{name.removeprefix('armour_')}"


def rounded(value: float) -> float:
    """To the 9 significant digits of all output."""
    return float(f"{value:.9g}")


def column_names(records: Iterable[Collection[str]]) -> list[str]:
    """All the names of these records, in the order of the fullest."""
    fullest_first = sorted(records, key=len, reverse=True)
    return list(dict.fromkeys(name for record in fullest_first for name in record))


def column(name: str) -> Column | None:
    if found := _OF_A_LAYER.fullmatch(name):
        plain = COLUMNS.get(f"armour_{found[2]}") or COLUMNS.get(found[2])
        if plain is None:
            return None
        return plain._replace(label=f"Layer {found[1]} {plain.label.removeprefix('Armour ')}")
    return COLUMNS.get(name)
