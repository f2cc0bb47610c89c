import inspect

import numpy as np
import pytest

import armourcalc
from tests.support import PAPER, close, records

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
