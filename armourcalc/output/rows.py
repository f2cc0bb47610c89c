"""A sweep's rows as CSV, JSON or bare numbers, a block at a time."""

import json
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby

import numpy as np

from armourcalc.numerics.arrays import Array, chunks
from armourcalc.output.digits import number_words, text_words
from armourcalc.output.records import inert
from armourcalc.studies.sweep.rows import Rows
from armourcalc.text import as_text, printable

MODEL = "model"
_WORDS_AT_ONCE = 2**17


@dataclass(frozen=True)
class RowFormat:
    """The text that stands round and between a sweep's cells."""

    names: Sequence[str]
    before: Sequence[str]  # each cell
    row_end: str
    quoted: Callable[[str], str]
    absent: str = ""
    preamble: str = ""
    closing: str = ""
    skipped_at_start: int = 0  # the separator that the first row does not need

    def encode(self, rows: Rows) -> bytes:
        """One block, in which the models of a design follow each other."""
        varied = {key: self._cell(v) for key, v in rows.block.values().items() if key in self.names}
        words: list[Array] = []
        for model, columns in rows.by_model.items():
            pieces: list[str | Array] = []
            for name, before in zip(self.names, self.before, strict=True):
                pieces.append(before)
                if name == MODEL:
                    pieces.append(self.quoted(model))
                elif name in columns:
                    pieces += self._cell(columns[name])
                else:
                    pieces += varied.get(name, [self.absent])
            line = _as_words([*pieces, self.row_end])
            # A row that is left out is all padding.
            words += [word * rows.kept[model] for word in line] if model in rows.kept else line
        return _joined(words, rows.block.shape)

    def _cell(self, values: Array) -> list[str | Array]:
        if values.dtype.kind not in "Uc":
            numbers = values.astype(float, copy=False)
            if not (lacks := ~np.isfinite(numbers)).any():
                return [*number_words(numbers)]
            words = [word * ~lacks for word in number_words(np.where(lacks, 0, numbers))]
            return [*words, *(word * lacks for word in _as_words([self.absent]))]
        distinct, which = np.unique(values, return_inverse=True)
        texts = [
            self.absent if value == "" or value != value else self.quoted(as_text(value))
            for value in distinct.tolist()
        ]
        return [word[which.reshape(values.shape)] for word in text_words(texts)]


def csv_rows(names: Sequence[str]) -> RowFormat:
    """The format of CSV rows under a header of these names."""
    header = ",".join(names) + "\n"
    return RowFormat(names, ["", *("," for _ in names[1:])], "\n", _csv_text, preamble=header)


def json_rows(names: Sequence[str]) -> RowFormat:
    """An array with one object on each line."""
    before = [f',\n  {{"{names[0]}": ', *(f', "{name}": ' for name in names[1:])]
    return RowFormat(names, before, "}", json.dumps, "null", "[", "\n]\n", skipped_at_start=1)


def value_rows(name: str) -> RowFormat:
    """One column's bare values, with no header."""
    return RowFormat([name], [""], "\n", printable)


def long_csv(columns: Mapping[str, Array]) -> Iterator[bytes]:
    """Columns of numbers or of times under their names, a block of rows at a time."""
    yield (",".join(columns) + "\n").encode()
    for rows in chunks(len(next(iter(columns.values()))), _WORDS_AT_ONCE // 4):
        cells: list[str | Array] = []
        for column in columns.values():
            part = column[rows]
            cells += [
                ",",
                *(text_words(part.tolist()) if part.dtype.kind == "U" else number_words(part)),
            ]
        yield _joined(_as_words([*cells[1:], "\n"]), (rows.stop - rows.start,))


def _csv_text(text: str) -> str:
    text = inert(text)
    return '"' + text.replace('"', '""') + '"' if "," in text or '"' in text else text


def _as_words(pieces: list[str | Array]) -> list[Array]:
    words: list[Array] = []
    for is_text, run in groupby(pieces, lambda piece: isinstance(piece, str)):
        if not is_text:
            words += map(np.asarray, run)
        elif text := "".join(map(str, run)):
            words += text_words([text])
    return words


def _joined(words: list[Array], shape: tuple[int, ...]) -> bytes:
    """The words side by side for every design, without their padding."""
    columns = [np.broadcast_to(word, shape).reshape(-1) for word in words]
    texts = []
    for rows in chunks(len(columns[0]), _WORDS_AT_ONCE // len(words)):
        padded = np.stack([column[rows] for column in columns], axis=1).view(np.uint8)
        texts.append(padded[padded != 0])
    return b"".join(text.data for text in texts)
