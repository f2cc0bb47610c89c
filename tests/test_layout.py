"""The shape of the code, as docs/development.md describes it."""

import ast
import re

import pytest

from armourcalc.cable.schema import TABLES
from armourcalc.models import MODELS
from tests.support import ROOT

PACKAGE = ROOT / "armourcalc"
LAYERS = ["physics", "cable", "studies", "output", "cli"]
TREES = {
    path.relative_to(PACKAGE).as_posix(): ast.parse(path.read_text(encoding="utf-8"))
    for path in PACKAGE.rglob("*.py")
}


def literals(tree):
    constants = (node.value for node in ast.walk(tree) if isinstance(node, ast.Constant))
    return {value for value in constants if isinstance(value, str)}


def test_imports_run_downwards():
    for name, tree in TREES.items():
        if (layer := name.partition("/")[0]) in LAYERS:
            modules = (n.module for n in ast.walk(tree) if isinstance(n, ast.ImportFrom))
            above = tuple(f"armourcalc.{other}" for other in LAYERS[LAYERS.index(layer) + 1 :])
            assert not [module for module in modules if module.startswith(above)], name


def test_only_the_cable_package_spells_a_key():
    keys = "|".join(
        f"{kind}\\.{key}" for kind, table in TABLES.items() if kind for key in table.keys
    )
    for name, tree in TREES.items():
        if not name.startswith("cable/"):
            assert not [text for text in literals(tree) if re.fullmatch(keys, text)], name


def test_a_lay_angle_is_known_to_one_module():
    knowing = [name for name, tree in TREES.items() if "lay_angle_deg" in literals(tree)]
    assert [name for name in knowing if name.startswith("cable/")] == ["cable/tables/lay.py"]


def test_only_the_records_and_the_apis_defaults_name_a_model():
    naming = {name for name, tree in TREES.items() if literals(tree) & MODELS.keys()}
    # "iec" is also a method for T2, and "wires" an option of `sweep`.
    assert naming == {"models.py", "api.py", "cable/tables/thermal.py", "cli/sweep.py"}


@pytest.mark.parametrize("name", [name for name in TREES if name.startswith("physics/")])
def test_the_physics_says_what_it_computes(name):
    def undocumented(body):
        for node in body:
            if isinstance(node, ast.FunctionDef | ast.ClassDef) and not node.name.startswith("_"):
                yield from [node.name] * (not ast.get_docstring(node))
                yield from undocumented(node.body) if isinstance(node, ast.ClassDef) else ()

    assert list(undocumented(TREES[name].body)) == []
