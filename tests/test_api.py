"""The Python API."""

import doctest
import inspect

import numpy as np
import pytest

import armourcalc
from tests.support import (
    PAPER,
    ROOT,
    close,
    records,
)

# Released signatures. They may gain keyword arguments, and lose nothing.
PARAMETERS = {
    "load": ["path", "overrides"],
    "loads": ["text", "overrides"],
    "loss": ["cable", "model"],
    "lambda2": ["cable", "model"],
    "rating": ["cable", "model"],
    "permeability": ["cable", "model", "multipoles"],
    "sweep": ["cable", "vary", "model", "columns", "skip_invalid", "jobs"],
    "describe": ["cable", "model"],
    "bounds": ["cable", "vary", "model", "columns"],
    "fit": ["cable", "data", "model", "layer"],
    "impedance": ["cable", "model", "worst_case"],
    "link": ["cable", "model", "worst_case"],
    "transient": ["cable", "model", "worst_case"],
    "field": ["cable", "model", "worst_case", "section"],
    "cost": ["cable", "model", "worst_case"],
    "from_dict": ["data", "overrides"],
    "history": ["cable", "model", "worst_case", "case"],
    "field_profile": ["cable", "model", "worst_case", "section", "case"],
    "verdicts": ["cable", "model"],
    "report": ["cables", "path", "model", "worst_case"],
}


def test_the_public_names():
    assert set(armourcalc.__all__) == {*PARAMETERS, "Cable", "CableError", "CableWarning"}
    for name, parameters in PARAMETERS.items():
        signature = inspect.signature(getattr(armourcalc, name))
        assert list(signature.parameters)[: len(parameters)] == parameters


def test_a_sweep_takes_arrays_and_gives_the_commands_numbers():
    found = armourcalc.sweep(armourcalc.load(PAPER), {"armour.wire_count": np.arange(25, 136)})
    expected = [record["lambda2"] for record in records("sweep", PAPER, "--wires", "25:135")]
    assert found["lambda2"] == close(expected, 1e-8)


def test_errors_carry_every_fault():
    with pytest.raises(armourcalc.CableError) as caught:
        armourcalc.load(PAPER, {"armour.wire_count": 500, "operation.frequency_hz": -1})
    assert {fault.key for fault in caught.value.faults} == {
        "armour.wire_count",
        "operation.frequency_hz",
    }


def test_warnings_point_at_the_caller():
    with pytest.warns(armourcalc.CableWarning, match="fewer than 20") as caught:
        armourcalc.loss(armourcalc.load(PAPER, {"armour.wire_count": 10}))
    assert caught[0].filename == __file__


@pytest.mark.slow
@pytest.mark.parametrize("name", armourcalc.__all__)
def test_each_public_name_has_an_example_that_runs(name, monkeypatch):
    monkeypatch.chdir(ROOT)
    text = inspect.getdoc(getattr(armourcalc, name))
    example = doctest.DocTestParser().get_doctest(text, {"armourcalc": armourcalc}, name, None, 0)
    failed, attempted = doctest.DocTestRunner(verbose=False).run(example)
    assert (failed, attempted > 0) == (0, True)


def test_arguments_as_programs_give_them():
    curve = {"flux_density_t": np.array([0, 2]), "real": np.full(2, 600), "loss": np.full(2, 350.0)}
    cable = armourcalc.load(PAPER, {f"armour.permeability_curve.{k}": v for k, v in curve.items()})
    expected = armourcalc.lambda2(armourcalc.load(PAPER))["lambda2"]
    for axis in (135, np.int64(135), np.array(135), [135.0], iter([135])):
        found = armourcalc.sweep(cable, {"armour.wire_count": axis}, columns="lambda2")
        assert (list(found), found["lambda2"]) == (
            ["armour.wire_count", "lambda2"],
            close([expected], 1e-12),
        )


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda cable: armourcalc.sweep(cable, {"armour.wire_count": [50]}, jobs=-1), "jobs = -1"),
        (lambda cable: armourcalc.permeability(cable, multipoles=2.5), "multipoles = 2.5"),
        (lambda cable: armourcalc.sweep(cable, {"armour.wire_count": None}), "not a number"),
        (lambda cable: armourcalc.sweep(cable, {}), "nothing to sweep"),
        (
            lambda cable: armourcalc.sweep(cable, {"armour.wire_count": "130:150"}),
            "skip_invalid=True",
        ),
        (lambda cable: armourcalc.loss(cable, model="iec"), 'model="iec"'),
        (lambda cable: armourcalc.loss(cable, model="all"), "name one model"),
        (lambda cable: armourcalc.load(PAPER, {"armour.wires": 3}), "overrides: armour.wires"),
        (lambda cable: armourcalc.bounds(cable), "give vary"),
        (
            lambda cable: armourcalc.sweep(cable, {"armour.wire_count": 9}, within_limits=True),
            "limits",
        ),
    ],
)
def test_a_bad_argument_is_a_cable_error_that_names_no_flag(call, cause):
    with pytest.raises(armourcalc.CableError) as caught:
        call(armourcalc.load(PAPER))
    assert (cause in str(caught.value), "--" in str(caught.value)) == (True, False)


@pytest.mark.parametrize("name", ["rating", "loss", "describe", "bounds", "permeability"])
def test_a_path_in_place_of_a_cable_is_told_to_be_loaded(name):
    with pytest.raises(armourcalc.CableError, match=r"armourcalc\.load\(path\)"):
        getattr(armourcalc, name)("a.toml")
