"""The cable files that ship with the package."""

import tomllib
from pathlib import Path

from armourcalc.problems import input_error, suggestion

_PACKAGE = Path(__file__).parent.parent


def example_files() -> dict[str, Path]:
    # A wheel holds them inside the package, and a checkout beside it.
    folder = _PACKAGE / "cables" if (_PACKAGE / "cables").is_dir() else _PACKAGE.parent / "cables"
    return {path.stem: path for path in sorted(folder.glob("*.toml"), key=lambda path: path.stem)}


def example_text(name: str) -> str:
    files, stem = example_files(), name.lower().removesuffix(".toml")
    if stem not in files:
        mend = suggestion(stem, files, "examples")
        raise input_error(name, f"no such example. {mend} `armourcalc example` lists them.")
    return files[stem].read_text(encoding="utf-8")


def example_titles() -> dict[str, str]:
    return {stem: tomllib.loads(example_text(stem)).get("name", "") for stem in example_files()}
