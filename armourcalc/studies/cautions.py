"""Reasons to doubt a result that could be computed."""

from collections.abc import Iterator

import numpy as np

from armourcalc.cable.cable import Cable
from armourcalc.cable.findings import Finding
from armourcalc.cable.fit import core_size_key, cores_overfill, exceeds
from armourcalc.cable.materials import MATERIALS
from armourcalc.models import DEFAULT, IEC, WIRES
from armourcalc.physics.design import MU0, Array, Design, Layer
from armourcalc.physics.operating_point import Solved

_LONGEST_CROSSING_PITCH = 100.0
_FEWEST_WIRES = 20
_THICKEST_TESTED_WIRE = 0.06  # of the layer's mean diameter
_STEEPEST_TESTED_LAY = np.radians(45)
_STEEPEST_TESTED_CORES = 0.25  # tan θc
_HIGHEST_TESTED_HZ = {"cores": 200.0, IEC: 60.0}
_THICKEST_THIN_SHEATH = 0.5  # skin depths
_FILL = (0.5, 1.05)  # of a round conductor's area that its metal can take up
_STRAY = 0.05
_COARSE_PERCENT = 0.1

_ALWAYS = np.ones(1, dtype=bool)


def about_design(cable: Cable, design: Design) -> list[Finding]:
    found = [*_about_cores(cable, design)]
    for table, layer in zip(cable.layers, design.layers, strict=True):
        pitch = 1 / np.abs(1 / layer.lay_length - 1 / design.cores.lay_length)
        found += [
            Finding(
                f"{table}.lay_length_m",
                pitch > _LONGEST_CROSSING_PITCH * (1 + 1e-9),
                "the crossing pitch of wires and cores is {pitch:.4g} m, over 100 m. The models "
                "take the wires' net current as zero, which needs a cable many times that long.",
                {"pitch": pitch},
            ),
            Finding(
                f"{table}.wire_count",
                layer.wire_count < _FEWEST_WIRES,
                f"fewer than {_FEWEST_WIRES} wires are a poor likeness of a tube, and the models "
                "are not tested there.",
            ),
        ]
        if curve := layer.curve:
            field = curve.flux_density / np.abs(curve.permeability)
            found.append(
                Finding(
                    f"{table}.permeability_curve",
                    _ALWAYS & (np.diff(field) < 0).any(),
                    "H = B/mu falls somewhere as B rises, which no steel does, so there may be "
                    "more than one operating point. Check the curve.",
                )
            )
    return found


def about_solution(cable: Cable, solved: Solved, model: str, occasion: str) -> Iterator[Finding]:
    design, losses = solved
    if losses.converged is not None:
        yield Finding(
            "",
            ~losses.converged,
            "a series did not converge to its tolerance, as the wires all but touch each other or "
            "the cores. Expect fewer good digits.",
        )
    if design.cores.conductor:
        highest = _HIGHEST_TESTED_HZ[IEC if model == IEC else "cores"]
        what = "--model iec" if model == IEC else "the model of conductors and sheaths"
        yield Finding(
            "operation.frequency_hz",
            design.frequency > highest,
            f"past the tested range of {what}, which ends at a frequency of {highest:g} Hz.",
        )
    for index, (table, layer) in enumerate(zip(cable.layers, design.layers, strict=True)):
        if model not in (IEC, WIRES):
            yield from _about_tube(table, layer, design)
        if layer.curve and index in losses.flux_density:
            flux, (low, *_, high) = (
                design.current * losses.flux_density[index],
                layer.curve.flux_density,
            )
            yield Finding(
                f"{table}.permeability_curve",
                (flux < low) | (flux > high),
                f"{occasion}the flux density, {{flux:.4g}} T, is beyond the curve, which runs from "
                f"{low:g} to {high:g} T. Its end value is held. Extend the curve.",
                {"flux": flux},
            )


