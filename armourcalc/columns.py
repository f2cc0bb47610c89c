"""Every result column: the study that gives it, and its label and unit."""

import re
from collections.abc import Collection, Iterable
from enum import Enum
from typing import NamedTuple


class Study(Enum):
    """A group of columns that are computed together, and only when one of them is asked for."""

    LOSS = "loss"
    LAMBDA2 = "lambda2"
    PERMEABILITY = "permeability"
    RATING = "rating"
    CAPACITANCE = "capacitance"
    CONDUCTANCE = "conductance"
    ZERO_SEQUENCE = "impedance"
    LINK = "link"
    BEST_SHARE = "best_reactor_share"
    POWER_FLOW = "power_flow"
    TRANSIENT = "transient"
    DYNAMIC_RATING = "dynamic_rating"
    ENERGY_LOSS = "energy_loss"
    IEC_LAMBDA2 = "iec_lambda2"
    IEC_RATING = "iec_rating"


# What a command gives beside its own study, where the cable has the data.
COMPANIONS = {
    Study.LAMBDA2: (Study.IEC_LAMBDA2,),
    Study.RATING: (Study.CAPACITANCE, Study.IEC_RATING),
    Study.ZERO_SEQUENCE: (Study.CAPACITANCE, Study.CONDUCTANCE),
}
# The same, but a failure of these is the command's own.
PARTS = {
    Study.LINK: (Study.BEST_SHARE, Study.POWER_FLOW),
    Study.TRANSIENT: (Study.DYNAMIC_RATING, Study.ENERGY_LOSS),
}
OF_THE_LINK = (Study.LINK, *PARTS[Study.LINK])
IN_TIME = (Study.TRANSIENT, *PARTS[Study.TRANSIENT])
# Each comparison with the standard, and the study that it repeats by the standard's model.
STANDARD_BESIDE = {Study.IEC_LAMBDA2: Study.LAMBDA2, Study.IEC_RATING: Study.RATING}
# The studies that start from the cable at its rating.
AT_THE_RATING = (Study.RATING, Study.IEC_RATING, *OF_THE_LINK, *IN_TIME)


class Column(NamedTuple):
    """How one result is computed, labelled and ordered."""

    study: Study
    label: str
    unit: str = ""
    # The release that added it. CSV puts later columns after all the earlier ones.
    since: int = 1


TENSOR_PARTS = {
    "mu_along": "along the wires",
    "mu_across": "across the wires",
    "mu_phi_phi": "round the cable",
    "mu_phi_z": "from round to along",
    "mu_z_z": "along the cable",
    "mu_effective": "in the cores' field",
}
TEMPERATURES = ("conductor_temperature_c", "sheath_temperature_c", "armour_temperature_c")
POSITIVE_SEQUENCE = ("resistance_ohm_per_km", "reactance_ohm_per_km", "inductance_mh_per_km")
SURFACE = "surface_temperature_c"
RATING = "rating_a"
HIGHEST = "highest_temperature_c"
# The results that are names of sections.
SECTION, LINK_SECTION, HOTTEST_SECTION = NAMES = (
    "installation",
    "link_installation",
    "hottest_installation",
)
ERROR_ESTIMATE = "discretisation_error_percent"

