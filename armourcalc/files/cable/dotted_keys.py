"""Keys in their dotted form, as --set and a case give them."""

from collections.abc import Iterator

from armourcalc.cable.schema import LIMITS, OFF


def split_key(key: str) -> tuple[str, str]:
    """A dotted key's table and its own name. A limit's name may have dots in it."""
    table, _, name = key.partition(".") if key.startswith(f"{LIMITS}.") else key.rpartition(".")
    return table, name


def flattened(key: str, raw: object) -> Iterator[tuple[str, object]]:
    """The dotted keys and values in a parsed table, or in a list of tables."""
    if isinstance(raw, list) and raw and all(isinstance(item, dict) for item in raw):
        raw = {str(number): item for number, item in enumerate(raw, 1)}
    if isinstance(raw, dict) and raw:
        for name, inner in raw.items():
            yield from flattened(f"{key}.{name}", inner)
    else:
        yield key, raw


def is_lifted(key: str, raw: object) -> bool:
    """Whether this is a limit that is switched off."""
    return key.startswith(f"{LIMITS}.") and isinstance(raw, str) and raw.strip().lower() == OFF
