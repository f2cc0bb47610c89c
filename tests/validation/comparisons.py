"""The validation page's tables, in Markdown."""

import numpy as np

import armourcalc
from armourcalc.columns import COLUMNS, ERROR_ESTIMATE
from tests.reference import published
from tests.support import (
    CABLES,
    COMSOL,
    CURVED,
    ROOT,
    TB880,
    cable_of,
    design_of,
    quiet_loss,
    random_keys,
    reference_rows,
)

PAGE = ROOT / "docs" / "validation.md"
FAST = ("refined", "exact", "formula")
LOSS, REACTIVE = "armour_loss_w_per_m", "armour_reactive_var_per_m"
RESOLVED = {
    LOSS: "loss_w_per_m",
    REACTIVE: "reactive_var_per_m",
    "armour_eddy_loss_w_per_m": "eddy_w_per_m",
    "armour_hysteresis_loss_w_per_m": "hysteresis_w_per_m",
}


def comparisons(pool):
    rows, wide = reference_rows("paper_grid", "armour_designs"), list(map(random_keys, range(200)))
    found, found_wide = (list(pool.map(every_model, designs)) for designs in (rows, wide))
    curved = [with_curve(row) for row in rows if kind(row) != "Stainless"][::4]
    flux = "armour_flux_density_t"
    flux_errors = [
        percent(f["refined"][flux], f["wires"][flux]) for f in pool.map(every_model, curved)
    ]
    return {
        "fast": fast_models(rows, found, kind),
        "wide": fast_models(wide, found_wide, gap_class),
        "wires": against_columns(rows, [f["wires"] for f in found], RESOLVED),
        "estimate": f"{max(f['wires'][ERROR_ESTIMATE] for f in found):.2g}",
        "misses": reactive_misses(rows, found),
        "whole": whole_cables(),
        "chrysochos": chrysochos(),
        "comsol": comsol(),
        "tb880": tb880(),
        "flux": "median {} %, worst {} % on {} designs".format(*spread(flux_errors), len(curved)),
    }


def every_model(keys):
    return {model: quiet_loss(cable_of(keys), model) for model in (*FAST, "wires")}


def with_curve(row):
    curve = {k: v for k, v in armourcalc.load(CURVED).values.items() if "curve" in k}
    return row | curve | {"armour.relative_permeability": ""}


def kind(keys):
    if complex(keys["armour.relative_permeability"]) == 1:
        return "Stainless"
    same = keys["armour.lay_direction"] == keys["cores.lay_direction"]
    return "Same-lay steel" if same else "Contra-laid steel"


def gap_class(keys):
    return f"Cover {'below' if design_of(cable_of(keys)).layers[0].cover < 0.99 else 'over'} 99 %"


def percent(value, reference):
    return 100 * (value / float(reference) - 1)


def figure(error, sign="+"):
    return f"{error:{sign}.0f}" if abs(error) >= 10 else f"{error:{sign}.2g}"


def spread(errors):
    return figure(np.median(np.abs(errors)), "-"), figure(max(errors, key=abs))


def table(heading, rows):
    lines = [heading, ["---"] * len(heading), *rows]
    return "\n".join(f"| {' | '.join(map(str, line))} |" for line in lines)


def fast_models(designs, found, group_of):
    lines = []
    for group in sorted(set(map(group_of, designs))):
        members = [f for keys, f in zip(designs, found, strict=True) if group_of(keys) == group]
        errors = ([percent(f[m][LOSS], f["wires"][LOSS]) for f in members] for m in FAST)
        lines.append([group, len(members), *(" / ".join(spread(each)) for each in errors)])
    return table(["Armour", "Designs", *(f"`{model}`" for model in FAST)], lines)


def against_columns(rows, found, columns):
    lines = []
    for name, column in columns.items():
        pairs = zip(found, rows, strict=True)
        errors = [percent(f[name], row[column]) for f, row in pairs if float(row[column])]
        lines.append([COLUMNS[name].label, *spread(errors)])
    return table(["Quantity", "Median", "Worst"], lines)


def reactive_misses(rows, found):
    models, lines = ("wires", "refined", "exact"), []
    for row, f in zip(rows, found, strict=True):
        if abs(error := percent(f["wires"][REACTIVE], row["reactive_var_per_m"])) > 0.1:
            wires = f"{row['armour.wire_count']} of {row['armour.wire_diameter_mm']} mm"
            values = (f"{f[model][REACTIVE]:.4e}" for model in models)
            lines.append([wires, f"{float(row['reactive_var_per_m']):.4e}", *values, figure(error)])
    return table(
        ["Wires", "Reference, var/m", *(f"`{m}`" for m in models), "Error of `wires`"], lines
    )


def whole_cables():
    rows = reference_rows("whole_cables")
    found = [armourcalc.loss(cable_of(row)) for row in rows]
    return against_columns(rows, found, {name: name for name in rows[0] if "." not in name})


def chrysochos():
    lines = []
    for (armour, frequency), theirs in published.CHRYSOCHOS.items():
        changes = {"operation.frequency_hz": frequency, **published.ARMOURS[armour]}
        found = armourcalc.loss(armourcalc.load(CABLES / "chrysochos-220kv.toml", changes))
        r, x = found["resistance_ohm_per_km"], found["reactance_ohm_per_km"]
        impedances = (f"{theirs.real:.3f} + {theirs.imag:.3f}j", f"{r:.4f} + {x:.4f}j")
        errors = (figure(percent(r, theirs.real)), figure(percent(x, theirs.imag)))
        lines.append([f"{armour}, {frequency} Hz", *impedances, *errors])
    return table(["Armour", "Published", "`refined`", "Error in R", "Error in X"], lines)


def beside_published(expected, found, digits):
    for name, theirs in expected.items():
        label = ", ".join(filter(None, COLUMNS[name][1:]))
        yield [label, theirs, f"{found[name]:.{digits}g}", figure(percent(found[name], theirs))]


def comsol():
    found = armourcalc.loss(armourcalc.load(COMSOL))
    ours, theirs = (
        found["reactance_ohm_per_km"] / (0.1 * np.pi),
        published.COMSOL_INDUCTANCE_MH_PER_KM,
    )
    inductance = ["Inductance, mH/km", theirs, f"{ours:.4g}", figure(percent(ours, theirs))]
    lines = [*beside_published(published.COMSOL, found, 4), inductance]
    return table(["Quantity", "Published", "`refined`", "Error"], lines)


def tb880():
    cable = armourcalc.load(TB880)
    found = armourcalc.rating(cable, model="iec") | armourcalc.lambda2(cable, model="iec")
    lines = beside_published(published.TB880_FACTORS | published.TB880_RATING, found, 7)
    return table(["Quantity", "Reference", "`iec`", "Error"], lines)
