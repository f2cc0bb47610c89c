"""Numbers as people type them. Anything ambiguous is a ValueError that says how to fix it."""

import math
import re
from numbers import Complex, Real

_LONGEST = 100
_MINUSES = str.maketrans(dict.fromkeys("\u2212\u2010\u2011\u2012\u2013\u2014", "-"))
_UNSIGNED = r"(?:\d+[.,]?\d*|[.,]\d+)(?:e[-+]?\d+)?"
_IMAGINARY = rf"(?:[ij]\*?(?P<after>{_UNSIGNED})|(?P<before>{_UNSIGNED})\*?[ij])"
_ABOUT_ROOT_3 = (1.3, 2.0)  # from 26/35 kV up; 66/72.5 is U/Um
_NOT_FINITE = "nan and inf are not finite numbers. Give a number."


class ThreeDecimals(float):
    """A number that was typed as 1.150, whose point may be meant to separate thousands."""


def float_of(text: str) -> float:
    """The number in a valid text with a decimal point. It remembers if it looks like thousands."""
    return ThreeDecimals(text) if re.fullmatch(r"[-+]?[1-9]\.\d{3}", text) else float(text)


def real_number(raw: object) -> float:
    """A finite number, from a number or from text with either decimal mark."""
    if isinstance(raw, ThreeDecimals):
        return raw
    if isinstance(raw, str):
        return _from_text(_normalised(raw))
    if isinstance(raw, bool) or not isinstance(raw, Real):
        raise ValueError("not a number. Give one number.")
    try:
        return _finite(float(raw))
    except OverflowError:
        raise ValueError(_NOT_FINITE) from None


def complex_number(raw: object) -> complex:
    """Read a complex number from a number, or from text such as "600-350j" or "600 - i350"."""
    if isinstance(raw, Complex) and not isinstance(raw, Real):
        return complex(real_number(raw.real), real_number(raw.imag))
    if not isinstance(raw, str) or not re.search("[ij]", raw.lower().replace("inf", "")):
        return complex(real_number(raw))
    text = re.sub(r" *([-+*ij()]) *", r"\1", _normalised(raw)).removeprefix("(").removesuffix(")")
    match = re.fullmatch(
        rf"(?:(?P<real>[-+]?{_UNSIGNED})(?=[-+]))?(?P<sign>[-+]?){_IMAGINARY}", text
    )
    if match is None:
        raise ValueError('not a complex number. Write it as in "600-350j".')
    imaginary = _from_text(match["sign"] + (match["after"] or match["before"]))
    return complex(_from_text(match["real"] or "0"), imaginary)


def phase_voltage(raw: object) -> object:
    """U out of a sheet's U0/U, U0/U (Um) or U0/U/Um. Anything else is left as it is."""
    if not isinstance(raw, str) or "/" not in raw:
        return raw
    number = r"(\d+(?:[.,]\d+)?)"
    text = _normalised(raw).replace(" ", "").replace("kv", "")
    match = re.fullmatch(rf"{number}/{number}(?:[(/]{number}\)?)?", text)
    earth, between, highest = map(_from_text, match.groups("1e9")) if match else (0, 0, 0)
    if not _ABOUT_ROOT_3[0] * earth < between <= min(_ABOUT_ROOT_3[1] * earth, highest):
        raise ValueError(
            'not U0/U as in "38/66" or "38/66 (72.5)", where U is about sqrt(3) times U0. '
            "Give U, the voltage between phases."
        )
    return between


def one_of_three(raw: object) -> object:
    """The area out of a sheet's 3x500 or 3 x 1 x 500 mm2. Anything else is left as it is."""
    times = r" ?[x\u00d7*] ?"
    if not isinstance(raw, str) or not re.match(rf"\d+{times}\d", text := _normalised(raw)):
        return raw
    if not (match := re.fullmatch(rf"3{times}(?:1{times})?([\d., ]*\d) ?(?:mm[2\u00b2])?", text)):
        raise ValueError('give the area of one conductor, as in 500 or "3x500".')
    return match[1]


def _normalised(text: str) -> str:
    if re.search("[\u2018-\u201f]", text):
        raise ValueError("curly quotes. Leave them out, or use straight ones.")
    return " ".join(text.translate(_MINUSES).lower().split())[: _LONGEST + 1]


def _from_text(text: str) -> float:
    if re.fullmatch(r"[-+]?(nan|inf|infinity)", text):
        raise ValueError(_NOT_FINITE)
    if re.fullmatch(r"[-+]?[1-9]\d{0,2}(,\d{3})+", text):
        raise ValueError(
            "ambiguous: the comma could be a decimal comma or a thousands separator. "
            f"Write {text.replace(',', '')} or {text.replace(',', '.', 1).replace(',', '')}."
        )
    if re.fullmatch(r"[-+]?[1-9]\d{0,2}([ _]\d{3})+([.,]\d+)?", text):
        text = re.sub("[ _]", "", text)
    if len(text) > _LONGEST or not re.fullmatch(rf"[-+]?{_UNSIGNED}", text):
        raise ValueError(
            "not a number. Give the number alone, with no unit and no thousands separator."
        )
    return _finite(float_of(text.replace(",", ".")))


def _finite(number: float) -> float:
    if not math.isfinite(number):
        raise ValueError(_NOT_FINITE)
    return number or 0.0  # which is never -0
