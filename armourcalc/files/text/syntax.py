"""TOML parsing that names the cause of each syntax error, and reads on past it."""

import re
import tomllib
from contextlib import suppress
from typing import Any, NamedTuple

from armourcalc.cable.typed_numbers import float_of
from armourcalc.codes import Code
from armourcalc.files.text.decode import RARE_LINE_ENDS, with_plain_spaces
from armourcalc.problems import CableError, Problem, input_error
from armourcalc.text import shortened

_LONGEST_KEY = 100  # in dotted parts
_TOO_DEEP = "nested far more deeply than a cable file is. Is it the right file?"
_MOST_RETRIES = 20
_RETRIED_CHARACTERS = 2**18
# A string that is never closed runs to the end, so that no text is searched twice.
_STRINGS_AND_COMMENTS = re.compile(
    r""""{3}(?s:[^"\\]|\\.|"(?!""))*+(?:"{3,5})?|'{3}(?:[^']|'(?!''))*+(?:'{3,5})?"""
    r"""|"(?:[^"\\\n]|\\.)*+"?|'[^'\n]*+'|#.*"""
)
_TEXT_OR_LINE_END = re.compile(f"{_STRINGS_AND_COMMENTS.pattern}|{RARE_LINE_ENDS.pattern}")
_ASSIGNMENT = re.compile(r"\s*+([\w.-]++)\s*+=(.*)")
# In an East Asian code page, a letter's second byte can be that of a backslash.
_HALF_A_LETTER = re.compile(r"(?<=[^\x00-\x7f])\\")
_CURLY_QUOTES = re.compile("[\u2018-\u201f\xab\xbb]")

# Stands for a value that could not be read, so that its key is not also called missing.
UNREADABLE = "\0unreadable"

# What is wrong with a value, by what it looks like once its strings and comment are gone.
_VALUE_CAUSES = (
    (r"$", "the value is missing. Give one, or remove the line."),
    (
        r"[-+]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?$",
        "a comma could be a decimal comma or a thousands separator. "
        "Write the number with a decimal point and no separator.",
    ),
    (r"[-+]?[\d.]+,\d", "a decimal comma. Write a decimal point instead."),
    (
        r"(?i)[-+(]?[\d.e ]*[-+\u2212\u2013]? ?([\d.e ]+\*?[ij]|[ij]\*?[\d.e ]+)\)?$",
        'a complex number needs quotes, as in "600-350j".',
    ),
    (r"[\u2212\u2013]", "a Unicode minus outside quotes. Type a plain hyphen."),
    (r"[-+]?\d+([ '\u2019]\d{3})+", "a thousands separator. Write the number without it."),
    (r"[-+]?(\.\d+|\d+\.)$", "a decimal point needs a digit on each side, as in 0.5 or 5.0."),
    (r"3 ?[xX\u00d7*] ?\d", 'this needs quotes, as in "3x500". Or give one conductor\'s area.'),
    (r"[\d.]+ ?/ ?\d", 'a slash needs quotes, as in "38/66".'),
    (r"[-+]?0\d", "a number cannot have a leading zero. Remove it."),
    (r".*(;|//)", "a comment starts with #, and a line needs no semicolon."),
    (r"[-+]?[\d.]+(e[-+]?\d+)? *[^\d\s.]", "the unit is in the key's name. Give the number alone."),
    (r"(?i)[-+]?(nan|inf|infinity)$", "nan and inf are not finite numbers. Give a number."),
    (r"[^\W\d]", 'a word needs straight quotes, as in "right".'),
)
# In double quotes, TOML takes the \f of "data\farm.csv" for a form feed, which no path has.
_PATH_KEYS = ("file", "include")
_AS_TYPED = str.maketrans({"\b": r"\b", "\t": r"\t", "\n": r"\n", "\f": r"\f", "\r": r"\r"})


_QUOTED_PATH = re.compile(
    r'''(?im)((?:^|[\s.{,])"?(?:file|include)"?[ \t]*=[ \t]*)"((?:[^"\\\n]|\\.)++)"'''
)
_ONLY_TOML_1_0_ESCAPES = re.compile(r'(?s)(?:[^\\]|\\[\\"btnfruU\s])*+')
_NO_UNICODE_ESCAPE = re.compile(r"(?<!\\)\\(?:u(?![0-9A-Fa-f]{4})|U(?![0-9A-Fa-f]{8})| )")


class Document(NamedTuple):
    """What could be parsed, and an error for each line that could not."""

    tables: dict[str, Any]
    errors: list[Problem]


