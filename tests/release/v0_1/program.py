"""A program written against the first release's Python API. It is never edited."""

import warnings

import armourcalc


def main():
    found = {}
    cable = armourcalc.load("no-sheath.toml", overrides={"armour.wire_count": 60})
    assert isinstance(cable, armourcalc.Cable)
    found["cable"] = {"name": cable.name, "source": cable.source}
    found["values"] = {key: repr(value) for key, value in cable.values.items()}
    with open("double-armoured.toml", encoding="utf-8") as file:
        double = armourcalc.loads(text=file.read(), overrides={"armour.2.wire_count": 90})
    found["layered values"] = {key: repr(value) for key, value in double.values.items()}
    found["layers"] = {"tables": list(double.layers), "metals": double.metals, **double.limits}

    with warnings.catch_warnings():
        warnings.simplefilter("ignore", armourcalc.CableWarning)
        found["loss"] = armourcalc.loss(cable)
        found["lambda2"] = armourcalc.lambda2(cable=cable, model="formula")
        found["rating"] = armourcalc.rating(cable, model="iec")
        _, found["permeability"] = armourcalc.permeability(double, model="exact", multipoles=3)
        grid = armourcalc.sweep(
            cable,
            vary={"armour.wire_count": range(60, 90, 10), "cores.lay_length_m": "2:3"},
            model="refined",
            columns=["lambda2", "rating_a"],
            skip_invalid=True,
            jobs=1,
        )
    found["sweep"] = {name: values.tolist() for name, values in grid.items()}

    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        armourcalc.loss(armourcalc.load("paper-2.4m.toml", {"armour.wire_count": 10}))
    (warning,) = caught
    found["warning"] = {
        "category": warning.category.__name__,
        "is a UserWarning": issubclass(warning.category, UserWarning),
        "names the key": "armour.wire_count = 10" in str(warning.message),
    }

    with open("paper-2.4m.toml", encoding="utf-8") as file:
        text = file.read().replace("= 135", "= 500").replace("= 50\n", "= -1\n")
    try:
        armourcalc.loads(text)
    except armourcalc.CableError as error:
        found["error"] = {"is a ValueError": isinstance(error, ValueError)}
        for fault in error.faults:
            found["error"][fault.key] = [fault.source, fault.value, fault.message in str(error)]
    return found
