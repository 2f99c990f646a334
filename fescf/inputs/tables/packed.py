"""Rows of text cells, in little more memory than their text. As lists they take thirty times as much."""

import re
from array import array
from bisect import bisect_left
from collections.abc import Collection, Iterable, Iterator, Sequence
from copy import copy
from itertools import accumulate, compress, count, filterfalse, islice, repeat
from typing import Self

Row = tuple[int, list[str]]  # the line's number, and its cells
_END = b"\xff"  # of a row; no UTF-8 text holds it
_CELL_BYTES = bytes(range(1, 255))


def cell_at(cells: Sequence[str], column: int) -> str:
    return cells[column] if column < len(cells) else ""


def packed(cells: Iterable[str]) -> str:
    return "\0".join(map(str.strip, cells))


class Rows:
    """Empty rows and empty cells at a row's end are left out."""

    def __init__(self, rows: Iterable[Row]) -> None:
        self._text, self._bounds, self._lines = bytearray(), array("I", [0]), array("I")
        for line, cells in rows:
            if text := packed(cells).rstrip("\0"):
                self._text += text.encode() + _END
                self._bounds.append(len(self._text))
                self._lines.append(line)
        self._kept: Sequence[int] = range(len(self._lines))
        # By column, its letters and the lines of the cells whose formulas have no stored value.
        self.uncomputed: dict[int, tuple[str, Sequence[int]]] = {}
        self.as_stored: Rows | None = None  # before merged cells were filled in, if there are any

    def extend(self, first_line: int, lines: list[str]) -> None:
        """With many `packed` lines. No step here is a loop in Python, since a file may have millions."""
        numbers = compress(count(first_line), lines)
        texts = list(map(str.rstrip, filter(None, lines), repeat("\0")))
        self._lines.extend(compress(numbers, texts))
        rows = list(map(bytes.__add__, map(str.encode, filter(None, texts)), repeat(_END)))
        self._bounds.extend(islice(accumulate(map(len, rows), initial=len(self._text)), 1, None))
        self._text += b"".join(rows)
        self._kept = range(len(self._lines))

    def __len__(self) -> int:
        return len(self._kept)

    def __getitem__(self, index: int) -> Row:
        return next(self._unpacked([self._kept[index]]))

    def __iter__(self) -> Iterator[Row]:
        return self._unpacked(self._kept)

    def _unpacked(self, indices: Iterable[int]) -> Iterator[Row]:
        text, bounds, lines = self._text, self._bounds, self._lines
        return ((lines[i], text[bounds[i] : bounds[i + 1] - 1].decode().split("\0")) for i in indices)

    def only(self, indices: Iterable[int]) -> Self:
        """Some of the rows, sharing their text with these."""
        chosen = copy(self)
        chosen._kept = array("I", map(self._kept.__getitem__, indices))
        return chosen

    def part(self, start: int, stop: int | None = None, without: Collection[int] = ()) -> Self:
        """Like `only`, for a run of rows."""
        if without:
            return self.only(filterfalse(without.__contains__, range(len(self))[start:stop]))
        chosen = copy(self)
        chosen._kept = self._kept[start:stop]
        return chosen

    def unusual(self, width: int) -> Iterator[int]:
        """Of all the file's rows, those that start with no number, or have more cells than `width`."""
        usual = re.compile(rb"(?:[-+]?\d[^\0\xff]*+(?:\0[^\0\xff]*+){0,%d}+\xff)*+" % (width - 1))
        index = 0
        while index < len(self._lines) and (run := usual.match(self._text, self._bounds[index])):
            index = bisect_left(self._bounds, run.end()) + 1
            if index <= len(self._lines):
                yield index - 1

    def columns(self, wanted: Iterable[int]) -> Iterator[list[str]]:
        """The cells of each. Rows of one width that follow one another are split in one go."""
        if self and self._kept[-1] - self._kept[0] == len(self) - 1:
            text = self._text[self._bounds[self._kept[0]] : self._bounds[self._kept[-1] + 1]]
            width = len(self[0][1])
            if text.translate(None, _CELL_BYTES) == (b"\0" * (width - 1) + _END) * len(self):
                cells = text[:-1].replace(_END, b"\0").decode().split("\0")
                return (cells[column::width] if column < width else [""] * len(self) for column in wanted)
        rows = [cells for _, cells in self]
        return ([cells[column] if column < len(cells) else "" for cells in rows] for column in wanted)

    def sample(self) -> Iterator[list[str]]:
        """The cells of up to 200 rows from all over the table."""
        return (cells for _, cells in self._unpacked(self._kept[:: len(self) // 200 + 1]))

    def formula_fault(self, columns: Iterable[int] | None = None, from_line: int = 0) -> str | None:
        """What to tell the user, if a cell of these columns only seems to be empty."""
        for column in self.uncomputed if columns is None else columns:
            letters, lines = self.uncomputed.get(column, ("", ()))
            if lines and lines[-1] >= from_line:
                return (
                    f"cell {letters}{lines[-1]} holds a formula with no stored value. Open the workbook in a "
                    "spreadsheet program, and save it again."
                )
        return None
