"""The cable files that ship with the package."""

import tomllib
from pathlib import Path

from armourcalc.problems import input_error, suggestion

_PACKAGE = Path(__file__).parent.parent


def example_files() -> dict[str, Path]:
    """By the name that `example` takes, in alphabetical order."""
    # A wheel holds them inside the package, and a checkout beside it.
    folder = _PACKAGE / "cables" if (_PACKAGE / "cables").is_dir() else _PACKAGE.parent / "cables"
    return {path.stem: path for path in sorted(folder.glob("*.toml"), key=lambda path: path.stem)}


def example_text(name: str) -> str:
    """The whole file, with its comments. An unknown name is an error with a hint."""
    files, stem = example_files(), name.lower().removesuffix(".toml")
    if stem not in files:
        fix = suggestion(stem, files, "examples")
        raise input_error(name, f"no such example. {fix} `armourcalc example` lists them.")
    return files[stem].read_text(encoding="utf-8")


def example_titles() -> dict[str, str]:
    """Each example's cable name, by the name that `example` takes."""
    return {stem: tomllib.loads(example_text(stem)).get("name", "") for stem in example_files()}
