"""The cable file's JSON Schema."""

import json
import re
import tomllib

import jsonschema
import pytest

import armourcalc
from armourcalc.cable.schema import TABLES
from armourcalc.columns import COLUMNS
from armourcalc.files.cable.json_schema import json_schema
from tests.projects.generator import project
from tests.support import CABLES, EXPORT, PAPER, ROOT, run

VALIDATOR = jsonschema.Draft202012Validator(json_schema())


@pytest.fixture(scope="module")
def validator():
    schema = json.loads(run("schema").stdout)
    jsonschema.Draft202012Validator.check_schema(schema)
    return jsonschema.Draft202012Validator(schema)


def test_the_schema_accepts_the_bundled_cables(validator):
    files = sorted(CABLES.glob("*.toml"))
    assert files
    assert [f.name for f in files if not validator.is_valid(tomllib.loads(f.read_text()))] == []


@pytest.mark.parametrize(
    ("clean", "typed"),
    [("wire_count", "wires"), ("231.2", "0.2312"), ('"left"', '"up"'), ("135 ", "135.5 ")],
)
def test_the_schema_rejects_slips(validator, clean, typed):
    assert not validator.is_valid(tomllib.loads(PAPER.read_text().replace(clean, typed)))


def test_the_docs_name_every_key_and_column():
    def named(page):
        return set(re.findall(r"`(\w+)`", (ROOT / "docs" / page).read_text(encoding="utf-8")))

    keys = named("reference/cable-file.md") | named("projects.md") | named("report.md")
    assert {key for table in TABLES.values() for key in table.keys} - keys == set()
    stems = {re.sub(r"^(mu_\w+)_(real|imag)$", r"\1", name) for name in COLUMNS}
    assert stems - named("reference/commands.md") == set()


@pytest.mark.parametrize("path", [PAPER, CABLES / "double-armoured.toml"])
def test_an_editor_is_told_the_misspelt_key(validator, path):
    text = path.read_text().replace("conductivity_s_per_m = 4", "temperatur_c = 4", 2)
    text = text.replace("wire_count", "wire_cuont", 1)
    errors = list(validator.iter_errors(tomllib.loads(text)))
    assert any("wire_cuont" in error.message for error in errors)
    assert {error.validator for error in errors} <= {"additionalProperties", "required"}


def test_the_schema_takes_unknowns_and_both_sides_of_a_limit(validator):
    text = PAPER.read_text().replace('"left"', '"unknown"').replace("= 2.4", '= "unknown"')
    text = text.replace('"600-350j"', '"unknown"') + "[limits]\nlambda2 = { min = 0, max = 1 }"
    assert validator.is_valid(tomllib.loads(text))
    assert not validator.is_valid(tomllib.loads(text.replace("min", "least")))


def test_every_table_says_whether_it_allows_other_keys(validator):
    """An editor in strict mode forbids them unless the schema says that it does."""
    text = json.dumps(validator.schema)
    tables = []
    json.loads(text, object_hook=lambda part: tables.append(part) or part)
    silent = [t for t in tables if {"properties", "required"} & set(t)]
    assert silent
    assert [t for t in silent if "additionalProperties" not in t] == []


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
