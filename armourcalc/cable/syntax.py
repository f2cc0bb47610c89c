"""TOML parsing that names the cause of each syntax error, and reads on past it."""

import re
import tomllib
from typing import Any, NamedTuple

from armourcalc.faults import CableError, Fault, refusal, shortened

_DEEPEST = 16
_MOST_RETRIES = 20
_RETRIED_CHARACTERS = 2**18
_STRINGS_AND_COMMENTS = re.compile(r""""(?:[^"\\\n]|\\.)*+"|'[^'\n]*+'|#.*""")
_ASSIGNMENT = re.compile(r"\s*+([\w.-]++)\s*+=(.*)")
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
    (r"[-+]?0\d", "a number cannot have a leading zero. Remove it."),
    (r".*(;|//)", "a comment starts with #, and a line needs no semicolon."),
    (r"[-+]?[\d.]+(e[-+]?\d+)? *[^\d\s.]", "the unit is in the key's name. Give the number alone."),
    (r"(?i)[-+]?(nan|inf|infinity)$", "nan and inf are not finite numbers. Give a number."),
    (r"[^\W\d]", 'a word needs straight quotes, as in "right".'),
)


class Document(NamedTuple):
    tables: dict[str, Any]
    faults: list[Fault]


def parse_toml(text: str, source: str) -> Document:
    _refuse_deep_nesting(text, source)
    lines = text.split("\n")
    faults: list[Fault] = []
    mended: set[int] = set()
    for _ in range(max(1, min(_MOST_RETRIES, _RETRIED_CHARACTERS // (len(text) + 1)))):
        try:
            return Document(tomllib.loads("\n".join(lines) + "\n"), faults)
        except tomllib.TOMLDecodeError as error:
            found = re.fullmatch(r"(?s)(.*) \(at line (\d+), column \d+\)", str(error))
            if found is None:
                message = f"not valid TOML: {error}. Close every bracket and quote."
                faults.append(Fault(source, "", message))
                break
            index = int(found[2]) - 1
        except (ValueError, RecursionError):
            faults.append(Fault(source, "", "holds an absurdly long number or nested value."))
            break
        if index in mended:
            lines[index] = ""
            continue
        mended.add(index)
        line = lines[index]
        cause, replacement = _diagnosis(line[:200], found[1])
        faults.append(Fault(source, f"line {index + 1}: {shortened(line.strip())}", cause))
        if replacement is None:
            break
        lines[index] = replacement
    raise CableError(faults)


def _diagnosis(line: str, complaint: str) -> tuple[str, str | None]:
    """The cause of an error on this line, and a line to read on with, if that is safe."""
    code = _STRINGS_AND_COMMENTS.sub(lambda found: "" if found[0][0] == "#" else '""', line).strip()
    assignment = _ASSIGNMENT.fullmatch(code)
    stand_in = f'{assignment[1]} = "\\u0000{UNREADABLE[1:]}"' if assignment else None
    if code.startswith(("```", "~~~")):
        return "a Markdown code fence. Remove the fence lines.", ""
    if re.search("overwrite|twice|redefine|immutable|Duplicate", complaint):
        if assignment:
            return f"the key {assignment[1]} is given twice. Keep one.", ""
        return "this table is given twice. Merge them; for several layers write [[armour]].", None
    if _CURLY_QUOTES.search(code) and not re.search(r"\d\u2019\d", code):
        return 'curly quotes. Replace them with straight ones, as in "right".', stand_in
    if assignment:
        value = assignment[2].strip()
        for pattern, cause in _VALUE_CAUSES:
            if re.match(pattern, value):
                return cause, stand_in
        if "\\" in line:
            return "a backslash in double quotes. Double it, or use single quotes.", stand_in
    if code.startswith((";", "//", "%")):
        return "a comment starts with #.", ""
    mend = "Write key = value, or [table], with every quote and bracket closed."
    return f"not valid TOML: {shortened(complaint)}. {mend}", None if "[" in code else stand_in


def _refuse_deep_nesting(text: str, source: str) -> None:
    """tomllib recurses into brackets, and takes quadratic time over a dotted key."""
    code = _STRINGS_AND_COMMENTS.sub("s", text) if text.count('\\"') < 1000 else text
    depth = 0
    for bracket in re.findall(r"[\[\]{}]", code):
        depth = depth + 1 if bracket in "[{" else max(depth - 1, 0)
        if depth > _DEEPEST:
            break
    dotted = any(part.count(".") > _DEEPEST for part in re.split(r"[\n,=]", code))
    if depth > _DEEPEST or dotted:
        raise refusal(source, f"nested more than {_DEEPEST} levels deep. Is it the right file?")
