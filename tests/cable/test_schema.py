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

    assert {key for table in TABLES.values() for key in table.keys} <= named("cable-file.md")
    stems = {re.sub(r"^(mu_\w+)_(real|imag)$", r"\1", name) for name in COLUMNS}
    assert stems <= named("commands.md")
