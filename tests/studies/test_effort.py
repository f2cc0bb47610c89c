"""How much work a command does, as exact counts. Times are in `tests/benchmarks`."""

import re
import subprocess
import sys
from collections import Counter

import pytest
from threadpoolctl import threadpool_info, threadpool_limits

import armourcalc
from armourcalc.numerics import search
from armourcalc.physics.heat import foreign, steady
from armourcalc.physics.heat.transient.course import SectionInTime
from armourcalc.studies.unknowns import space
from tests.benchmarks.inputs import catalogue, surveyed, tender
from tests.output.pages import without_pictures
from tests.support import COMMAND, EXPORT, OFFERS, run, sets, varied

UNKNOWN = sets("armour.relative_permeability=unknown", "armour.lay_length_m=unknown")


@pytest.fixture
def counted(monkeypatch):
    """A function that runs a command, and gives how often it did each kind of work."""
    counts = Counter()

    def count(owner, name, kind):
        work = getattr(owner, name)
        monkeypatch.setattr(owner, name, lambda *a, **k: counts.update([kind]) or work(*a, **k))

    count(space, "search", "searches")
    count(search, "_full_walk", "full searches")
    count(steady, "at_operating_point", "solves")
    count(SectionInTime, "course", "series")
    count(foreign, "_round_the_cable", "crossings")

    def counts_of(*arguments):
        counts.clear()
        with without_pictures():
            assert run(*arguments).exit_code < 2
        return counts.copy()

    return counts_of


def test_a_rating_solves_all_sections_at_once_by_us_and_at_once_by_iec(counted):
    assert counted("rating", EXPORT, "--format", "csv") == {"solves": 2}


@pytest.mark.slow
def test_a_rating_imports_no_library_or_command_that_it_does_not_use():
    command = [sys.executable, "-X", "importtime", *COMMAND[1:], "rating", EXPORT]
    imported = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    assert set(re.findall(r" scipy\.([a-z]+)$", imported, re.MULTILINE)) <= {"version"}
    assert "armourcalc.studies.run" in imported
    ours = ("armourcalc.studies.sweep", "armourcalc.files.data.series")
    for unused in ("matplotlib", "jinja2", "skfem", "multiprocessing", *ours):
        assert f" {unused}" not in imported


def test_the_worst_cost_runs_the_series_for_a_few_designs_only(counted):
    counts = counted("cost", OFFERS[0], *UNKNOWN, "--worst-case", "--format", "csv")
    assert counts["searches"] == 1
    assert counts["series"] <= 5 * 5  # designs times sections


def test_a_crossing_is_computed_once_for_each_ground_and_not_for_each_steel(counted):
    changes = sets("armour.relative_permeability=unknown", "heat_source.depth_m=2.3456")
    counts = counted("rating", OFFERS[0], *changes, "--worst-case", "--format", "csv")
    assert counts["crossings"] == 2  # the cable is near an interface, which takes two grounds


def test_limits_share_the_search_of_their_study(counted, tmp_path):
    def searches(*limits):
        arguments = (EXPORT, *UNKNOWN[:2], "--worst-case", "--studies", "rating", *sets(*limits))
        return counted("report", *arguments, "-o", tmp_path / "r.html")["searches"]

    assert searches("limits.rating_a.min=1", "limits.t2_k_m_per_w=9") == searches()


def test_the_work_grows_no_faster_than_the_sections(counted, tmp_path):
    few, many = (counted("check", surveyed(tmp_path / f"{n}.toml", n)) for n in (5, 20))
    assert many["solves"] == few["solves"]
    assert many["series"] <= 4 * few["series"]


def test_a_route_may_have_100_sections(tmp_path):
    table = run("rating", surveyed(tmp_path / "100.toml", 100), "--model", "iec").stdout
    assert table.count("\nKP ") == 100


@pytest.mark.slow
def test_a_report_searches_in_full_only_for_its_limits(counted, tmp_path):
    offer = tender(tmp_path / "tender", minutes=1440)[2]
    check = counted("check", offer)
    report = counted("report", offer, "--worst-case", "-o", tmp_path / "r.html")
    assert check["searches"] == check["full searches"] == report["full searches"] == 1
    assert check["series"] <= 4 * 7  # designs times sections
    assert report["searches"] <= 5


@pytest.mark.slow
def test_a_catalogue_searches_little_more_than_its_winners_and_each_once(counted):
    assert counted(*catalogue("24,60"), "--jobs", 1)["searches"] <= 3  # of 14 designs, in 2 groups


def test_the_winners_of_many_groups_are_solved_together(counted):
    def solves(ambients):
        axes = varied(f"installation.1.ambient_c={ambients}", "armour.cover_percent=80,90")
        choice = ("--highest", "rating_a", "--for-each", "installation.1.ambient_c")
        return counted("sweep", EXPORT, *axes, *choice, "--jobs", 1)["solves"]

    assert solves("1:14:0.1") == solves("1,2")


def test_the_python_functions_give_blas_one_thread_and_then_restore_it(monkeypatch):
    def threads():
        return {each["num_threads"] for each in threadpool_info() if each["user_api"] == "blas"}

    seen, solve = [], steady.at_operating_point
    monkeypatch.setattr(
        steady, "at_operating_point", lambda *a: seen.append(threads()) or solve(*a)
    )
    with threadpool_limits(2):
        before = threads()
        armourcalc.rating(armourcalc.load(EXPORT))
        assert (seen[0] | {1}, threads()) == ({1}, before)
