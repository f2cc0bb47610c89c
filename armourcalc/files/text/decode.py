"""From a path to text, however the file was saved."""

import codecs
import os
import re
import sys
import tomllib
from contextlib import suppress
from pathlib import Path

from armourcalc.problems import input_error
from armourcalc.system import patiently

STDIN = "-"
LARGEST_CABLE_FILE = 2**20

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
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
    try:
        text = _decode(data)
    except UnicodeDecodeError as error:
        message = f"damaged {error.encoding} text. Save it again as UTF-8."
        raise input_error(source, message) from None
    if "\0" in text:
        raise input_error(source, f"this is not a text file. Save it as plain {kind} in UTF-8.")
    return with_plain_line_ends(text)


def path_in(folder: str, typed: str) -> str:
    """The path that a cable file names, from its folder. A backslash separates on any system."""
    as_typed = os.path.join(folder, os.path.expanduser(typed))
    # A name on Linux may really have a backslash in it, and earlier releases found it.
    if "\\" not in typed or os.path.exists(as_typed):
        return as_typed
    return os.path.join(folder, os.path.expanduser(typed.replace("\\", "/")))


def with_plain_line_ends(text: str) -> str:
    """Unicode's own separators end lines only in a text that has no others."""
    text = text.lstrip("\ufeff").replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return text if "\n" in text.strip() else RARE_LINE_ENDS.sub("\n", text)


def with_plain_spaces(text: str) -> str:
    """One kind of space, and no invisible marks."""
    return text.translate(_PLAIN_SPACES)


def _decode(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return data.decode(encoding)
    # Without a mark, UTF-16 shows itself by the zero byte in every ASCII character.
    start = data[:LARGEST_CABLE_FILE]
    for encoding, high_bytes in (("utf-16-le", start[1::2]), ("utf-16-be", start[::2])):
        if high_bytes.count(0) > len(start) / 4:
            return data.decode(encoding)
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError:
        return _from_code_page(data.removeprefix(codecs.BOM_UTF8))


def _from_code_page(data: bytes) -> str:
    """Keys and numbers are ASCII, so a wrong guess can only misspell names and comments."""
    # In the East Asian pages a character's second byte can look like a backslash. That matters
    # only in double quotes, where it would be an escape that the parser refuses.
    for quoted in re.findall(rb'(?m)^[^#"\n]*+("[^\n]*[\x81-\xfe]\\[^\n]*)', data)[:20]:
        try:
            tomllib.loads("text = " + quoted.decode("cp1252", errors="replace").strip())
        except ValueError:
            for encoding in ("cp932", "cp936", "cp950"):
                with suppress(UnicodeDecodeError):
                    return data.decode(encoding)
    return data.decode("cp1252", errors="replace")
