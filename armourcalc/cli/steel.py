"""The commands for a steel that is not known: `bounds` and `fit`."""

from pathlib import Path
from typing import Annotated

import typer

from armourcalc.cli.options import (
    CaseName,
    File,
    Files,
    Formats,
    Models,
    OneModel,
    Output,
    SectionName,
    Sets,
    ValueOf,
    assignments,
    column_option,
    names_in,
    plot_option,
    vary_option,
)
from armourcalc.cli.wildcards import expanded_file
from armourcalc.models import DEFAULT, IEC, chosen_models, one_model
from armourcalc.output.file_names import Content
from armourcalc.problems import CableError, input_error

_VARY = "Replace an unknown's range, or add a key: START:STOP for all between, or A,B,C."
_COLUMNS = "The results to bound. By default the armour loss, lambda2 and the rating."


def bounds(
    files: Files,
    vary: Annotated[list[str] | None, vary_option(_VARY)] = None,
    model: Models = None,
    sets: Sets = None,
    case: CaseName = None,
    section: SectionName = None,
    columns: Annotated[list[str] | None, column_option("A,B", _COLUMNS)] = None,
    form: Formats = None,
    output: Output = None,
    value: ValueOf = None,
) -> None:
    """The lowest and highest results over what is "unknown".

    A permeability, a lay or the filler's resistivity may be "unknown". Each bound is a real design.

    \b
    Example:
      armourcalc example prysmian-66kv | armourcalc bounds -
    """
    from armourcalc.catalogue.losses import LOSS
    from armourcalc.catalogue.rating import RATING
    from armourcalc.cli.outputs import Outputs, case_column
    from armourcalc.files.cable.cable_file import read_draft
    from armourcalc.files.designs.axes import read_axes
    from armourcalc.files.designs.family import Family
    from armourcalc.output.messages import print_warnings
    from armourcalc.output.notes import why_absent
    from armourcalc.output.progress import progress
    from armourcalc.output.sheets.bounds import bounds_sheets
    from armourcalc.studies.assessment import model_of
    from armourcalc.studies.engine.evaluate import record_head
    from armourcalc.studies.engine.requirements import expand_models
    from armourcalc.studies.unknowns.bounds import Bounds, usual_columns

    outputs, chosen = Outputs(files, form, output, value), chosen_models(model or ())
    changes, varied = assignments(sets), assignments(vary, "--vary")

    def read(file: str) -> list[list[Bounds]]:
        draft = read_draft(file, changes)
        family = Family(draft, read_axes(draft, varied, intervals=True), section)
        outputs.protecting_inputs_of(family.cable)
        return [*map(searches_of, family.in_cases(case))]

    def searches_of(family: Family) -> list[Bounds]:
        first = Bounds(family, DEFAULT)
        study = RATING if first.resolved.design.current is None else LOSS
        asked = (model_of(family.cable, m) for m in expand_models(chosen, first.resolved, study))
        return [Bounds(family, model) for model in dict.fromkeys(asked)]

    by_file = [searches for by_case in outputs.read_each(read) for searches in by_case]
    every = [search for searches in by_file for search in searches]
    records, sheets, reached = [], [], ""
    with outputs.opened() as out:
        with progress(lambda: sum(search.effort.tried for search in every), doing=lambda: reached):
            for searches in by_file:
                reached = f"{searches[0].resolved.cable.source}: bounds"
                names = names_in(columns) or usual_columns(searches[0].resolved, searches[0].model)
                by_model, absent = (
                    {bounds.model: (bounds, bounds.find(names)) for bounds in searches},
                    "",
                )
                for search, results in by_model.values():
                    head, tail = (
                        record_head(search.cable, search.model),
                        case_column(search.cable, case),
                    )
                    records += [head | bound.record | tail for bound in results]
                if outputs.is_table and DEFAULT in by_model and IEC not in by_model:
                    try:
                        standard = Bounds(searches[0].family, IEC)
                        by_model[IEC] = standard, standard.find(names)
                    except CableError as error:
                        absent = why_absent(IEC, error.faults[0])
                sheets += bounds_sheets(by_model, absent) if outputs.is_table else []
        outputs.write(out, records, lambda width: sheets)
        print_warnings(warning for search in every for warning in search.warnings)


def fit(
    file: File,
    data: Annotated[
        str,
        typer.Argument(metavar="DATA.csv", callback=expanded_file, help="The test's measurements."),
    ],
    layer: Annotated[
        int | None,
        typer.Option(
            metavar="N", min=1, help="The armour layer, counted from 1, if there are several."
        ),
    ] = None,
    model: OneModel = None,
    sets: Sets = None,
    form: Formats = None,
    output: Output = None,
    value: ValueOf = None,
    plot: Annotated[Path | None, plot_option("Draw the curve")] = None,
) -> None:
    """The steel's permeability curve, from a wire or cable test.

    -o NAME.toml writes the whole cable with that curve. The data's header tells the kind of test:

    \b
      a wire:   field_a_per_m, apparent_real, apparent_loss
      a cable:  current_a, resistance_ohm_per_km, reactance_ohm_per_km

    \b
    Example:
      armourcalc example steel-curve -o cable.toml
      armourcalc sweep cable.toml --vary "operation.current_a=300,900" -o t.csv
      armourcalc fit cable.toml t.csv -o fitted.toml
    """
    from armourcalc.cli.outputs import Outputs
    from armourcalc.files.cable.write import cable_text, moved_to
    from armourcalc.output.messages import print_warnings
    from armourcalc.output.plots.steel_curve import draw_steel_curve
    from armourcalc.output.progress import progress
    from armourcalc.output.sheets.fit import fit_sheet
    from armourcalc.studies.engine.evaluate import record_head
    from armourcalc.studies.fit import steel as study
    from armourcalc.studies.fit.measurements import read_measurements

    writes_cable = output is not None and output.suffix.lower() == ".toml"
    if writes_cable and (form or value is not None):
        raise input_error(str(output), "is a cable file, so it cannot go with --format or --value.")
    chosen = one_model(model or (), "a fit is by one model. Name one.")
    content = Content.TOML if writes_cable else Content.RESULTS
    outputs = Outputs([file, data], form, output, value, plot, content=content)
    cable = outputs.read_cable(file, assignments(sets))
    measurements = read_measurements(data)
    with progress(doing=f"{cable.source}: fit"):
        fit = study.fit(cable, measurements, chosen, layer)
    with outputs.opened(lambda *picture: draw_steel_curve(fit, *picture)) as out:
        if writes_cable and output:
            comment = f"The permeability is fitted to {Path(data).name}, by armourcalc fit."
            out.write_text(cable_text(moved_to(fit.cable, output.parent), comment))
        else:
            records = [record_head(cable, chosen) | record for record in fit.records]
            outputs.write(out, records, lambda width: [fit_sheet(fit)])
        print_warnings(fit.warnings)
