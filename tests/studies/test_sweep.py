"""`sweep`: axes, rows and impossible designs."""

import csv
import io
import itertools
import re
import tracemalloc

import numpy as np
import pytest

import armourcalc
import armourcalc.studies.unknowns.space
from armourcalc.codes import ACCEPTABLE
from armourcalc.numerics.cache import cores_memory, memory
from armourcalc.physics import losses
from armourcalc.physics.armour import wire_row
from armourcalc.physics.cores import circuit as core_circuit
from tests.support import (
    CASES,
    COMSOL,
    CURVED,
    DOUBLE,
    LAYERS,
    PAPER,
    TB880,
    close,
    in_threes,
    records,
    refused,
    run,
    varied,
    warnings_ignored,
)

FOLDER = CASES / "verdicts"
STEEL = "armour.relative_permeability"


def table(*arguments):
    result = run("sweep", *arguments)
    assert result.exit_code == 0, result.stderr
    return list(csv.DictReader(io.StringIO(result.stdout)))


def test_the_columns_and_the_order_of_rows():
    steel = varied("armour.relative_permeability=150-j50,600")
    rows = table(PAPER, *steel, "--wires", "50:60:10", "--model", "exact", "--model", "refined")
    assert [tuple(row.values())[:3] for row in rows] == list(
        itertools.product(["150-50j", "600"], ["50", "60"], ["exact", "refined"])
    )
    assert ",".join(rows[0]) == (
        "armour.relative_permeability,armour.wire_count,model,armour_loss_w_per_m,"
        "armour_reactive_var_per_m,lambda2,ac_resistance_ohm_per_km"
    )
    assert next(iter(table(PAPER, "--wires", "50", *steel)[0])) == "armour.wire_count"


@pytest.mark.parametrize(
    ("spec", "values"),
    [
        ("1.1:1.4:0.1", "1.1 1.2 1.3 1.4"),
        ("3:2:-0.5", "3 2.5 2"),
        ("1:2.5", "1 2"),
        ("3, 1", "3 1"),
    ],
)
def test_a_range_includes_its_stop(spec, values):
    result = run(
        "sweep", PAPER, *varied(f"cores.lay_length_m={spec}"), "--value", "cores.lay_length_m"
    )
    assert result.stdout.split() == values.split()


def other_value(value):
    if isinstance(value, int):
        return value - 1
    swaps = {"right": "left", "left": "right", "both-ends": "single-point"}
    return swaps.get(value, "aluminium") if isinstance(value, str) else value * 0.999


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore::armourcalc.CableWarning")
@pytest.mark.parametrize(("path", "model"), [(TB880, "refined"), (TB880, "iec"), (COMSOL, "exact")])
def test_any_key_is_an_axis_and_a_row_is_a_one_off(path, model):
    cable = armourcalc.load(path, {"accept": list(ACCEPTABLE)})
    columns = ["total_loss_w_per_m", "lambda1", "lambda2"] + ["rating_a"] * (path == TB880)
    for changes in in_threes({key: other_value(value) for key, value in cable.values.items()}):
        axes = {key: [cable.values[key], other] for key, other in changes.items()}
        found = armourcalc.sweep(cable, axes, model=model, columns=columns)
        changed = cable.replace(changes)
        expected = armourcalc.loss(changed, model=model) | armourcalc.lambda2(changed, model=model)
        if path == TB880:
            expected["rating_a"] = armourcalc.rating(changed, model=model)["rating_a"]
        assert [found[name][-1] for name in columns] == close(
            [expected[name] for name in columns], 1e-9
        )


def test_a_grid_over_cores_sheath_and_layers_matches_one_offs():
    axes = {
        "sheath.bonding": ["both-ends", "single-point"],
        "armour.2.wire_count": [60, 100],
        "cores.lay_length_m": [2.0, 3.0],
        "conductor.skin_factor": [0.5, 1],
        "sheath.thickness_mm": [2.0, 3.0],
    }
    found = armourcalc.sweep(armourcalc.load(DOUBLE), axes)
    for row, values in enumerate(itertools.product(*axes.values())):
        expected = armourcalc.loss(armourcalc.load(DOUBLE, dict(zip(axes, values, strict=True))))
        assert {name: found[name][row] for name in expected} == close(expected, 1e-10)