COLUMNS = {
    "armour_loss_w_per_m": Column(Study.LOSS, "Armour loss", "W/m"),
    "armour_reactive_var_per_m": Column(Study.LOSS, "Armour reactive power", "var/m"),
    "conductor_loss_w_per_m": Column(Study.LOSS, "Conductor loss", "W/m"),
    "sheath_loss_w_per_m": Column(Study.LOSS, "Sheath loss", "W/m"),
    "total_loss_w_per_m": Column(Study.LOSS, "Total, without dielectric loss", "W/m"),
    "sheath_current_a": Column(Study.LOSS, "Sheath current", "A"),
    "resistance_ohm_per_km": Column(Study.LOSS, "Resistance R, with all metals", "ohm/km"),
    "reactance_ohm_per_km": Column(Study.LOSS, "Reactance X", "ohm/km"),
    "armour_flux_density_t": Column(Study.LOSS, "Armour flux density, peak", "T"),
    "armour_permeability_real": Column(Study.LOSS, "Armour permeability, real part"),
    "armour_permeability_imag": Column(Study.LOSS, "Armour permeability, imaginary"),
    "armour_eddy_loss_w_per_m": Column(Study.LOSS, "Armour eddy loss", "W/m"),
    "armour_hysteresis_loss_w_per_m": Column(Study.LOSS, "Armour hysteresis loss", "W/m"),
    ERROR_ESTIMATE: Column(Study.LOSS, "Error of the mesh, estimated", "%"),
    "lambda2": Column(Study.LAMBDA2, "Armour loss factor lambda2"),
    "ac_resistance_ohm_per_km": Column(Study.LAMBDA2, "AC resistance of conductor alone", "ohm/km"),
    "lambda1": Column(Study.LAMBDA2, "Sheath loss factor lambda1"),
    "lambda2_magnetic": Column(Study.LAMBDA2, "lambda2, approximated for steel"),
    **{
        f"{name}_{part}": Column(Study.PERMEABILITY, f"Permeability {words}, {said}")
        for name, words in TENSOR_PARTS.items()
        for part, said in (("real", "real"), ("imag", "imaginary"))
    },
    "tube_thickness_mm": Column(Study.PERMEABILITY, "Tube thickness", "mm"),
    "lay_angle_deg": Column(Study.PERMEABILITY, "Lay angle, left-hand negative", "deg"),
    "wire_gap_mm": Column(Study.PERMEABILITY, "Gap between wires", "mm"),
    "relative_spacing": Column(Study.PERMEABILITY, "Wire spacing over diameter"),
    RATING: Column(Study.RATING, "Rating", "A"),
    "conductor_temperature_c": Column(Study.RATING, "Conductor temperature", "deg C"),
    "sheath_temperature_c": Column(Study.RATING, "Sheath temperature", "deg C"),
    "armour_temperature_c": Column(Study.RATING, "Armour temperature", "deg C"),
    "inductance_mh_per_km": Column(Study.LOSS, "Inductance L", "mH/km", 2),
    "t1_k_m_per_w": Column(Study.RATING, "T1, insulation", "K m/W", 2),
    "t2_k_m_per_w": Column(Study.RATING, "T2, sheaths to armour", "K m/W", 2),
    "t3_k_m_per_w": Column(Study.RATING, "T3, serving", "K m/W", 2),
    "t4_k_m_per_w": Column(Study.RATING, "T4, surroundings", "K m/W", 2),
    "dielectric_loss_w_per_m": Column(Study.RATING, "Dielectric loss", "W/m", 2),
    SURFACE: Column(Study.RATING, "Surface temperature", "deg C", 2),
    "capacitance_uf_per_km": Column(Study.CAPACITANCE, "Capacitance C", "uF/km", 3),
    "conductance_us_per_km": Column(Study.CONDUCTANCE, "Conductance G", "uS/km", 3),
    "iec_lambda2": Column(Study.IEC_LAMBDA2, "lambda2 by IEC 60287", "", 3),
    "iec_rating_a": Column(Study.IEC_RATING, "Rating by IEC 60287", "A", 3),
    "gain_percent": Column(Study.IEC_RATING, "Gain over IEC 60287", "%", 3),
    "zero_resistance_ohm_per_km": Column(
        Study.ZERO_SEQUENCE, "Zero-sequence resistance R0", "ohm/km", 3
    ),
    "zero_reactance_ohm_per_km": Column(
        Study.ZERO_SEQUENCE, "Zero-sequence reactance X0", "ohm/km", 3
    ),
    "zero_sheath_share": Column(Study.ZERO_SEQUENCE, "Share returning in the sheaths", "", 3),
    "zero_armour_share": Column(Study.ZERO_SEQUENCE, "Share returning in the armour", "", 3),
    "zero_sea_share": Column(Study.ZERO_SEQUENCE, "Share returning in the sea", "", 3),
    "rating_mw": Column(Study.LINK, "Highest power", "MW", 3),
    "best_reactor_share": Column(Study.BEST_SHARE, "Best reactor share", "", 3),
    "best_rating_mw": Column(Study.BEST_SHARE, "Highest power at the best share", "MW", 3),
    "sending_voltage_kv": Column(Study.POWER_FLOW, "Sending voltage", "kV", 3),
    "sending_current_a": Column(Study.POWER_FLOW, "Sending current", "A", 3),
    "receiving_current_a": Column(Study.POWER_FLOW, "Receiving current", "A", 3),
    "link_loss_mw": Column(Study.POWER_FLOW, "Loss of the link", "MW", 3),
    "receiving_mvar": Column(Study.POWER_FLOW, "Reactive power to the grid", "Mvar", 3),
    "reactor_mvar": Column(Study.POWER_FLOW, "Reactor at the sending end", "Mvar", 3),
    HIGHEST: Column(Study.TRANSIENT, "Highest conductor temperature", "deg C", 3),
    "dynamic_rating_a": Column(Study.DYNAMIC_RATING, "Highest allowed peak", "A", 3),
    "dynamic_rating_mw": Column(Study.DYNAMIC_RATING, "Highest allowed peak", "MW", 3),
    "energy_loss_mwh_per_year": Column(Study.ENERGY_LOSS, "Energy lost", "MWh/year", 3),
    "energy_loss_percent": Column(Study.ENERGY_LOSS, "Share of the energy lost", "%", 3),
}

