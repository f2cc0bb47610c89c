"""A user's program, written against 0.4.0. It is never edited."""

import tempfile
from pathlib import Path

import armourcalc


def main():
    offer = armourcalc.load("offer-c.toml")
    area = "conductor.area_mm2"
    chosen = armourcalc.sweep(
        offer,
        {area: [1400, 1800], "armour.bedding_mm": [2, 3]},
        lowest="lambda2",
        for_each=area,
    )
    with tempfile.TemporaryDirectory() as folder:
        armourcalc.report(
            [offer], path := Path(folder, "r.html"), model="refined", worst_case=False
        )
        names_the_offer = offer.name in path.read_text(encoding="utf-8")
    edited = armourcalc.load("export-220kv.toml")
    edited.values[area] = 1200
    return {
        "field": armourcalc.field(offer, model="refined", worst_case=False, section=None),
        "cost": armourcalc.cost(offer, model="refined", worst_case=False),
        "rating": armourcalc.rating(offer),
        "one section": armourcalc.rating(offer, section="crossing"),
        "loss": armourcalc.loss(offer, section="landfall"),
        "describe": armourcalc.describe(offer, section="landfall"),
        "edited": armourcalc.rating(edited),
        "chosen": {name: values.tolist() for name, values in chosen.items()},
        "values": {"limits": offer.limits, "report": names_the_offer},
    }
