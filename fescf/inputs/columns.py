"""A table of measurements as people save it: its headings, and its columns as numbers or text."""

import math
import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from fescf.errors import InputError
from fescf.inputs.rows import Row, read_rows

Decimal = Literal[".", ","]
_NUMBER_LIKE = re.compile(r"[-+]?[.,]?\d[\d.,'’ ]*([eE][-+]?\d+)?")
_WRITTEN_WITH = {
    mark: re.compile(
        rf"[-+]?(\d*|[1-9]\d{{0,2}}([{group}'’ ]\d{{3}})+)([{mark}]\d*)?(?<=[\d{mark}])([eE][-+]?\d+)?"
    )
    for mark, group in (".,", ",.")
}
_PLAIN = {
    ".": str.maketrans("", "", ",'’ "),
    ",": str.maketrans(",", ".", ".'’ "),
}


@dataclass(frozen=True)
class Columns:
    """Columns count from 0 here, and from 1 for users."""

    path: Path
    headings: tuple[tuple[str, ...], ...]  # for each column, its cells in the rows above the data
    rows: list[Row]
    numeric: tuple[int, ...]  # the columns that hold numbers
    decimal: Decimal | None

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
        raise InputError(
            f"{self.path}: has {problem} {choice!r}. Choose from {self.listed(found or every)}, "
            "by number, or by name in quotes."
        )

    def texts(self, column: int) -> list[str]:
        return [cells[column] if column < len(cells) else "" for _, cells in self.rows]

    def numbers(self, column: int) -> list[float]:
        cells = self.texts(column)
        mark = self.decimal or self._decimal_mark(column, cells)
        written, plain, values = _WRITTEN_WITH[mark].fullmatch, _PLAIN[mark], []
        for (line, _), cell in zip(self.rows, cells, strict=True):
            try:
                value = float(cell.translate(plain)) if written(cell) else math.nan
            except ValueError:
                value = math.nan
            if not math.isfinite(value):
                found = (
                    f"{cell[:40]!r} is not a number with the decimal mark {mark!r}" if cell else "is empty"
                )
                raise InputError(f"{self.path}: line {line}, column {self.label(column)}: {found}. Mend it.")
            values.append(value)
        return values

    def _decimal_mark(self, column: int, cells: list[str]) -> Decimal:
        """From the column's own numbers, or else from its neighbours'."""
        others = (cell for _, row in self.rows[:: len(self.rows) // 200 + 1] for cell in row)
        for source in cells, others:
            for cell in source:
                if "," in cell or "." in cell:
                    point, comma = (bool(_WRITTEN_WITH[mark].fullmatch(cell)) for mark in ".,")
                    if point != comma:
                        return "." if point else ","
        for (line, _), cell in zip(self.rows, cells, strict=True):
            if "," in cell and _NUMBER_LIKE.fullmatch(cell):
                raise InputError(
                    f"{self.path}: line {line}, column {self.label(column)}: the comma in {cell[:40]!r} may "
                    'mark decimals or thousands. Set decimal = "," or decimal = ".".'
                )
        return "."


def read_columns(
    path: Path, *, sheet: str | None = None, decimal: Decimal | None = None, may_be_one_column: bool = False
) -> Columns:
    """Titles and units above the data, and text below it, are told from it by having no numbers."""
    rows = read_rows(path, sheet, may_be_one_column)
    sample = [cells for _, cells in rows[:: len(rows) // 200 + 1] if _numeric(cells)]
    if not sample:
        raise InputError(f"{path}: holds no rows of numbers. Is it the right file?")
    numeric = Counter(map(_numeric, reversed(sample))).most_common(1)[0][0]
    width = Counter(len(cells) for cells in reversed(sample)).most_common(1)[0][0]

    def is_data(cells: list[str]) -> bool:
        found = set(_numeric(cells)) & set(numeric)
        return numeric[0] in found and (len(cells) == width or 2 * len(found) > len(numeric))

    first = next(index for index, (_, cells) in enumerate(rows) if is_data(cells))
    end = next(index for index in range(len(rows), 0, -1) if is_data(rows[index - 1][1]))

    def is_damaged(cells: list[str]) -> bool:
        """Such a row at either end of the data must be reported, and not pass for a heading."""
        found, key = _numeric(cells), "".join(cells[numeric[0] : numeric[0] + 1])
        if len(cells) < width:
            return first > 1 and numeric[0] in found
        return bool(numeric[1:] and set(numeric[1:]) <= set(found) and re.fullmatch(r"\W*\d[\W\d]*", key))

    while first and is_damaged(rows[first - 1][1]):
        first -= 1
    while end < len(rows) and is_damaged(rows[end][1]):
        end += 1
    # "#N/A" is a spreadsheet's error, and no comment.
    data = [row for row in rows[first:end] if not row[1][0].startswith("#") or row[1][0][1:2].isupper()]
    above = [cells for _, cells in rows[:first]][-20:]
    # A title is narrower than the table, and names no column.
    heads = [cells for cells in above if len(cells) >= width]
    widest = max([width, *map(len, heads)])
    for line, cells in data:
        if _numeric(cells[widest:]):
            raise InputError(
                f"{path}: line {line} has {len(cells)} cells, and the others {width}. "
                "Mend it; decimal commas need semicolons or tabs between the columns."
            )
    headings = tuple(
        tuple(cell for cells in heads if column < len(cells) and (cell := cells[column].lstrip("#% ")))
        for column in range(widest)
    )
    return Columns(path, headings, data, numeric, decimal)


def _numeric(cells: list[str]) -> tuple[int, ...]:
    return tuple(column for column, cell in enumerate(cells) if _NUMBER_LIKE.fullmatch(cell))
