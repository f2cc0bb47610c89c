"""Results at the file's current and at the rating never stand in for each other."""

import pytest

import armourcalc
from tests.support import (
    EXPORT,
    close,
    quiet_loss,
    quiet_rating,
    records,
    run,
    sets,
    varied,
)

AREA, HOT, SURFACE = "conductor.area_mm2", "conductor_temperature_c", "surface_temperature_c"
SIZES = ("sweep", EXPORT, *varied(f"{AREA}=800,1000,1200"))


def loaded(**changes):
    keys = {key.replace("__", "."): value for key, value in changes.items()}
    return quiet_loss(armourcalc.load(EXPORT, keys))


def test_ranking_takes_temperatures_at_the_files_current_whatever_is_shown():
    (found,) = records(*SIZES, "--lowest", HOT, "--columns", "rating_a")
    assert found[AREA] == 1200


def test_what_is_ranked_never_changes_what_is_shown():
    (found,) = records(*SIZES, "--highest", "rating_a", "--columns", HOT)
    assert found[HOT] == close(loaded(conductor__area_mm2=1200)[HOT], 1e-8)


def test_a_limit_on_the_surface_holds_at_the_files_current():
    surface = loaded(operation__current_a=300)[SURFACE]
    for limit, code in ((surface + 0.01, 0), (surface - 0.01, 1)):
        changes = sets("operation.current_a=300", f"limits.{SURFACE}={limit}")
        assert run("check", EXPORT, *changes).exit_code == code


@pytest.mark.slow
def test_each_current_has_its_own_surface():
    sweep = ("sweep", EXPORT, *varied("operation.current_a=300,600"), "--columns")
    found = records(*sweep, f"{SURFACE},armour_temperature_c")
    for row in found:
        own = loaded(operation__current_a=row["operation.current_a"])
        for name in (SURFACE, "armour_temperature_c"):
            assert row[name] == close(own[name], 1e-8)
    rated = quiet_rating(armourcalc.load(EXPORT))[SURFACE]
    beside = records(*sweep, f"rating_a,{SURFACE},rated_{SURFACE}")
    assert [row[SURFACE] for row in beside] == [row[SURFACE] for row in found]
    assert [row[f"rated_{SURFACE}"] for row in beside] == close([rated] * 2, 1e-8)
