"""The table of one cable's results."""

from collections.abc import Iterator, Sequence

from armourcalc.cable.cable import Cable, design_of
from armourcalc.columns import Study, column, column_names
from armourcalc.models import IEC, MODELS
from armourcalc.output.tables import Sheet, TableColumn, figure
from armourcalc.studies.cautions import fixed_metals
from armourcalc.studies.records import Record


def cable_sheet(cable: Cable, study: Study, records: Sequence[Record]) -> Sheet:
    """A line per quantity, and a column per record."""
    described = {name: about for name in column_names(records) if (about := column(name))}
    keys = [TableColumn([""], [about.label for about in described.values()], numeric=False)]
    if any(about.unit for about in described.values()):
        keys.append(TableColumn(["unit"], [a.unit for a in described.values()], numeric=False))
    values = []
    for record in records:
        layer = [f"layer {record['layer']}"] if "layer" in record and len(cable.layers) > 1 else []
        cells = [figure(record.get(name)) for name in described]
        values.append(TableColumn([str(record["model"]), *layer], cells))
    models = dict.fromkeys(str(record["model"]) for record in records)
    notes = [
        *_comparison(study, records),
        *_circumstances(cable, study),
        "Models: " + "; ".join(f"{model}, {MODELS[model]}" for model in models) + ".",
    ]
    return Sheet(title(cable), keys, values, notes)


def title(cable: Cable) -> str:
    return f"{cable.name} ({cable.source})"


def _comparison(study: Study, records: Sequence[Record]) -> Iterator[str]:
    ours = next((record for record in records if record["model"] != IEC), None)
    theirs = next((record for record in records if record["model"] == IEC), None)
    if ours and theirs and study is Study.RATING:
        gain = 100 * (float(ours["rating_a"]) / float(theirs["rating_a"]) - 1)
        yield f"Gain of {ours['model']} over IEC 60287: {gain:+.2f} %."
    elif ours and theirs and study is Study.LAMBDA2:
        if not theirs["lambda2"]:
            yield "IEC 60287 gives this armour no loss."
        elif ours["lambda2"]:
            ratio = float(theirs["lambda2"]) / float(ours["lambda2"])
            yield f"The lambda2 of IEC 60287 is {ratio:.3g} times that of {ours['model']}."


def _circumstances(cable: Cable, study: Study) -> Iterator[str]:
    design = design_of(cable)
    for number, layer in enumerate(design.layers, 1):
        lay = "contra-laid" if layer.lay_length[0] * design.cores.lay_length[0] < 0 else "same-lay"
        name = f"Layer {number}" if len(design.layers) > 1 else "Armour"
        wires = f"{layer.wire_count[0]:g} wires of {2e3 * layer.wire_radius[0]:g} mm"
        yield f"{name}: {lay}, {wires}, cover {100 * layer.cover[0]:.1f} %."
    current = "the rating" if study is Study.RATING else f"{design.current[0]:g} A"
    yield f"At {current} and {design.frequency[0]:g} Hz."
    if study is not Study.PERMEABILITY:
        yield from left_out(cable)
    if study is Study.RATING and (fixed := fixed_metals(cable)):
        yield f"Fixed conductivity, whatever the temperature: {', '.join(fixed)}."


def left_out(cable: Cable) -> Iterator[str]:
    if "conductor" not in cable.metals:
        yield "The cores are bare filaments: sheaths are left out, and so is their shielding."
