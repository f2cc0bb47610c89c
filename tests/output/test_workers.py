"""Every use of worker processes, both forked and spawned."""

import os
import pickle

import pytest

from armourcalc.models import MODELS
from armourcalc.output.report import write
from armourcalc.studies.sweep.parallel import CAN_FORK
from tests.support import CABLES, PAPER, as_on_windows, refused, run, sets, varied

ARRAY = CABLES / "array-66kv.toml"
UNKNOWN = sets("armour.relative_permeability=unknown")
REPORT = ("report", ARRAY, ARRAY, *UNKNOWN, "--worst-case", "--studies", "rating")
needs_two_cores = pytest.mark.skipif(os.cpu_count() < 2, reason="one core starts no workers")


@pytest.mark.parametrize("model", MODELS.values(), ids=MODELS)
def test_a_model_is_itself_after_pickling(model):
    assert pickle.loads(pickle.dumps(model)) is model


@pytest.mark.slow
def test_a_spawned_report_has_the_same_bytes_and_warnings(tmp_path, monkeypatch):
    alone = run(*REPORT, "-o", tmp_path / "alone.html", "--jobs", 1)
    monkeypatch.setenv("MPLBACKEND", "module://matplotlib_inline.backend_inline")
    with as_on_windows():
        spawned = run(*REPORT, "-o", tmp_path / "spawned.html")
    assert (spawned.exit_code, spawned.output) == (0, alone.output)
    page = (tmp_path / "spawned.html").read_bytes()
    assert page == (tmp_path / "alone.html").read_bytes()
    assert b"Rating by IEC 60287" in page


@pytest.mark.slow
def test_a_spawned_sweep_has_the_same_rows():
    arguments = ("sweep", PAPER, *varied("armour.wire_count=55,95,135"), "--model", "wires,refined")
    forked = run(*arguments).stdout
    with as_on_windows():
        assert run(*arguments).stdout == forked != ""


@needs_two_cores
@pytest.mark.skipif(not CAN_FORK, reason="a spawned worker does not have the patch")
def test_a_killed_worker_gives_advice_that_a_report_can_follow(tmp_path, monkeypatch):
    monkeypatch.setattr(write, "_chapter", lambda *_: os._exit(9))
    message = refused(*REPORT, "-o", tmp_path / "r.html")
    assert message.startswith("error: a worker was killed")
    assert "--jobs" in message
    assert "--jobs" in run("report", "--help").stdout
    assert not list(tmp_path.iterdir())
