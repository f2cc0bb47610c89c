"""The cable file's JSON Schema."""

import json
import re
import tomllib

import jsonschema
import pytest

from armourcalc.cable.schema import TABLES
from armourcalc.columns import COLUMNS
from tests.support import CABLES, PAPER, ROOT, run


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
