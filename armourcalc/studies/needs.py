"""What a study or a model needs of a cable, beyond its being a possible one."""

from collections.abc import Collection, Iterable
from importlib.util import find_spec

import numpy as np

from armourcalc.cable.cable import Cable
from armourcalc.cable.findings import Finding
from armourcalc.columns import Study
from armourcalc.faults import Fault
from armourcalc.models import ALL, IEC, MODELS, WIRES
from armourcalc.physics.design import Design
from armourcalc.physics.thermal import dielectric_rise

FEWEST_RESOLVED_WIRES = 12
_NARROWEST_RESOLVED_GAP = 3e-4  # of the wire's diameter


def missing_extra(option: str, extra: str, module: str, package: str) -> list[Fault]:
    if find_spec(module):
        return []
    mend = f'Install armourcalc[{extra}]: in its checkout, run pip install ".[{extra}]"'
    return [Fault(option, "", f"needs {package}, from the optional '{extra}' extra. {mend}")]


def lacking(cable: Cable, model: str, study: Study) -> list[Fault]:
    """Why this cable cannot have this study by this model; empty if it can."""
    values, faults = cable.values, []

    def lack(key: str, message: str) -> None:
        faults.append(Fault(cable.source, key, message))

    real_conductor = "conductor.diameter_mm" in values
    resistance = "conductor.ac_resistance_ohm_per_km"
    if model == WIRES:
        faults += missing_extra("--model wires", "fem", "skfem", "scikit-fem")
    if study is Study.PERMEABILITY and model in (IEC, WIRES):
        lack("", f"--model {model} has no equivalent tube, so no permeability. Use another model.")
    elif model == IEC:
        if not real_conductor:
            lack(
                "conductor.diameter_mm",
                "missing, and --model iec needs it. Add it with the conductor's material and "
                "dc_resistance_ohm_per_km, or its conductivity_s_per_m.",
            )
        if len(cable.layers) > 1:
            lack(
                "armour", f"has {len(cable.layers)} layers, but --model iec covers one layer only."
            )
    elif study in (Study.LAMBDA2, Study.RATING) and not (real_conductor or resistance in values):
        lack(
            resistance,
            f"missing, and {study.value} needs the conductor's resistance. Add it under "
            "[conductor], or describe the conductor with conductor.diameter_mm.",
        )
    if study is not Study.RATING:
        for table in cable.metals:
            if f"{table}.material" in values and f"{table}.temperature_c" not in values:
                lack(f"{table}.temperature_c", "missing. Add it: only `rating` finds it itself.")
    elif "thermal.ambient_c" not in values:
        lack(
            "[thermal]",
            "missing, and a rating needs it. Add it with ambient_c, max_conductor_c, "
            "dielectric_loss_w_per_m, and t1_k_m_per_w to t4_k_m_per_w.",
        )
    return faults


def possible(cable: Cable, model: str, studies: Iterable[Study]) -> list[Study]:
    return [study for study in studies if not lacking(cable, model, study)]


def expanded(models: Iterable[str], cable: Cable, study: Study) -> list[str]:
    """With `all` replaced by every model but `wires` that the cable has data for."""
    every = [m for m in MODELS if m != WIRES and (m != IEC or not lacking(cable, m, study))]
    return list(dict.fromkeys(m for name in models for m in (every if name == ALL else [name])))


def obstacles(
    cable: Cable, design: Design, models: Collection[str], studies: Collection[Study]
) -> list[Finding]:
    """Designs that fit together, but that these models or studies cannot take."""
    found = []
    for table, layer in zip(cable.layers, design.layers, strict=True) if WIRES in models else ():
        # The ring's curve takes about (r/R)²/6 from the gap.
        narrowest = _NARROWEST_RESOLVED_GAP + (layer.wire_radius / layer.radius) ** 2 / 5
        room = layer.girth / (2 * layer.wire_radius * (1 + narrowest))
        found += [
            Finding(
                f"{table}.wire_count",
                layer.wire_count < FEWEST_RESOLVED_WIRES,
                "too few wires for --model wires to lay out a cell round one of them. "
                f"It needs at least {FEWEST_RESOLVED_WIRES}.",
            ),
            Finding(
                f"{table}.wire_count",
                (layer.wire_count > room) & (layer.cover < 1),
                "the wires all but touch, and --model wires cannot mesh the gap. "
                "It takes at most {most:.0f} here.",
                {"most": np.floor(room)},
            ),
        ]
    if Study.RATING in studies and (thermal := design.thermal):
        rise, allowed = dielectric_rise(thermal), thermal.max_conductor - thermal.ambient
        found.append(
            Finding(
                "thermal.dielectric_loss_w_per_m",
                (rise >= allowed) & (allowed > 0),
                "the dielectric loss alone overheats the cable: it warms the conductor by "
                "{rise:.4g} K of the {allowed:.4g} K allowed. Check it, and T1 to T4.",
                {"rise": rise, "allowed": allowed},
            )
        )
    return found
