"""What must hold for any project, with no reference to compare with."""

import tomli_w

from armourcalc.columns import column
from tests.output.pages import rows_in, section
from tests.support import as_on_windows, run, sets, unwrapped, varied, without_the_screen

AREA = "conductor.area_mm2"
_ESTIMATED = (
    "armour_loss_w_per_m",
    "mean_armour_loss_w_per_m",
    "sediment_rise_k",
    "magnetic_field_ut",
    "zero_resistance_ohm_per_km",
)


def check_properties(trial):
    _order_of_cases(trial)
    _order_and_columns_of_a_sweep(trial)
    if trial.worst_case:
        _unknown_is_no_better(trial)
        _screen_changes_no_choice(trial)
    if trial.worst_case and trial.draw.random() < 0.3:
        _spawned_workers(trial)


def _verdict(path, *options):
    result = run("check", path, *options)
    return result.exit_code, sorted(unwrapped(result.stdout).splitlines()[1:])


def _order_of_cases(trial):
    if len(cases := trial.written.get("case", ())) > 1:
        swapped = trial.folder / "swapped.toml"
        swapped.write_text(tomli_w.dumps(trial.written | {"case": cases[::-1]}))
        trial.expect("check, with the cases reversed", _verdict(swapped), _verdict(trial.file))


def _order_and_columns_of_a_sweep(trial):
    """The second sweep has its axes and their values the other way round, and other columns."""
    key, *values = trial.draw.choice([axis for axis in trial.axes() if axis[0] != AREA])
    axes, choices = [(key, values), (AREA, [800, 1600])], []
    for way, columns in ((1, "rating_a"), (-1, "armour_loss_w_per_m,conductor_temperature_c")):
        specs = [f"{name}={','.join(map(str, each[::way]))}" for name, each in axes[::way]]
        choice = ("--within-limits", "--lowest", AREA, "--for-each", key, "--columns", columns)
        rows = trial.records("sweep", trial.file, *varied(*specs), *choice, *trial.worst_case)
        choices.append({(row[key], row[AREA]) for row in rows})
    trial.expect("the choice of a reversed sweep", *choices)


def _unknown_is_no_better(trial):
    design = sets(*(f"{key}={value}" for key, value in trial.draw.choice(trial.designs).items()))
    known, unknown = _verdict(trial.file, *design)[0], _verdict(trial.file)[0]
    trial.expect(f"with {design} and unknown, check exits with", max(known, unknown), unknown)


def _screen_changes_no_choice(trial):
    key, *values = trial.draw.choice([axis for axis in trial.axes() if axis[0] != AREA])
    axes = varied(f"{key}={values[0]},{values[1]}", f"{AREA}=800,1200,1600")
    ranked = trial.draw.choice([("--highest", "rating_a"), ("--lowest", "total_loss_w_per_m")])
    sweep = ("sweep", trial.file, *axes, "--worst-case", "--within-limits", *ranked)
    screened = run(*sweep, "--value", AREA)
    with without_the_screen():
        trial.expect("a screened sweep", screened.output, run(*sweep, "--value", AREA).output)


def check_estimates(trial, page):
    """The report's numbers that have no limit, against the full search of `bounds`."""
    rows = {row[0].partition(" ,")[0]: row[-1] for row in rows_in(section(page, "summary"))}
    names = [name for name in _ESTIMATED if column(name).label in rows]
    found = trial.records("bounds", trial.file, "--columns", ",".join(names)) if names else []
    for bound in (bound for bound in found if bound["bound"] == "highest"):
        printed = rows[column(bound["column"]).label].split()[-1]
        rounding = 0.5 * 10.0 ** -len(printed.partition(".")[2])
        if abs(float(printed) - bound["value"]) > 2e-3 * bound["value"] + rounding:
            trial.faults.append(f"the report has {printed}, and bounds has {bound}")


def _spawned_workers(trial):
    def written(name):
        page = trial.folder / name
        result = run(
            "report", trial.file, trial.file, "--worst-case", "--studies", "rating", "-o", page
        )
        return result.output, page.read_bytes()

    forked = written("forked.html")
    with as_on_windows():
        trial.expect("spawned workers write the same", written("spawned.html") == forked, True)
