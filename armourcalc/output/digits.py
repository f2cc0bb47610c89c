"""Whole arrays of numbers as text, byte for byte what `%.9g` gives, without a loop.

A number becomes a few four-byte words, looked up in tables and padded with zero bytes. Joining
rows is then one pass that drops the padding.
"""

from functools import cache

import numpy as np

from armourcalc.numerics.arrays import Array

_EXPONENTS = np.arange(-99, 100)
_SCALES = 10.0 ** (8 - _EXPONENTS)
_PLAIN = (_EXPONENTS >= -4) & (_EXPONENTS < 9)
_DIGITS_BEFORE_POINT = np.where(_PLAIN, np.maximum(_EXPONENTS + 1, 0), 1)
_NEAR_TIE = 0.5 - 1e-5


def text_words(texts: list[str]) -> list[Array]:
    """The words of each text: the first of each, then the second of each, and so on."""
    encoded = [text.encode() for text in texts]
    width = -(-max(1, *map(len, encoded)) // 4)
    words = np.array(encoded, dtype=f"S{4 * width}").view(np.uint32)
    return list(words.reshape(-1, width).T.copy())


def number_words(numbers: Array) -> list[Array]:
    """Words of the numbers' shape. Words that are empty for all of them are left out."""
    size = np.abs(numbers)
    # Zero borrows the exponent of 1, and gets its "0" from the tables like any other number.
    exponent = np.floor(np.log10(size + (size == 0))).astype(np.intp) + 99
    scaled = size * _SCALES.take(exponent, mode="clip")
    mantissa = np.rint(scaled)
    doubtful = (np.abs(scaled - mantissa) > _NEAR_TIE) | (mantissa >= 1e9)
    doubtful |= (mantissa < 1e8) & (size > 0) | (exponent < 0) | (exponent > 198)
    if awkward := bool(doubtful.any()):
        exponent[doubtful], mantissa[doubtful] = 99, 0

    digits = mantissa.astype(np.int32)
    upper = digits // 1000
    first = upper // 1000
    second, third = upper - first * 1000, digits - upper * 1000
    ends_early = third == 0
    groups = ((first, ends_early & (second == 0)), (second, ends_early), (third, True))
    table, kinds = _digit_table()
    leads, tails = _lead_and_tail_tables()
    signed = exponent + len(_EXPONENTS) * (numbers < 0)
    words = [lead.take(signed) for lead in leads]
    for kind, (group, is_last) in zip(kinds, groups, strict=True):
        words.append(table.take(kind.take(exponent) + group + np.int32(1000) * is_last))
    words.append(tails.take(exponent))
    if awkward:
        exact = text_words([f"{number:.9g}" for number in numbers[doubtful].tolist()])
        for position, word in enumerate(words):
            word[doubtful] = exact[position - 2] if 0 <= position - 2 < len(exact) else 0
    return [word for word in words if word.any()]


@cache
def _lead_and_tail_tables() -> tuple[list[Array], Array]:
    """Tables by exponent of what stands before the digits, as "-0.00", and after, as "e-05"."""
    exponents = _EXPONENTS.tolist()
    leads = ["0." + "0" * (-e - 1) if -4 <= e < 0 else "" for e in exponents]
    tails = ["" if -4 <= e < 9 else f"e{e:+03d}" for e in exponents]
    return text_words(leads + [f"-{lead}" for lead in leads]), text_words(tails)[0]


@cache
def _digit_table() -> tuple[Array, list[Array]]:
    """The word for three digits; and for each group of three, its table offset by exponent.

    The table runs over where the point stands (−1 for further left, 3 for further right), whether
    only zeros follow, and the three digits.
    """
    words = []
    for point in range(-1, 4):
        for is_last in (False, True):
            for digits in map("{:03d}".format, range(1000)):
                whole, fraction = digits[: max(point, 0)], digits[max(point, 0) :]
                fraction = fraction.rstrip("0") if is_last else fraction
                words.append(f"{whole}.{fraction}" if fraction and point >= 0 else whole + fraction)
    points = [np.clip(_DIGITS_BEFORE_POINT - 3 * group, -1, 3) for group in range(3)]
    points[0][points[0] == 0] = -1  # the lead has the point
    return text_words(words)[0], [(2000 * (point + 1)).astype(np.int32) for point in points]
