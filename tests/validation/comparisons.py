"""The validation page's tables, in Markdown."""

from functools import cache
from itertools import product

import numpy as np

import armourcalc
from armourcalc.cable.resolve import resolve
from armourcalc.catalogue.losses import ERROR_ESTIMATE
from armourcalc.columns import COLUMNS
from armourcalc.output.report.methods import every_method
from armourcalc.physics.zero_sequence.solution import zero_sequence
from tests.datasheets import isothermal_t2, section_of
from tests.reference import published
from tests.reference.cases import (
    link_flow,
    outside_field,
    reactor_errors,
    season_errors,
    sediment_errors,
    sediment_rise_per_watt,
    sediment_with_sources,
    transient_errors,
)
from tests.support import (
    CABLES,
    COMSOL,
    CURVED,
    ROOT,
    TB880,
    armour_model,
    cable_of,
    design_of,
    quiet_loss,
    quiet_rating,
    random_keys,
    reference_rows,
)

PAGE = ROOT / "docs" / "reference" / "validation.md"
ERRORS = ROOT / "armourcalc" / "output" / "report" / "measured_errors.json"
FAST = ("refined", "exact", "formula")
LOSS, REACTIVE = "armour_loss_w_per_m", "armour_reactive_var_per_m"


def comparisons(pool):
    """The page's tables by name, and under "errors" what a report needs of them."""
    rows, wide = reference_rows("paper_grid", "armour_designs"), list(map(random_keys, range(200)))
    found, found_wide = (list(pool.map(every_model, designs)) for designs in (rows, wide))
    curved = [with_curve(row) for row in rows if kind(row) != "Stainless"][::4]
    flux = "armour_flux_density_t"
    flux_errors = [
        percent(f["refined"][flux], f["wires"][flux]) for f in pool.map(every_model, curved)
    ]
    summary, unsafe = summary_errors(rows, found, flux_errors)
    titles = {topic: method.title for topic, method in every_method().items()}
    return {
        "errors": {"sentences": summary, **unsafe},
        "summary": table(
            ["Method", "Measured error"], [[titles[k], v] for k, v in summary.items()]
        ),
        **ground_and_field(),
        "fast": fast_models(rows, found, kind),
        "wide": fast_models(wide, found_wide, gap_class),
        "estimate": f"{max(f['wires'][ERROR_ESTIMATE] for f in found):.2g}",
        **{name: whole_cables(f"{name}_cables") for name in ("whole", "harmonic", "screened")},
        **thermal(),
        "zero_sequence": zero_sequences(),
        "sections": sections(),
        "transient": transients(),
        "reactors": figure(
            100 * np.abs([*map(reactor_errors, reference_rows("links_with_reactors"))]).max(), ""
        ),
        "seasons": seasons(),
        "chrysochos": chrysochos(),
        "comsol": comsol(),
        "tb880": tb880(),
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
        errors = [percent(f[name], row[column]) for f, row in pairs if float(row[column] or 0)]
        lines.append([COLUMNS[name].label, *spread(errors)])
    return table(["Quantity", "Median", "Worst"], lines)


def whole_cables(name):
    rows = reference_rows(name)
    found = [quiet_loss(cable_of(row)) for row in rows]
    return against_columns(rows, found, {name: name for name in rows[0] if "." not in name})


@cache
def zero_sequence_errors():
    groups = {}
    for row, prefix in product(reference_rows("zero_sequence"), ("", "sea_")):
        sea = {"operation.sea_conductivity_s_per_m": row["sea_s_per_m"] if prefix else 0}
        found = zero_sequence(design_of(cable_of(row | sea)), armour_model("refined"))
        z, shares = 1e3 * found.impedance[0], (found.sheath_share[0], found.armour_share[0])
        expected = (complex(row[f"{prefix}{part}_share"]) for part in ("shield", "armour"))
        group = "Up to 60 Hz" if float(row["operation.frequency_hz"]) <= 60 else "Above"
        groups.setdefault(group, []).append(
            (
                percent(z.real, row[f"{prefix}r0_ohm_per_km"]),
                percent(z.imag, row[f"{prefix}x0_ohm_per_km"]),
                max(abs(one - other) for one, other in zip(shares, expected, strict=True)),
            )
        )
    return groups


def zero_sequences():
    lines = []
    for group, errors in zero_sequence_errors().items():
        r, x, share = zip(*errors, strict=True)
        lines.append([group, " / ".join(spread(r)), " / ".join(spread(x)), f"{max(share):.2g}"])
    return table(["Frequency", "R0", "X0", "Worst share"], lines)


def thermal():
    t2s, outside = reference_rows("t2_conduction"), reference_rows("surroundings")
    rises = [
        percent(
            section_of(row, row["serving.outer_diameter_mm"]).rise(
                np.array([float(row["heat_w_per_m"])])
            )[0],
            float(row["surface_temperature_c"]) - float(row["installation.ambient_c"]),
        )
        for row in outside
    ]
    conducted = [
        percent(isothermal_t2(resolve(cable_of(row)).base.interior), row["t2_k_m_per_w"])
        for row in t2s
    ]
    return {
        "t2": "median {} %, worst {} %".format(*spread(conducted)),
        **{
            kind: span(
                [
                    e
                    for e, row in zip(rises, outside, strict=True)
                    if row["installation.kind"] == kind
                ]
            )
            for kind in ("buried", "duct", "air")
        },
    }


def sections():
    rows = reference_rows("sections")
    ways = {
        "`refined`": ("refined", {}),
        "`refined` with IEC's T2": ("refined", {"thermal.t2_method": "iec", "accept": "low-t2"}),
        "`iec`": ("iec", {}),
    }
    lines = []
    for name, (model, keys) in ways.items():
        errors = [
            percent(quiet_rating(cable_of(row | keys), model)["rating_a"], row["rating_a"])
            for row in rows
        ]
        too_high = sum(error > 0.3 for error in errors)
        lines.append([name, *(figure(pick(errors)) for pick in (min, np.median, max)), too_high])
    return table(["Rating by", "Lowest", "Median", "Highest", "Cables over 0.3 % too high"], lines)


def j_tubes():
    errors = []
    for row in reference_rows("j_tubes"):
        section = section_of(row | {"installation.kind": "j-tube"}, row["cable_diameter_mm"])
        rise = section.rise(np.full(1, float(row["heat_w_per_m"])))
        errors.append(percent(rise.item(), row["surface_rise_k"]))
    return spread(errors)[1]


def transients():
    series, lines = reference_rows("transient_series"), []
    for row in reference_rows("transient_cables"):
        errors = transient_errors(row, series)
        peak = np.argmax([float(hour[row["case"]]) for hour in series])
        lines.append([row["case"], f"{max(errors, key=abs):+.2f}", f"{errors[peak]:+.2f}"])
    return table(["Case", "Worst of 1440 hours", "At the hottest hour"], lines)


def seasons():
    series = reference_rows("seasons_series")
    return span(np.concatenate([season_errors(row, series) for row in reference_rows("seasons")]))


def chrysochos():
    lines = []
    for (armour, frequency), theirs in sorted(published.CHRYSOCHOS.items()):
        changes = {"operation.frequency_hz": frequency, **published.ARMOURS[armour]}
        found = armourcalc.loss(armourcalc.load(CABLES / "chrysochos-220kv.toml", changes))
        r, x = found["resistance_ohm_per_km"], found["reactance_ohm_per_km"]
        impedances = (f"{theirs.real:.3f} + {theirs.imag:.3f}j", f"{r:.4f} + {x:.4f}j")
        errors = (figure(percent(r, theirs.real)), figure(percent(x, theirs.imag)))
        lines.append([f"{armour}, {frequency} Hz", *impedances, *errors])
    return table(["Armour", "Published", "`refined`", "Error in R", "Error in X"], lines)


def beside_published(expected, found, digits):
    for name, theirs in expected.items():
        label = ", ".join(filter(None, COLUMNS[name][1:3]))
        yield [label, theirs, f"{found[name]:.{digits}g}", figure(percent(found[name], theirs))]


def comsol():
    lines = beside_published(published.COMSOL, armourcalc.loss(armourcalc.load(COMSOL)), 4)
    return table(["Quantity", "Published", "`refined`", "Error"], lines)


def tb880():
    cable = armourcalc.load(TB880)
    found = armourcalc.rating(cable, model="iec") | armourcalc.lambda2(cable, model="iec")
    lines = beside_published(published.TB880_FACTORS | published.TB880_RATING, found, 7)
    return table(["Quantity", "Reference", "`iec`", "Error"], lines)


def rating_errors(name, model="refined"):
    rows = reference_rows(name)
    return [percent(quiet_rating(cable_of(r), model)["rating_a"], r["rating_a"]) for r in rows]


def span(errors):
    return f"{figure(min(errors))} to {figure(max(errors))}"


@cache
def ground_errors():
    series = reference_rows("sediment_series")
    return {
        **{n: rating_errors(n) for n in ("groups", "ducts", "solid_fills", "sleeves")},
        **{n: rating_errors(n) for n in ("soil_layers", "near_interface", "parallel_sources")},
        **{n: rating_errors(n) for n in ("shallow_fills", "drying")},
        "backfill": rating_errors("backfill") + rating_errors("backfill_in_layers"),
        "sediment_sources": [
            percent(sediment_with_sources(row), row["sediment_rise_k"])
            for row in reference_rows("sediment_sources")
        ],
        "crossings": [
            quiet_rating(cable_of(row))["heat_source_rise_k"] - float(row["heat_source_rise_k"])
            for row in reference_rows("crossings")
        ],
        "sediment": [
            percent(sediment_rise_per_watt(row), row["rise_k_m_per_w"])
            for row in reference_rows("sediment")
        ],
        "sediment_series": [
            max(sediment_errors(row, series), key=abs) for row in reference_rows("sediment_cables")
        ],
    }


@cache
def field_errors():
    rows = reference_rows("outside_field")
    pairs = [(outside_field(row), row) for row in rows]
    return {name: [percent(f[name], row[name]) for f, row in pairs] for name in pairs[0][0]}


def ground_and_field():
    ground = {
        "groups": "Rating of cables side by side, %",
        "ducts": "Rating in single ducts and in groups of ducts, %",
        "solid_fills": "Rating in a duct with a solid fill, %",
        "shallow_fills": "The same in shallow ground, in groups and near an interface, %",
        "backfill": "Rating in a trench or an envelope, also through soil layers, %",
        "drying": "Rating in soil that dries out, %",
        "sleeves": "Rating with a sleeve, %",
        "soil_layers": "Rating in soil layers, away from an interface, %",
        "near_interface": "Rating near or across an interface of soil layers, %",
        "parallel_sources": "Rating beside a parallel source of heat, %",
        "crossings": "Rise of the ambient at a crossing, K",
        "sediment": "The sediment's steady rise, %",
        "sediment_sources": "The same beside parallel sources of heat, %",
        "sediment_series": "The sediment's rise at the worst step of 120 days, % of its peak",
    }
    field = {
        "b_max_ut": "Magnetic field of the twisted cores",
        "e_jacket_max_uv_per_m": "Electric field, under an insulating jacket",
        "e_wet_max_uv_per_m": "Electric field, with wet wires",
        "net_b_ut_per_a": "Magnetic field of a net current",
        "net_e_uv_per_m_per_a": "Electric field of a net current",
        "fibre_v_per_km": "Voltage along a fibre's tube",
    }
    return {
        name: table(
            ["Quantity", "Cases", "Error"],
            [[label, len(errors[key]), span(errors[key])] for key, label in labels.items()],
        )
        for name, labels, errors in (
            ("ground", ground, ground_errors()),
            ("field", field, field_errors()),
        )
    }


def loss_errors(name, column):
    return [
        percent(quiet_loss(cable_of(r))[column], r[column])
        for r in reference_rows(name)
        if float(r[column] or 0)
    ]


def summary_errors(rows, found, flux_errors):
    """A sentence for each method that has a reference, and the errors that a margin must exceed."""
    ground, field = ground_errors(), field_errors()
    series, links = (
        reference_rows("transient_series"),
        reference_rows("links", "links_with_reactive_power"),
    )
    in_time = np.concatenate(
        [transient_errors(r, series) for r in reference_rows("transient_cables")]
    )
    flows = [percent(v.item(), row[name]) for row in links for name, v in link_flow(row).items()]
    r0, x0, _ = zip(*zero_sequence_errors()["Up to 60 Hz"], strict=True)
    by_iec = [r for r in reference_rows("iec_ratings") if r["rating_a"]]
    iec = [percent(quiet_rating(cable_of(r), "iec")["rating_a"], r["rating_a"]) for r in by_iec]
    resolved = [
        percent(f["wires"][LOSS], r["loss_w_per_m"]) for f, r in zip(found, rows, strict=True)
    ]
    sections, parts = rating_errors("sections"), thermal()
    against = "against finite elements"

    def armour(model):
        median, worst = spread([percent(f[model][LOSS], f["wires"][LOSS]) for f in found])
        return (
            f"Armour loss: median {median} %, worst {worst} %, on {len(rows)} designs "
            f"{against} round every wire."
        )

    def largest(errors):
        return float(figure(max(map(abs, errors))))

    too_high = {
        "conduction": sections,
        "group": ground["groups"],
        "duct": ground["ducts"],
        "solid_fill": ground["solid_fills"] + ground["shallow_fills"],
        "backfill": ground["backfill"],
        "drying": ground["drying"],
        "soil_layers": ground["soil_layers"] + ground["near_interface"],
        "heat_sources": ground["parallel_sources"],
        # A rise that is too low by some share allows half that share more current.
        "sediment": [-error / 2 for error in ground["sediment"] + ground["sediment_series"]],
    }
    of_results = {
        **{
            model: [percent(f[model][LOSS], f["wires"][LOSS]) for f in found]
            for model in ("refined", "formula", "exact")
        },
        "zero_resistance_ohm_per_km": r0,
        "zero_reactance_ohm_per_km": x0,
        "magnetic_field_ut": field["b_max_ut"],
        "electric_field_uv_per_m": field["e_wet_max_uv_per_m"] + field["e_jacket_max_uv_per_m"],
        "fibre_voltage_v_per_km": field["fibre_v_per_km"],
    }
    unsafe = {
        "unsafe_percent_of_current": {k: float(figure(max(v))) for k, v in too_high.items()},
        "unsafe_kelvin_in_time": float(figure(-min(in_time))),
        "percent_of_result": {name: largest(errors) for name, errors in of_results.items()},
    }
    sentences = {
        **{model: armour(model) for model in ("refined", "formula", "exact")},
        "wires": f"Armour loss: {span(resolved)} %, against a separate finite-element program.",
        "conductors": "At power frequency, conductor loss "
        f"{span(loss_errors('whole_cables', 'conductor_loss_w_per_m'))} % "
        f"and sheath loss {span(loss_errors('whole_cables', 'sheath_loss_w_per_m'))} %, {against}.",
        "screens": (
            "Loss of screen and foil: "
            f"{span(loss_errors('screened_cables', 'sheath_loss_w_per_m'))} %, {against}."
        ),
        "steel_curve": f"Flux density: {span(flux_errors)} %, {against} round every wire.",
        "iec": f"Rating: within {max(*map(abs, iec), 0.001):.1g} % of a public program that "
        "follows TB 880, and "
        f"{span(rating_errors('sections', 'iec'))} % {against} of the whole section with "
        "our losses.",
        "conduction": (
            f"Rating: {span(sections)} % on {len(sections)} cables, {against} of the heat "
            "alone, with our losses."
        ),
        **{
            topic: f"The surface's rise: {parts[kind]} %, against a public program with the same "
            "constants."
            for topic, kind in (("soil", "buried"), ("duct", "duct"), ("air", "air"))
        },
        "group": (
            f"Rating: {span(ground['groups'])} % in soil and {span(ground['ducts'])} % in "
            f"ducts, {against}."
        ),
        "jtube": (
            f"The surface's rise: {j_tubes()} % against a separate script, which checks only "
            "the arithmetic."
        ),
        "solid_fill": (
            f"Rating: {span(ground['solid_fills'] + ground['shallow_fills'])} %, {against}."
        ),
        "backfill": f"Rating: {span(ground['backfill'])} %, {against}.",
        "drying": f"Rating: {span(ground['drying'])} %, {against}.",
        "soil_layers": f"Rating: {span(ground['soil_layers'])} % away from an interface, and "
        f"{span(ground['near_interface'])} % near one, {against}.",
        "heat_sources": f"Rating beside a parallel source: {span(ground['parallel_sources'])} %. "
        f"Rise at a crossing: {span(ground['crossings'])} K. Both are {against}.",
        "sediment": (
            f"Steady rise: {span(ground['sediment'] + ground['sediment_sources'])} %. In time: "
            f"{span(ground['sediment_series'])} % of the peak. Both are {against}."
        ),
        "link": (
            f"Power flow: at worst {spread(flows)[1]} %, against pandapower with the same R, "
            "X, C and G."
        ),
        "transient": (
            f"Conductor temperature: {span(in_time)} K {against}, with T2 matched to their "
            "steady state."
        ),
        "impedance": f"At power frequency, R0 {span(r0)} % and X0 {span(x0)} %, {against}.",
        "field": f"Twisted magnetic field {span(field['b_max_ut'])} %, electric field "
        f"{span(field['e_wet_max_uv_per_m'] + field['e_jacket_max_uv_per_m'])} %, and "
        f"fibre voltage {span(field['fibre_v_per_km'])} %, {against}.",
    }
    return sentences, unsafe