_NAMES = {
    SECTION: Column(Study.RATING, "Limiting section", "", 2),
    LINK_SECTION: Column(Study.LINK, "Limiting section", "", 3),
    HOTTEST_SECTION: Column(Study.TRANSIENT, "Hottest section", "", 3),
}
_LAST = 1000
# What `describe` gives since the third release, for files that earlier ones took too.
_DESCRIBED_SINCE_3 = (
    "sheath.area_mm2",
    "sheath.dc_resistance_ohm_per_km",
    ".sea_conductivity_s_per_m",
)
_OF_A_LAYER = re.compile(r"armour_(\d{1,2})_(\w+)")
_OF_A_SECTION = re.compile(rf"installation_(\d{{1,2}})_({RATING}|{HIGHEST})")


def of_layer(name: str, number: int) -> str:
    """The name of a column for one of several layers, counted from 1."""
    return f"armour_{number}_{name.removeprefix('armour_')}"


def of_section(number: int, name: str = RATING) -> str:
    """The name of a result in one of a route's sections, counted from 1."""
    return f"installation_{number}_{name}"


def column_names(records: Iterable[Collection[str]]) -> list[str]:
    """All the names of these records, release by release, and in the order of the fullest."""
    releases: dict[int, list[list[str]]] = {}
    for record in records:
        by_release: dict[int, list[str]] = {}
        for name in record:
            by_release.setdefault(_release_of(name, record), []).append(name)
        for release, names in by_release.items():
            releases.setdefault(release, []).append(names)
    ordered = (sorted(releases[release], key=len, reverse=True) for release in sorted(releases))
    return list(dict.fromkeys(name for lists in ordered for names in lists for name in names))


def _release_of(name: str, record: Collection[str]) -> int:
    if any("." in other for other in record) and "model" not in record:  # a description
        return 3 if name.endswith(_DESCRIBED_SINCE_3) else 1
    if "." in name:  # an unknown's value, which follows every result
        return _LAST
    if name in TEMPERATURES and RATING not in record:
        return 2
    if name == SURFACE and RATING not in record:
        return 3
    return about.since if (about := column(name)) else 1


def column(name: str) -> Column | None:
    """The result of this name, numbered ones included, or None if there is no such thing."""
    if name in _NAMES:
        return _NAMES[name]
    if found := _OF_A_SECTION.fullmatch(name):
        whole = COLUMNS[found[2]]
        return whole._replace(
            label=f"{whole.label} in section {found[1]}", since=max(whole.since, 2)
        )
    if found := _OF_A_LAYER.fullmatch(name):
        plain = COLUMNS.get(f"armour_{found[2]}") or COLUMNS.get(found[2])
        if plain is None:
            return None
        label = plain.label.removeprefix("Armour ")
        return plain._replace(label=f"Layer {found[1]} {label[0].lower()}{label[1:]}")
    return COLUMNS.get(name)
