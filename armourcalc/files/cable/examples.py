"""The cable files that ship with the package."""

import tomllib
from pathlib import Path

from armourcalc.problems import input_error, suggestion

_PACKAGE = Path(__file__).parents[2]


def example_files() -> dict[str, Path]:
    """The examples by the name that `example` takes, in alphabetical order."""
    # A wheel holds them inside the package, and a checkout beside it.
    folder = _PACKAGE / "cables" if (_PACKAGE / "cables").is_dir() else _PACKAGE.parent / "cables"
    paths = [*folder.glob("*.toml"), *folder.glob("tender/offer-*.toml")]
    return {path.stem: path for path in sorted(paths, key=lambda path: path.stem)}


def example_path(name: str) -> Path:
    """The file of an example. An unknown name is an error with a hint."""
    files, stem = example_files(), name.lower().removesuffix(".toml")
    if stem not in files:
        fix = suggestion(stem, files, "examples")
        raise input_error(name, f"no such example. {fix} `armourcalc example` lists them.")
    return files[stem]


def included_example(path: Path) -> Path | None:
    """The file that an example includes, if it includes one."""
    name = tomllib.loads(path.read_text(encoding="utf-8")).get("include")
    return path.with_name(name) if name else None


def example_titles() -> dict[str, str]:
    """Each example's cable name, by the name that `example` takes."""
    texts = {stem: path.read_text(encoding="utf-8") for stem, path in example_files().items()}
    return {stem: tomllib.loads(text).get("name", "") for stem, text in texts.items()}
