"""A user's program, written against 0.3.0. It is never edited."""

import armourcalc


def main():
    farm = armourcalc.load("wind-farm.toml")
    steel = {"armour.relative_permeability": "unknown"}
    unknown = armourcalc.load("export-220kv.toml", steel)
    area = "conductor.area_mm2"
    chosen = armourcalc.sweep(
        unknown, {area: [800, 1000]}, worst_case=True, within_limits=True, lowest=area
    )
    try:
        armourcalc.link(armourcalc.load("wind-farm.toml", {"operation.power_mw": 9000}))
    except armourcalc.CableError as error:
        fault = error.faults[0]
    return {
        "link": armourcalc.link(farm, model="refined", worst_case=False),
        "transient": armourcalc.transient(farm),
        "transient by iec": armourcalc.transient(farm, model="iec"),
        "impedance": armourcalc.impedance(armourcalc.load("export-220kv.toml")),
        "worst rating": armourcalc.rating(unknown, worst_case=True),
        "worst loss": armourcalc.loss(unknown, worst_case=True),
        "worst lambda2": armourcalc.lambda2(unknown, worst_case=True),
        "worst impedance": armourcalc.impedance(unknown, worst_case=True),
        "describe": armourcalc.describe(farm),
        "chosen": {name: values.tolist() for name, values in chosen.items()},
        "error": {"key": fault.key, "code": str(fault.code), "severity": str(fault.severity)},
    }