def about_rating(cable: Cable, design: Design) -> Iterator[Finding]:
    for table in fixed_metals(cable):
        message = (
            "a fixed conductivity, which the rating keeps whatever the temperature. "
            f"Give {table}.material to have it follow."
        )
        yield Finding(f"{table}.conductivity_s_per_m", _ALWAYS, message)
    if design.cores.conductor is None:
        message = (
            "the rating keeps this fixed, and counts no sheath loss, as the cores are filaments."
        )
        yield Finding("conductor.ac_resistance_ohm_per_km", _ALWAYS, message)
    elif design.stated_resistance is not None:
        message = "only scales the loss factors. The rating uses the computed conductor loss."
        yield Finding("conductor.ac_resistance_ohm_per_km", _ALWAYS, message)


def fixed_metals(cable: Cable) -> list[str]:
    return [table for table in cable.metals if f"{table}.material" not in cable.values]


def strays(model: str, loss: Array, default: Array, occasion: str) -> Finding:
    percent = 100 * (loss - default) / np.where(default > 0, default, np.inf)
    return Finding(
        "",
        np.abs(percent) > 100 * _STRAY,
        f"{occasion}the armour loss by --model {model} is {{percent:+.1f}} % from that by "
        f"{DEFAULT}, which is the more accurate.",
        {"percent": percent},
    )


def coarse_mesh(percent: Array, occasion: str) -> Finding:
    return Finding(
        "",
        percent > _COARSE_PERCENT,
        f"{occasion}--model wires estimates its own discretisation error at {{percent:.2g}} %, "
        f"over {_COARSE_PERCENT} %.",
        {"percent": percent},
    )


def multipoles_cut_short(table: str, converged: Array) -> Finding:
    message = (
        "the multipoles did not converge, as the wires all but touch. Expect fewer good digits."
    )
    return Finding(f"{table}.wire_count", ~converged, message)


def _about_tube(table: str, layer: Layer, design: Design) -> Iterator[Finding]:
    verify = "than the tube models are tested for. Verify the result with --model wires."
    thick = exceeds(layer.wire_radius, _THICKEST_TESTED_WIRE * layer.radius)
    yield Finding(f"{table}.wire_diameter_mm", thick, f"thicker, for the layer's size, {verify}")
    field_angle = np.arctan(np.abs(design.cores.wavenumber) * layer.radius)
    for key, angle in ((table, np.abs(layer.lay_angle)), ("cores", field_angle)):
        yield Finding(
            f"{key}.lay_length_m", angle > _STEEPEST_TESTED_LAY, f"a shorter lay {verify}"
        )


def _about_cores(cable: Cable, design: Design) -> Iterator[Finding]:
    cores = design.cores
    overfull, sizes = cores_overfill(design, cores.diameter / 2)
    yield Finding(
        core_size_key(cable),
        overfull,
        "three touching cores on this helix would be {over:.5g} mm across, and reach outside the "
        "{bore:.5g} mm inside the armour. Check that it is a radius, or give cores.diameter_mm.",
        sizes,
    )
    if (conductor := cores.conductor) is None:
        return
    yield Finding(
        "cores.lay_length_m",
        np.abs(cores.wavenumber) * cores.helix_radius > _STEEPEST_TESTED_CORES,
        "a shorter lay than the model of conductors and sheaths is tested for.",
    )
    for table, part in (("conductor", conductor), ("sheath", cores.sheath)):
        if part:
            steel = part.metal.temperature_coefficient == MATERIALS["steel"].temperature_coefficient
            message = "steel is taken as non-magnetic here; only armour can be magnetic."
            yield Finding(f"{table}.material", steel, message)
    if conductor.fill is not None:
        yield Finding(
            "conductor.dc_resistance_ohm_per_km",
            (conductor.fill < _FILL[0]) | (conductor.fill > _FILL[1]),
            "takes {percent:.3g} % of the metal that conductor.diameter_mm can hold. Check both, "
            "and the material.",
            {"percent": 100 * conductor.fill},
        )
    if sheath := cores.sheath:
        depths = sheath.thickness * np.sqrt(design.omega * MU0 * sheath.metal.conductivity_20 / 2)
        yield Finding(
            "sheath.thickness_mm",
            depths > _THICKEST_THIN_SHEATH,
            "{depths:.2g} skin depths at this frequency, but the sheath is taken as thin. That is "
            f"sound up to about {_THICKEST_THIN_SHEATH}.",
            {"depths": depths},
        )
