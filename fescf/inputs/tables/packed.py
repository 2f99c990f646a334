"""Rows of text cells, in little more memory than their text. As lists they take thirty times as much."""

from array import array
from collections.abc import Iterable, Iterator, Sequence
from copy import copy
from typing import Self

Row = tuple[int, list[str]]  # the line's number, and its cells


def cell_at(cells: Sequence[str], column: int) -> str:
    return cells[column] if column < len(cells) else ""


class Rows:
    """Empty rows and empty cells at a row's end are left out."""

    def __init__(self, rows: Iterable[Row]) -> None:
        text, bounds, lines = bytearray(), array("I", [0]), array("I")
        for line, cells in rows:
            if packed := "\0".join(map(str.strip, cells)).rstrip("\0"):
                text += packed.encode()
                bounds.append(len(text))
                lines.append(line)
        self._text, self._bounds, self._lines = text, bounds, lines
        self._kept: Sequence[int] = range(len(lines))
        # By column, the last line and the name of a cell whose formula has no stored value.
        self.uncomputed: dict[int, tuple[int, str]] = {}

    def __len__(self) -> int:
        return len(self._kept)

    def __getitem__(self, index: int) -> Row:
        return next(self._unpacked([self._kept[index]]))

    def __iter__(self) -> Iterator[Row]:
        return self._unpacked(self._kept)

    def _unpacked(self, indices: Iterable[int]) -> Iterator[Row]:
        text, bounds, lines = self._text, self._bounds, self._lines
        return ((lines[i], text[bounds[i] : bounds[i + 1]].decode().split("\0")) for i in indices)

    def only(self, indices: Iterable[int]) -> Self:
        """Some of the rows, sharing their text with these."""
        chosen = copy(self)
        chosen._kept = array("I", map(self._kept.__getitem__, indices))
        return chosen

    def sample(self) -> Iterator[list[str]]:
        """The cells of up to 200 rows from all over the table."""
        return (cells for _, cells in self._unpacked(self._kept[:: len(self) // 200 + 1]))

    def formula_fault(self, columns: Iterable[int] | None = None, from_line: int = 0) -> str | None:
        """What to tell the user, if a cell of these columns only seems to be empty."""
        for column in self.uncomputed if columns is None else columns:
            line, name = self.uncomputed.get(column, (-1, ""))
            if line >= from_line:
                return (
                    f"cell {name} holds a formula with no stored value. Open the workbook in a spreadsheet "
                    "program, and save it again."
                )
        return None
