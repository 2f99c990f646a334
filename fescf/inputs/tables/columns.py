"""A table of measurements as people save it: its headings, and its columns as numbers or text."""

import math
import re
from array import array
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cache
from typing import Literal

from fescf.errors import InputError
from fescf.inputs.tables.packed import Rows, cell_at

Decimal = Literal[".", ","]
NUMBER_LIKE = re.compile(r"[-+]?[.,]?\d[\d.,'’ ]*([eE][-+]?\d+)?")
_WRITTEN_WITH = {
    mark: re.compile(
        rf"[-+]?(\d*|[1-9]\d{{0,2}}([{group}'’ ]\d{{3}})+)([{mark}]\d*)?(?<=[\d{mark}])([eE][-+]?\d+)?"
    )
    for mark, group in (".,", ",.")
}
_PLAIN = {".": str.maketrans("", "", ",'’ "), ",": str.maketrans(",", ".", ".'’ ")}
_UNGROUPED = {mark: re.compile(rf"[-+\deE{mark}\0]*") for mark in ".,"}
_TELLING = re.compile(r"^(?![-+]?[1-9]\d{0,2}[.,]\d{3}$)[^.,\n]*[.,].*", re.MULTILINE)  # unlike 1,250
_ROWS_AT_ONCE, _CELLS_AT_ONCE = 2000, 400_000


@dataclass(frozen=True)
class Columns:
    """Columns count from 0 here, and from 1 for users."""

    headings: tuple[tuple[str, ...], ...]  # for each column, its cells in the rows above the data
    rows: Rows
    numeric: tuple[int, ...]  # the columns that hold numbers
    decimal: Decimal | None
    titles: tuple[str, ...] = ()  # the lines above the data that do not fit its columns
    _parsed: "dict[int, array[float]]" = field(default_factory=dict, init=False, repr=False)

    def label(self, column: int) -> str:
        heading = " ".join(self.headings[column][-2:])[:40]
        return f"{column + 1} ({heading!r})" if heading else str(column + 1)

    def listed(self, columns: Iterable[int]) -> str:
        labels = [self.label(column) for column in columns]
        return ", ".join(labels[:12]) + (f" and {len(labels) - 12} more" if len(labels) > 12 else "")

    def named(self, name: str) -> list[int]:
        """The columns with this heading, in any case, and failing that without its unit in brackets."""
        wanted = " ".join(name.casefold().split())
        for unit in "$^", r"[(\[].*":
            found = [
                column
                for column, cells in enumerate(self.headings)
                if wanted in (" ".join(re.sub(unit, "", cell).casefold().split()) for cell in cells)
            ]
            if found:
                break
        return found

    def find(self, choice: str | int) -> int:
        every = range(len(self.headings))
        found = self.named(choice) if isinstance(choice, str) else [c for c in every if c == choice - 1]
        if len(found) == 1:
            return found[0]
        problem = "more than one column" if found else "no column"
        choices = self.listed(found or every)
        raise InputError(f"has {problem} {choice!r}. Choose from {choices}, by number, or by name in quotes.")

    def texts(self, column: int) -> list[str]:
        return next(self.rows.columns([column]))

    def numbers(self, column: int) -> "array[float]":
        return self.numbers_of([column])[0]

    def numbers_of(self, columns: Sequence[int]) -> "list[array[float]]":
        """In one pass over the rows, however many columns there are."""
        new = {column: array("d") for column in columns if column not in self._parsed}
        marks = cache(lambda: self._decimal_marks(set(new)))  # whole numbers need none
        for part in self._parts() if new else ():
            for (column, values), cells in zip(new.items(), part.columns(new), strict=True):
                values.fromlist(self._numbers_in(part, column, cells, marks))
        self._parsed.update(new)
        return [self._parsed[column] for column in columns]

    def _parts(self) -> Iterator[Rows]:
        size = min(_ROWS_AT_ONCE, _CELLS_AT_ONCE // len(self.headings) + 1)
        return (self.rows.part(start, start + size) for start in range(0, len(self.rows), size))

    def _numbers_in(
        self, rows: Rows, column: int, cells: list[str], marks: Callable[[], dict[int, Decimal]]
    ) -> list[float]:
        text = "\0".join(cells)
        mark = self.decimal or (marks()[column] if "," in text or "." in text else ".")
        if _UNGROUPED[mark].fullmatch(text):  # the usual case, at several times the speed
            with suppress(ValueError):
                values = list(map(float, text.replace(",", ".").split("\0") if "," in text else cells))
                if math.isfinite(sum(values)):
                    return values
        values = [number(cell, mark) for cell in cells]
        for (line, _), cell, value in zip(rows, cells, values, strict=True):
            if not math.isfinite(value):
                why = f"{cell[:40]!r} is not a number with the decimal mark {mark!r}" if cell else "is empty"
                raise InputError(f"line {line}, column {self.label(column)}: {why}. Mend it.")
        return values

    def _decimal_marks(self, columns: set[int]) -> dict[int, Decimal]:
        """From each column's own numbers, or else from its neighbours'."""
        marks: dict[int, Decimal] = {}
        for part in self._parts():
            untold = columns - marks.keys()
            evident = zip(untold, map(_evident_mark, part.columns(untold)), strict=True)
            marks |= {column: mark for column, mark in evident if mark}
            if len(marks) == len(columns):
                return marks
        common = next(filter(None, map(_evident_mark, self.rows.sample())), None)
        doubtful = sorted(columns - marks.keys())
        for line, cells in () if common else (row for row in self.rows if "," in "".join(row[1])):
            for column in doubtful:
                if "," in (cell := cell_at(cells, column)) and NUMBER_LIKE.fullmatch(cell):
                    raise InputError(
                        f"line {line}, column {self.label(column)}: the comma in {cell[:40]!r} "
                        'may mark decimals or thousands. Set decimal = "," or decimal = ".".'
                    )
        return dict.fromkeys(doubtful, common or ".") | marks


def _evident_mark(cells: Iterable[str]) -> Decimal | None:
    text = "\n".join(cells)
    for found in _TELLING.finditer(text) if "." in text or "," in text else ():
        point, comma = (bool(_WRITTEN_WITH[mark].fullmatch(found[0])) for mark in ".,")
        if point != comma:
            return "." if point else ","
    return None


def number(cell: str, mark: Decimal) -> float:
    """NaN if the cell holds none."""
    try:
        return float(cell.translate(_PLAIN[mark])) if _WRITTEN_WITH[mark].fullmatch(cell) else math.nan
    except ValueError:
        return math.nan
