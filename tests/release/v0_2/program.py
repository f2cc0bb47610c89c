"""A user's program, written against 0.2.0. It is never edited."""

import armourcalc


def main():
    by_iec = {"thermal.t2_method": "iec"}
    cable = armourcalc.load("export-220kv.toml", by_iec)
    area = "conductor.area_mm2"
    sizes = {area: [630, 800, 1000, 1200]}
    chosen = armourcalc.sweep(cable, sizes, columns="rating_a", within_limits=True, lowest=area)
    best = armourcalc.sweep(cable, sizes, columns=["lambda2"], highest="rating_a")
    unknown = armourcalc.load("paper-2.4m.toml", {"armour.relative_permeability": "unknown"})
    lowest, highest = armourcalc.bounds(unknown, columns="lambda2")
    test = {"field_a_per_m": [200], "apparent_real": [237.3], "apparent_loss": [313.3]}
    (steel,) = armourcalc.fit(armourcalc.load("paper-2.4m.toml"), test, layer=1)
    try:
        armourcalc.loss(unknown)
    except armourcalc.CableError as error:
        fault = error.faults[0]
    return {
        "describe": armourcalc.describe(cable, model="refined"),
        "rating": armourcalc.rating(cable),
        "loss": armourcalc.loss(cable),
        "chosen": {name: values.tolist() for name, values in chosen.items()},
        "best": {name: values.tolist() for name, values in best.items()},
        "lowest": lowest,
        "highest": highest,
        "fit": steel,
        "error": {"key": fault.key, "code": str(fault.code), "value": fault.value},
        "cable": {"limits": cable.limits, "unknowns": unknown.unknowns, "metals": cable.metals},
    }