@pytest.mark.slow
@pytest.mark.parametrize("size", [1, 5, 24, 100])
def test_blocks_and_skipping_keep_the_rows_and_their_order(size, monkeypatch):
    axes = {
        "operation.current_a": [500, 1000],
        "armour.wire_count": [100, 137, 145, 130],
        "armour.lay_direction": ["left", "right"],
        "armour.lay_length_m": [1.5, 2.4, 5],
        "operation.frequency_hz": [50, 60],
    }
    expected, accepted = [], {"accept": ["tight-cover", "held-value"]}
    for values in itertools.product(*axes.values()):
        try:
            cable = armourcalc.load(PAPER, dict(zip(axes, values, strict=True)) | accepted)
        except armourcalc.CableError:
            continue
        expected.append((*values, close(armourcalc.loss(cable)["armour_loss_w_per_m"], 1e-10)))
    monkeypatch.setattr("armourcalc.studies.sweep.plan.block_size", lambda *_: size)
    with pytest.warns(armourcalc.CableWarning, match=f"skipped {96 - len(expected)} impossible"):
        found = armourcalc.sweep(armourcalc.load(PAPER, accepted), axes, skip_invalid=True)
    assert list(zip(*list(found.values())[:6], strict=True)) == expected


def test_the_bytes_do_not_depend_on_the_threads():
    axes = varied(
        "armour.wire_count=36:135", "armour.lay_length_m=3:4:0.02", "cores.lay_length_m=2:3:0.03"
    )
    one, two = (run("sweep", PAPER, *axes, "--jobs", jobs).stdout for jobs in (1, 2))
    assert one.count("\n") == 1 + 100 * 51 * 34
    assert one == two


def test_json_has_the_same_records_and_nulls_where_a_model_has_no_value():
    arguments = (
        CURVED,
        "--wires",
        "60,70",
        "--model",
        "iec,refined",
        "--columns",
        "lambda2,wire_gap_mm",
    )
    found = records("sweep", *arguments)
    assert [record["wire_gap_mm"] is None for record in found] == [True, False, True, False]
    assert table(*arguments) == [
        {k: "" if v is None else str(v) for k, v in r.items()} for r in found
    ]


@pytest.mark.slow
def test_resolved_wires_in_a_sweep():
    arguments = (PAPER, "--wires", "55,95,150,135", "--model", "wires", "--skip-invalid")
    rows = table(*arguments, "--jobs", "2")
    assert rows == table(*arguments, "--jobs", "1")
    found = [float(row["armour_loss_w_per_m"]) for row in rows]
    assert found == close([14.254, 13.749, 11.484], 1e-3)


def test_an_impossible_design_stops_the_sweep_and_names_what_would_fit():
    message = refused("sweep", PAPER, "--wires", "25:150")
    for part in (
        "armour.wire_count = 140",
        "armour.wire_count=25:139",
        "11 of 126",
        "--skip-invalid",
    ):
        assert part in message


def test_the_file_need_not_fit_where_an_axis_replaces_it():
    assert len(table(PAPER, "--set", "armour.wire_diameter_mm=7", "--wires", "50:60")) == 11


def test_a_warning_appears_once_with_its_count():
    result = run(
        "sweep", PAPER, "--wires", "10:30", *varied("operation.current_a=1,2"), "--model", "refined"
    )
    (line,) = result.stderr.splitlines()
    assert "20 of 42 designs" in line