def parse_toml(text: str, source: str) -> Document:
    """The parser judges the text as it stands. Only what it rejects is tidied, and explained."""
    _refuse_long_keys(text, source)
    text = _QUOTED_PATH.sub(_with_literal_backslashes, text) if "\\" in text else text
    with suppress(ValueError, RecursionError):
        return Document(_tidy_values(tomllib.loads(text, parse_float=float_of)), [])
    text = _HALF_A_LETTER.sub(r"\\\\", text)
    lines = _TEXT_OR_LINE_END.sub(_line_end, with_plain_spaces(text)).split("\n")
    errors: list[Problem] = []
    repaired: set[int] = set()

    def error(key: str, message: str) -> None:
        errors.append(Problem(source, key, message, code=Code.SYNTAX))

    for _ in range(max(1, min(_MOST_RETRIES, _RETRIED_CHARACTERS // (len(text) + 1)))):
        try:
            tidied = "\n".join(lines) + "\n"
            return Document(_tidy_values(tomllib.loads(tidied, parse_float=float_of)), errors)
        except tomllib.TOMLDecodeError as refusal:
            match = re.fullmatch(r"(?s)(.*) \(at line (\d+), column \d+\)", str(refusal))
            if match is None:
                error("", f"not valid TOML: {refusal}. Close every bracket and quote.")
                break
            index = int(match[2]) - 1
        except RecursionError:
            error("", _TOO_DEEP)
            break
        except ValueError:
            error("", "has a number that is far too long.")
            break
        if index in repaired:
            lines[index] = ""
            continue
        repaired.add(index)
        line = lines[index]
        cause, replacement = _diagnosis(line[:200], match[1])
        error(f"line {index + 1}: {shortened(line.strip())}", cause)
        if replacement is None:
            break
        lines[index] = replacement
    raise CableError(errors)


def _with_literal_backslashes(match: re.Match[str]) -> str:
    """A path such as "data\\export.csv" means what it shows, whichever TOML the parser reads."""
    if _ONLY_TOML_1_0_ESCAPES.fullmatch(match[2]) and not _NO_UNICODE_ESCAPE.search(match[2]):
        return match[0]
    return match[1] + '"' + match[2].replace("\\", "\\\\") + '"'


def _tidy_values(node: Any, key: str = "") -> Any:
    if isinstance(node, dict):
        return {name: _tidy_values(value, name) for name, value in node.items()}
    if isinstance(node, list):
        return [_tidy_values(item) for item in node]
    if isinstance(node, str) and key.lower() in _PATH_KEYS:
        node = node.strip().translate(_AS_TYPED)
    return with_plain_spaces(node) if isinstance(node, str) else node


def _line_end(match: re.Match[str]) -> str:
    """Replace a rare line end, unless it stands in a string or a comment."""
    return "\n" if RARE_LINE_ENDS.fullmatch(match[0]) else match[0]


def _diagnosis(line: str, complaint: str) -> tuple[str, str | None]:
    """The cause of an error on this line, and a line to read on with, if that is safe."""
    code = _STRINGS_AND_COMMENTS.sub(lambda match: "" if match[0][0] == "#" else '""', line).strip()
    assignment = _ASSIGNMENT.fullmatch(code)
    placeholder = f'{assignment[1]} = "\\u0000{UNREADABLE[1:]}"' if assignment else None
    if code.startswith(("```", "~~~")):
        return "a Markdown code fence. Remove the fence lines.", ""
    if re.search("overwrite|twice|redefine|immutable|Duplicate", complaint):
        if assignment:
            return f"the key {assignment[1]} is given twice. Keep one.", ""
        return "this table is given twice. Merge them; for several layers write [[table]].", None
    if _CURLY_QUOTES.search(code) and not re.search(r"\d\u2019\d", code):
        return 'curly quotes. Replace them with straight ones, as in "right".', placeholder
    if code.count("{") > code.count("}") or re.search(r",\s*}", code):
        fix = "Write it on one line with no last comma, or as a [table]."
        return f"an inline table must suit TOML 1.0, which is what is read. {fix}", None
    if re.search(r"(^|\[|,)\s*[-+]?[\d.]+[\s;]+[-+]?[\d.]", code):
        cause = "commas are missing between these numbers. Write them as in [0.1, 0.2, 0.3]."
        return cause, placeholder if "]" in code else None
    if assignment:
        value = assignment[2].strip()
        for pattern, cause in _VALUE_CAUSES:
            if re.match(pattern, value):
                return cause, placeholder
        if "\\" in line:
            return (
                "a backslash in double quotes. In a path, write / instead. Else double it.",
                placeholder,
            )
    if code.startswith((";", "//", "%")):
        return "a comment starts with #.", ""
    fix = "Write key = value, or [table], with every quote and bracket closed."
    return f"not valid TOML: {shortened(complaint)}. {fix}", None if "[" in code else placeholder


def _refuse_long_keys(text: str, source: str) -> None:
    """tomllib takes quadratic time over a dotted key."""
    if text.count(".") > _LONGEST_KEY:
        code = _STRINGS_AND_COMMENTS.sub("s", text)
        if re.search(rf"(?<![\w.-])(?:[\w-]++[ \t]*+\.[ \t]*+){{{_LONGEST_KEY}}}", code):
            raise input_error(source, _TOO_DEEP, code=Code.SYNTAX)
