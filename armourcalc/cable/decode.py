"""From a path to clean text, however the file was saved."""

import codecs
import re
import sys
from contextlib import suppress
from pathlib import Path

from armourcalc.faults import refusal

STDIN = "-"
LARGEST_CABLE_FILE = 2**20

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CLEANED = {
    **dict.fromkeys(map(ord, "\xa0\u2007\u2009\u202f\u3000\f\v"), " "),
    **dict.fromkeys(map(ord, "\u200b\u2060\ufeff\x1a"), ""),
    **dict.fromkeys(map(ord, "\r\x85\u2028\u2029"), "\n"),
}


def read_text(source: str, limit: int = LARGEST_CABLE_FILE) -> str:
    try:
        if source == STDIN:
            data = sys.stdin.buffer.read(limit + 1)
        elif Path(source).is_dir():
            raise refusal(source, "this is a folder, not a file. Name a .toml file in it.")
        else:
            with open(source, "rb") as file:
                data = file.read(limit + 1)
    except FileNotFoundError:
        raise refusal(source, "there is no such file. Check the path.") from None
    except OSError as error:
        raise refusal(source, f"cannot be read: {error.strerror}.") from None
    if len(data) > limit:
        raise refusal(source, f"too large: the limit is {limit >> 20} MiB. Is it the right file?")
    try:
        text = _decoded(data)
    except UnicodeDecodeError as error:
        raise refusal(source, f"damaged {error.encoding} text. Save it again as UTF-8.") from None
    if "\0" in text:
        raise refusal(source, "this is not a text file. Save the cable as plain TOML in UTF-8.")
    return cleaned(text)


def cleaned(text: str) -> str:
    """One kind of line end and of space, and no invisible marks."""
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").translate(_CLEANED)


def _decoded(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return data.decode(encoding)
    # Without a mark, UTF-16 shows itself by the zero byte in every ASCII character.
    for encoding, high_bytes in (("utf-16-le", data[1::2]), ("utf-16-be", data[::2])):
        if high_bytes.count(0) > len(data) / 4:
            return data.decode(encoding)
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError:
        return _from_code_page(data.removeprefix(codecs.BOM_UTF8))


def _from_code_page(data: bytes) -> str:
    """Keys and numbers are ASCII, so a wrong guess can only misspell names and comments."""
    # In the East Asian pages a character's second byte can look like a backslash.
    if re.search(rb"[\x81-\xfe]\\", data):
        for encoding in ("cp932", "cp936", "cp950"):
            with suppress(UnicodeDecodeError):
                return data.decode(encoding)
    return data.decode("cp1252", errors="replace")
