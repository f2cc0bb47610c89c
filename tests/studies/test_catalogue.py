"""Every study is complete, and what a person reads of it is what a program gets."""

import re
from dataclasses import replace

import pytest

import armourcalc
from armourcalc.cable.resolve import resolve
from armourcalc.catalogue import COMMANDS, STUDIES
from armourcalc.catalogue.study import Group, Scope, Worse
from armourcalc.cli.app import app
from armourcalc.columns import column
from armourcalc.models import DEFAULT
from armourcalc.output.present import presentation_of
from armourcalc.studies.engine.places import occurrences
from armourcalc.studies.engine.solve import computation_of, solve
from tests.support import EXPORT, FARM, OFFERS, close, records, run


@pytest.mark.parametrize("study", STUDIES.values(), ids=lambda study: study.name)
def test_each_column_has_a_group_a_label_and_a_worse_side(study):
    assert callable(computation_of(study).finding)
    for one in (*study.columns, *study.section_columns):
        assert one.label.strip()
        assert isinstance(one.group, Group)
        assert isinstance(one.worse, Worse)


@pytest.mark.parametrize("study", COMMANDS, ids=lambda study: study.name)
def test_a_command_has_all_its_parts(study):
    assert study.title
    assert all(column(name) for name in presentation_of(study).answers)
    assert study.name in {one.callback.__name__ for one in app.registered_commands}
    assert study.name in armourcalc.__all__


def numbers_in(text):
    return [float(n.replace(",", "")) for n in re.findall(r"-?\d[\d,]*\.?\d*(?:e[-+]\d+)?", text)]


@pytest.mark.parametrize("study", COMMANDS, ids=lambda study: study.name)
def test_every_number_of_a_table_is_that_of_the_json(study, monkeypatch):
    monkeypatch.setenv("COLUMNS", "200")
    (record,), text = records(study.name, OFFERS[1]), run(study.name, OFFERS[1]).stdout
    for name, value in record.items():
        if name in ("file", "cable", "model", "layer"):
            continue
        about = column(name)
        assert about, f"{name} is not in the catalogue"
        if about.is_number and about.group is not Group.SENTENCE and "installation" not in name:
            row = re.search(
                rf"(?m)^ *{re.escape(about.label)}  +{re.escape(about.unit)} *(\S+)", text
            )
            assert numbers_in(row[1]) == [close(value, 1e-2)], name


def test_the_headline_of_an_impedance_has_r_before_x():
    (z,), headline = records("impedance", EXPORT), run("impedance", EXPORT).stdout.split("\n\n")[1]
    parts = [
        f"{sequence}{part}" for sequence in ("", "zero_") for part in ("resistance", "reactance")
    ]
    assert numbers_in(headline) == close([z[f"{part}_ohm_per_km"] for part in parts], 1e-3)


@pytest.mark.parametrize(
    ("command", "name"),
    [("rating", "rating_a"), ("link", "rating_mw"), ("transient", "highest_temperature_c")],
)
def test_the_table_of_the_route_has_each_sections_own_result(command, name, monkeypatch):
    monkeypatch.setenv("COLUMNS", "200")
    (record,), route = (
        records(command, FARM),
        run(command, FARM).stdout.split("Along the route:")[1],
    )
    rows = route.strip().split("\n\n")[0].rpartition("─")[2].strip().splitlines()
    values = armourcalc.load(FARM).values
    assert len(rows) > 1
    for number, row in enumerate(rows, 1):
        assert row.startswith(values[f"installation.{number}.name"])
        assert close(record[f"installation_{number}_{name}"], 4e-3) in numbers_in(row)


def test_a_command_must_declare_its_worst_case():
    with pytest.raises(ValueError, match="worst case"):
        replace(COMMANDS[0], worst_by="")


def test_every_result_of_a_place_is_given_in_each_section():
    cable = armourcalc.load(OFFERS[2], {"overload.power_mw": 400, "overload.hours": 10})
    results = solve(resolve(cable), DEFAULT, [*STUDIES.values()])
    for name in results.columns():
        if (about := column(name)).is_number and about.scope is Scope.PLACE:
            assert {place.section.item() for place in occurrences(results, name)} - {""}, name