@pytest.mark.slow
@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ([], "nothing to sweep"),
        (["--wires", "135:25"], "empty range"),
        (["--wires", "25:135:0"], "step of zero"),
        (["--wires", "25:135:2.5"], "whole number"),
        (["--wires", "25,,30"], "empty value"),
        (["--wires", "25:inf"], "not finite"),
        (["--wires", "150:160", "--skip-invalid"], "11 of 11"),
        (["--wires", "50", "--wires", "60"], "given twice"),
        (["--wires", "50", "--columns", "lamda2"], "Did you mean lambda2?"),
        (["--wires", "50", "--columns", "lambda1"], "not a result here"),
        (["--wires", "50", "--columns", "rating_a"], "[thermal]"),
        (["--wires", "50", "--plot", "p.jpg"], ".png, .svg or .pdf"),
        (["--wires", "30:130", *varied("operation.current_a=1:20"), "--format", "table"], "CSV"),
        (["--wires", "1:5000", *varied("cores.lay_length_m=1:3:1e-5")], "too many designs"),
        (varied("cores.lay_length_m=1:3:1e-300"), "too many designs"),
        (varied("cores.lay_length_m=1:3000"), "millimetres"),
        (varied("cores.lay_length_m=1,5:3"), "decimal point"),
        (varied("operation.current_a=1,000"), "comma separates"),
        (varied("armour.conductivity_s_per_m=0:1e6:100"), "accepted range"),
        (varied("armour.lay_direction=left:right"), "list A,B,C"),
        (varied("armour.relative_permeability=600-1j,600+1j"), "positive imaginary"),
        (varied("armour.wire_cont=1,2"), "Did you mean wire_count?"),
        (varied("operation.current_a=100:100:1000"), "not MATLAB's START:STEP:STOP"),
        (varied("operation.current_a=0:100:1000"), "overshoots"),
        (varied("operation.current_a=500:100:1000"), "not MATLAB's"),
        (varied("cores.lay_length_m=2:2.5"), "overshoots"),
        (varied("operation.current_a=50 100"), "parted by commas"),
        (varied("operation.current_a=50,100 200"), "parted by commas"),
        (varied("operation.current_a=50:60 100"), "a space in a number"),
        (varied("armour.relative_permeability=150 600"), "parted by commas"),
        (varied("armour.relative_permeability=unknown"), "not a number"),
        (["--wires", "50", "--within-limits"], "--within-limits needs them"),
        (["--wires", "50", "--lowest", "lamda2"], "Did you mean lambda2?"),
        (["--wires", "50", "--lowest", "lambda2", "--highest", "lambda2"], "Keep one"),
        (["--wires", "50", "--set", "limits.rating_a.min=9", "--within-limits"], "[thermal]"),
        ([*varied("armour.lay_direction=left"), "--lowest", "armour.lay_direction"], "no order"),
        (varied("name=a,b"), "cannot be an axis"),
    ],
)
def test_a_bad_sweep_is_refused(arguments, cause):
    assert cause in refused("sweep", PAPER, *arguments)


def test_shared_work_is_done_once(monkeypatch):
    solved = []
    dipoles = wire_row._dipoles
    monkeypatch.setattr(
        wire_row, "_dipoles", lambda c, *rest: solved.extend(c) or dipoles(c, *rest)
    )
    coupled, coupling = [], core_circuit.ring_coupling
    monkeypatch.setattr(
        core_circuit, "ring_coupling", lambda k, *rest: coupled.extend(k) or coupling(k, *rest)
    )
    monkeypatch.setattr("armourcalc.studies.sweep.plan.block_size", lambda *_: 30)
    memory.clear()
    cores_memory.clear()
    axes = {
        "operation.current_a": "1:9",
        "cores.lay_length_m": [3, 3.1],
        "armour.wire_count": "51:60",
    }
    armourcalc.sweep(armourcalc.load(COMSOL), axes, jobs=1)
    # One more of each for the trial design that finds the columns.
    assert len(solved) == 11
    assert len(coupled) <= 3


def test_a_long_axis_is_never_allocated():
    cable = armourcalc.load(PAPER)
    tracemalloc.start()
    with pytest.raises(armourcalc.CableError, match="not a result here"):
        armourcalc.sweep(cable, {"operation.current_a": "1:1000:1e-4"}, columns=["lambda1"])
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < np.dtype(float).itemsize * 10**7 / 4


