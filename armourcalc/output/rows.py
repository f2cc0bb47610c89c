"""A sweep's rows as CSV, JSON or bare numbers, a block at a time."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from armourcalc.output.digits import number_words, text_words
from armourcalc.physics.design import Array
from armourcalc.studies.sweep import Rows

MODEL = "model"
_WORDS_AT_ONCE = 2**17


@dataclass(frozen=True)
class RowFormat:
    names: Sequence[str]
    before: Sequence[str]  # each cell
    row_end: str
    quote: str = ""
    absent: str = ""
    opening: str = ""
    closing: str = ""
    skipped_at_start: int = 0  # the separator that the first row does not need

    def encode(self, rows: Rows) -> bytes:
        varied = {key: self._cell(v) for key, v in rows.block.values().items() if key in self.names}
        lines = []
        for model, columns in rows.by_model.items():
            pieces: list[str | Array] = []
            for name, before in zip(self.names, self.before, strict=True):
                pieces.append(before)
                if name == MODEL:
                    pieces.append(f"{self.quote}{model}{self.quote}")
                elif name in varied:
                    pieces += varied[name]
                else:
                    pieces += self._cell(columns[name]) if name in columns else [self.absent]
            lines += [*pieces, self.row_end]
        return _joined(lines, rows.block.shape)

    def _cell(self, values: Array) -> list[str | Array]:
        if values.dtype.kind not in "Uc":
            return [*number_words(values.astype(float, copy=False))]
        texts = [f"{self.quote}{axis_text(value)}{self.quote}" for value in values.ravel().tolist()]
        return [word.reshape(values.shape) for word in text_words(texts)]


def axis_text(value: object) -> str:
    if isinstance(value, complex):
        return f"{value.real:.9g}{value.imag:+.9g}j" if value.imag else f"{value.real:.9g}"
    return value if isinstance(value, str) else f"{value:.9g}"


def csv_rows(names: Sequence[str]) -> RowFormat:
    return RowFormat(names, ["", *"," * (len(names) - 1)], "\n", opening=",".join(names) + "\n")


def json_rows(names: Sequence[str]) -> RowFormat:
    before = [f',\n  {{"{names[0]}": ', *(f', "{name}": ' for name in names[1:])]
    return RowFormat(names, before, "}", '"', "null", "[", "\n]\n", skipped_at_start=1)


def value_rows(name: str) -> RowFormat:
    return RowFormat([name], [""], "\n")


def _joined(pieces: list[str | Array], shape: tuple[int, ...]) -> bytes:
    """The pieces side by side for every design, without their padding."""
    words: list[Array] = []
    text = ""
    for piece in [*pieces, None]:
        if isinstance(piece, str):
            text += piece
            continue
        words += text_words([text]) if text else []
        words += [] if piece is None else [piece]
        text = ""
    columns = [np.broadcast_to(word, shape).reshape(-1) for word in words]
    chunks, step = [], max(1, _WORDS_AT_ONCE // len(words))
    for start in range(0, len(columns[0]), step):
        padded = np.stack([column[start : start + step] for column in columns], axis=1).view(
            np.uint8
        )
        chunks.append(padded[padded != 0])
    return b"".join(chunk.data for chunk in chunks)
