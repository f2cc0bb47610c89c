"""A cable file means the same to every Python that we support, and to an editor's schema."""

import tomllib

import jsonschema
import pytest

import armourcalc
from armourcalc.files.cable.json_schema import json_schema
from armourcalc.files.text import syntax
from tests.projects.generator import project
from tests.support import CABLES, EXPORT

VALIDATOR = jsonschema.Draft202012Validator(json_schema())


@pytest.mark.parametrize("path", sorted(CABLES.rglob("*.toml")), ids=lambda path: path.stem)
def test_the_schema_accepts_every_bundled_file(path):
    VALIDATOR.validate(tomllib.loads(path.read_text(encoding="utf-8")))


def test_the_schema_accepts_every_generated_project():
    limits = {"rating_a": {"min": 1}, "armour.wire_count": {"max": 200}, "lambda2": "off"}
    for seed in range(100):
        VALIDATOR.validate(project(seed) | {"limits": limits})


def test_the_schema_accepts_other_ways_to_write_a_valid_file():
    tables = tomllib.loads(EXPORT.read_text(encoding="utf-8"))
    tables["conductor"]["area_mm2"], tables["armour"] = "3x500", {"1": tables["armour"]}
    assert armourcalc.from_dict(tables).values["conductor.area_mm2"] == 500
    VALIDATOR.validate(tables)
    VALIDATOR.validate({"include": "project.toml", "operation": {"power_mw": 300}})
    del tables["armour"]["1"]["lay_direction"]
    assert not VALIDATOR.is_valid(tables)


@pytest.mark.parametrize(
    "path",
    [r"data\export.csv", r"data\x41.csv", r"C:\Users\new farm.csv", r"\\host\share\farm.csv"],
)
def test_a_path_with_backslashes_is_read_as_it_is_typed(path):
    assert syntax.parse_toml(f'[load]\nfile = "{path}"\n', "a") == ({"load": {"file": path}}, [])
