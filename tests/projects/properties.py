"""What must hold for any project, with no reference to compare with."""

import tomli_w

from tests.support import as_on_windows, run, sets, unwrapped, varied

AREA = "conductor.area_mm2"


def check_properties(trial):
    _order_of_cases(trial)
    _order_and_columns_of_a_sweep(trial)
    if trial.worst_case:
        _unknown_is_no_better(trial)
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
