"""From a path to text, however the file was saved."""

import os
import re
import sys
from pathlib import Path

from charset_normalizer import from_bytes

from armourcalc.problems import input_error
from armourcalc.system import patiently

STDIN = "-"
LARGEST_CABLE_FILE = 2**20

# What editors and spreadsheets write. Among all encodings, "Süd" would be taken for "S³d". Keys
# and numbers are ASCII, so Latin-1 reads any other code page too, with only its names misspelt.
_ENCODINGS = ["utf_8", "utf_16", "utf_16_le", "utf_16_be", "utf_32", "cp1252", "latin_1"]
_PLAIN_SPACES = {
    **dict.fromkeys(map(ord, "\xa0\u2007\u2009\u202f\u3000\f\v"), " "),
    **dict.fromkeys(map(ord, "\u200b\u2060\ufeff\x1a"), ""),
}
RARE_LINE_ENDS = re.compile("[\x85\u2028\u2029]")


def read_text(source: str, limit: int = LARGEST_CABLE_FILE, kind: str = "TOML") -> str:
    """Read a file as text with one kind of line end. `kind` is the format that it should have."""
    try:
        if source == STDIN:
            data = sys.stdin.buffer.read(limit + 1) if sys.stdin else b""
        elif Path(source).is_dir():
            raise input_error(source, f"this is a folder, not a file. Name a {kind} file in it.")
        else:
            with patiently(lambda: open(source, "rb")) as file:
                data = file.read(limit + 1)
    except FileNotFoundError:
        raise input_error(source, "there is no such file. Check the path.") from None
    except OSError as error:
        raise input_error(source, f"cannot be read: {error.strerror}.") from None
    if len(data) > limit:
        message = f"too large: the limit is {limit >> 20} MiB. Is it the right file?"
        raise input_error(source, message)
    match = from_bytes(data, cp_isolation=_ENCODINGS, threshold=float("inf")).best()
    if match is None or "\0" in (text := str(match)):
        raise input_error(source, f"this is not a text file. Save it as plain {kind} in UTF-8.")
    return with_plain_line_ends(text)


def path_in(folder: str, typed: str) -> str:
    """The path that a cable file names, from its folder. A backslash separates on any system."""
    return os.path.join(folder, os.path.expanduser(typed.replace("\\", "/")))


def with_plain_line_ends(text: str) -> str:
    """Unicode's own separators end lines only in a text that has no others."""
    text = text.lstrip("\ufeff").replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return text if "\n" in text.strip() else RARE_LINE_ENDS.sub("\n", text)


def with_plain_spaces(text: str) -> str:
    """One kind of space, and no invisible marks."""
    return text.translate(_PLAIN_SPACES)