@pytest.mark.slow
@pytest.mark.parametrize(
    ("suffix", "start"), [("png", b"\x89PNG"), ("pdf", b"%PDF"), ("svg", b"<?xml")]
)
def test_a_plot(suffix, start, tmp_path):
    path = tmp_path / f"plot.{suffix}"
    axes = varied("cores.lay_length_m=2,3", "armour.relative_permeability=150-50j,600")
    assert len(table(PAPER, *axes, "--model", "all", "--plot", path)) == 12
    assert path.read_bytes().startswith(start)
    if suffix == "svg":
        for label in (
            "Armour loss (W/m)",
            "Cores lay length (m)",
            "150-50j, exact",
            "600, refined",
        ):
            assert label in path.read_text(encoding="utf-8")


def test_a_plot_draws_the_sweeps_own_numbers(monkeypatch, tmp_path):
    from matplotlib.axes import Axes

    drawn, plot = [], Axes.plot
    monkeypatch.setattr(
        Axes, "plot", lambda at, *xy, **rest: drawn.append(xy) or plot(at, *xy, **rest)
    )
    rows = table(PAPER, "--wires", "120:150:10", "--skip-invalid", "--plot", tmp_path / "p.png")
    ((across, up),) = drawn
    assert across.tolist() == [120, 130, 140, 150]
    assert up[:2] == close([float(row["armour_loss_w_per_m"]) for row in rows], 1e-8)
    assert np.isnan(up[2:]).all()


@pytest.mark.slow
def test_a_design_that_does_not_converge_is_skipped_and_counted():
    arguments = (CASES / "curve-step.toml", *varied("operation.current_a=0:3000:10"))
    assert "did not converge" in refused("sweep", *arguments)
    result = run("sweep", *arguments, "--skip-invalid")
    skipped = int(re.search(r"skipped (\d+) impossible", result.stderr)[1])
    assert (result.exit_code, result.stdout.count("\n") - 1) == (0, 301 - skipped)
    assert 0 < skipped < 150


def test_eight_layers_with_curves_take_few_solutions(monkeypatch):
    calls, solve = [], losses.solve_field
    monkeypatch.setattr(losses, "solve_field", lambda *inputs: calls.append(1) or solve(*inputs))
    assert records("rating", CASES / "curve-8-layers.toml")[0]["rating_a"] > 0
    assert len(calls) < 25


def test_many_harmonics_are_computed_in_small_parts():
    cable = armourcalc.load(CASES / "cores-near-armour.toml")
    tracemalloc.start()
    with warnings_ignored():
        armourcalc.sweep(cable, {"armour.lay_length_m": "2.4:6.5:0.001"})
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 150 * 2**20


def test_the_bytes_of_a_rating_do_not_depend_on_the_workers(monkeypatch):
    monkeypatch.setattr("armourcalc.studies.sweep.plan.block_size", lambda *_: 100)
    axes = varied("armour.wire_count=50:69", "installation.depth_to_axis_m=1:3:0.1")
    arguments = ("sweep", LAYERS, *axes, "--columns", "rating_a,installation")
    named = ("--set", 'installation.name=a "deep", cold bed')
    one, two = (run(*arguments, *named, "--jobs", jobs).stdout for jobs in (1, 2))
    assert one == two
    assert {row["installation"] for row in csv.DictReader(io.StringIO(one))} == {
        'a "deep", cold bed'
    }


@pytest.mark.parametrize(
    ("spec", "cause"), [("500:550:100", "overshoots"), ("1 000,1 500", "space")]
)
def test_an_axis_that_may_mean_two_things_is_an_error(spec, cause):
    assert cause in refused("sweep", PAPER, *varied(f"operation.current_a={spec}"))


def test_a_design_without_the_unknown_has_an_empty_cell_for_it():
    file = FOLDER / "stainless-landfall.toml"
    rows = records("sweep", file, "--worst-case", *varied("armour.material=stainless,steel"))
    assert [row[STEEL] for row in rows] == [None, records("loss", file, "--worst-case")[0][STEEL]]
