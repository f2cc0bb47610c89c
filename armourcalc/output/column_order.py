"""The order of the columns in CSV, in JSON and in the Python API's dicts.

A release's columns stay where it put them, and a later release's go after them all. This module
alone knows that order. A column that no table here lists is one of 0.4.0, and keeps its place in
its record.
"""

import re
from collections.abc import Collection, Iterable, Mapping
from typing import TYPE_CHECKING, TypeVar

if TYPE_CHECKING:
    from armourcalc.studies.sweep.plan import SweepPlan

T = TypeVar("T")
DESCRIPTION = "describe"

# Each text is a run of names in their order. A # stands for the number of a layer or a section.
_HEAD = ["file cable model layer column bound value"]
_LOSSES = [
    "armour_loss_w_per_m armour_reactive_var_per_m conductor_loss_w_per_m sheath_loss_w_per_m "
    "total_loss_w_per_m sheath_current_a resistance_ohm_per_km reactance_ohm_per_km",
    "armour_#_loss_w_per_m",
    "armour_flux_density_t armour_permeability_real armour_permeability_imag",
    "armour_#_flux_density_t armour_#_permeability_real armour_#_permeability_imag",
    "armour_eddy_loss_w_per_m armour_hysteresis_loss_w_per_m discretisation_error_percent",
    "lambda2 ac_resistance_ohm_per_km lambda1 lambda2_magnetic",
]
_TUBE_NAMES = [
    *(
        f"mu_{name}_{part}"
        for name in ("along", "across", "phi_phi", "phi_z", "z_z", "effective")
        for part in ("real", "imag")
    ),
    *("tube_thickness_mm", "lay_angle_deg", "wire_gap_mm", "relative_spacing"),
]
_TUBE = [" ".join(_TUBE_NAMES), " ".join(f"armour_#_{name}" for name in _TUBE_NAMES)]
_TEMPERATURES = ["conductor_temperature_c sheath_temperature_c armour_temperature_c"]
_INDUCTANCE, _SURFACE = ["inductance_mh_per_km"], ["surface_temperature_c"]
_CIRCUIT = [
    "t1_k_m_per_w t2_k_m_per_w t3_k_m_per_w t4_k_m_per_w dielectric_loss_w_per_m "
    "surface_temperature_c installation",
    "installation_#_rating_a",
]
_THIRD_RELEASE = [
    "capacitance_uf_per_km conductance_us_per_km zero_resistance_ohm_per_km "
    "zero_reactance_ohm_per_km zero_sheath_share zero_armour_share zero_sea_share rating_mw "
    "link_installation best_reactor_share best_rating_mw sending_voltage_kv sending_current_a "
    "receiving_current_a link_loss_mw receiving_mvar reactor_mvar highest_temperature_c "
    "hottest_installation",
    "installation_#_highest_temperature_c",
    "dynamic_rating_a dynamic_rating_mw energy_loss_mwh_per_year energy_loss_percent iec_lambda2 "
    "iec_rating_a gain_percent",
]
_UNKNOWNS = ["."]  # stands for every dotted key
_RATED = ["rating_a", *_TEMPERATURES]
# By kind of record, what 0.1.0, 0.2.0 and 0.3.0 added, and then the values of the unknowns.
_RELEASES = {
    "without a rating": (
        _HEAD + _LOSSES + _TUBE,
        _INDUCTANCE + _TEMPERATURES,
        _THIRD_RELEASE + _SURFACE,
        _UNKNOWNS,
    ),
    "with a rating": (_HEAD + _RATED + _LOSSES, _CIRCUIT + _INDUCTANCE, _THIRD_RELEASE, _UNKNOWNS),
    "sweep with a rating": (
        _LOSSES + _TUBE + _RATED,
        _INDUCTANCE + _CIRCUIT,
        _THIRD_RELEASE,
        _UNKNOWNS,
    ),
}
_AFTER_FOURTH_RELEASE = re.compile(r"mean_\w+|case")
# What later releases added to the description of a file that an earlier one took too.
_DESCRIBED_LATER = (
    re.compile(r"sheath\.(area_mm2|dc_resistance_ohm_per_km)|operation\.sea_conductivity_s_per_m"),
    re.compile(r"\w+_mass_kg_per_m|thermal\.short_circuit_\w+"),
    re.compile("case"),
)
_ELECTRICAL = ("capacitance_uf_per_km", "charging_current_a_per_km")

Place = tuple[int, ...]  # the release first


def column_names(records: Iterable[Collection[str]], kind: str = "") -> list[str]:
    """All the names of these records, release by release, and in the order of the fullest."""
    releases: dict[int, list[list[str]]] = {}
    for record in records:
        places = _places(record, kind)
        by_release: dict[int, list[str]] = {}
        for name in sorted(record, key=places.__getitem__):
            by_release.setdefault(places[name][0], []).append(name)
        for release, names in by_release.items():
            releases.setdefault(release, []).append(names)
    ordered = (sorted(releases[release], key=len, reverse=True) for release in sorted(releases))
    return list(dict.fromkeys(name for lists in ordered for names in lists for name in names))


def in_column_order(record: Mapping[str, T], kind: str = "") -> dict[str, T]:
    """One record with its names in order."""
    return {name: record[name] for name in column_names([record], kind)}


def sweep_columns(sweep: "SweepPlan") -> list[str]:
    """A sweep's results as they were named, or else in order, and the values of any unknowns."""
    names = sweep.columns
    if not sweep.names_its_columns:
        more = [name for name in names if name in sweep.unknowns or name == "case"]
        names = column_names(([*of_model, *more] for of_model in sweep.results_by_model), "sweep")
    return [name for name in names if all(name != axis.key for axis in sweep.axes)]


def _places(record: Collection[str], kind: str) -> dict[str, Place]:
    if kind == DESCRIPTION:
        return {name: _place_in_a_description(name) for name in record}
    layout = f"{kind} with a rating".strip() if "rating_a" in record else "without a rating"
    places = {name: _place(name, _RELEASES[layout]) for name in record}
    if layout == "sweep with a rating":
        # The temperatures that `loss` found stand before the tube, and the others after the rating.
        names = list(record)
        for name in set(_TEMPERATURES[0].split()) & set(names[: names.index("rating_a")]):
            places[name] = (0, len(_LOSSES) - 1, 1, *places[name])
    return places


def _place(name: str, releases: tuple[list[str], ...]) -> Place:
    number = re.search(r"(?<=_)\d+(?=_)", name)
    pattern = "." if "." in name else re.sub(r"(?<=_)\d+(?=_)", "#", name)
    for release, runs in enumerate(releases):
        for run, names in enumerate(map(str.split, runs)):
            if pattern in names:
                return (
                    release,
                    run,
                    int(number[0]) if number and "#" in pattern else 0,
                    names.index(pattern),
                )
    return (len(releases) + bool(_AFTER_FOURTH_RELEASE.fullmatch(name)),)


def _place_in_a_description(name: str) -> Place:
    """Keys come first, then the capacitance and the charging current, then the other figures."""
    release = max(
        (at for at, added in enumerate(_DESCRIBED_LATER, 1) if added.fullmatch(name)), default=0
    )
    return release, name not in ("file", "cable"), "." not in name, name not in _ELECTRICAL
