"""Where the data of a table of measurements begin and end, among titles, headings and notes."""

import re
from collections import Counter
from dataclasses import dataclass
from itertools import islice, pairwise
from pathlib import Path

from fescf.errors import InputError
from fescf.inputs.tables.columns import NUMBER_LIKE, Columns, Decimal, number
from fescf.inputs.tables.packed import Rows, cell_at
from fescf.inputs.tables.rows import read_rows

_FEWEST_ROWS = 8  # of a cycle
_PREAMBLE = 200  # rows
_CYCLE_TITLE = re.compile(r"\W*(cycle|cyc|zyklus|arbeitsspiel)(?![a-z])", re.IGNORECASE)


@dataclass(frozen=True)
class _UsualRow:
    """What most rows look like."""

    numeric: tuple[int, ...]
    width: int

    def key(self, cells: list[str]) -> str:
        return cell_at(cells, self.numeric[0])

    def is_data(self, cells: list[str]) -> bool:
        found = set(_numeric(cells)) & set(self.numeric)
        return self.numeric[0] in found and (len(cells) == self.width or 2 * len(found) > len(self.numeric))

    def is_damaged(self, cells: list[str], below_titles: bool) -> bool:
        """Such a row at either end of the data must be reported, and not pass for a heading."""
        found, others = _numeric(cells), self.numeric[1:]
        if len(cells) < self.width:
            return below_titles and self.numeric[0] in found
        return bool(others and set(others) <= set(found) and re.fullmatch(r"\W*\d[\W\d]*", self.key(cells)))


def read_columns(
    path: Path, sheet: str | None = None, decimal: Decimal | None = None, may_be_one_column: bool = False
) -> Columns:
    """Titles and units above the data, and text below it, are told from it by having no numbers."""

    def holds_table(rows: Rows) -> bool:
        return sum(len(_numeric(cells)) >= 2 - may_be_one_column for _, cells in rows) >= _FEWEST_ROWS

    return columns_of(read_rows(path, sheet, holds_table, may_be_one_column), decimal)


def columns_of(rows: Rows, decimal: Decimal | None) -> Columns:
    kinds: dict[tuple[int, ...], tuple[int, ...]] = {}  # each is kept once, as a row may be very wide
    sample = [(kinds.setdefault(at, at), len(cells)) for cells in rows.sample() if (at := _numeric(cells))]
    if not sample:
        raise InputError(rows.formula_fault() or "holds no rows of numbers. Is it the right file?")
    shape = _UsualRow(*(Counter(trait).most_common(1)[0][0] for trait in zip(*sample[::-1], strict=True)))
    top, end = _extent(rows, shape)
    first = _after_preamble(rows, shape, top, end)
    above = [rows[index][1] for index in range(max(first - 20, 0), first)]
    above = [cells for cells in above if not shape.is_data(cells)]
    # A title is narrower than the table, and names no column.
    heads = [cells for cells in above if len(cells) >= shape.width]
    widest = max([shape.width, *map(len, heads)])
    headings = tuple(
        tuple(cell for cells in heads if (cell := cell_at(cells, column).lstrip("#% ")))
        for column in range(widest)
    )
    asides = set()
    for index in (index for index in rows.unusual(widest) if first <= index < end):
        line, cells = rows[index]
        if not cells[0][:1].isdigit() and _is_aside(cells, above):
            asides.add(index)
        elif _numeric(cells[widest:]):
            raise InputError(
                f"line {line} has {len(cells)} cells, and the others {shape.width}. "
                "Mend it; decimal commas need semicolons or tabs between the columns."
            )
    data = rows.part(first, end, without=asides)
    # A formula on the next line may be one more row of data, unless it has a label, as a total has.
    last = rows[end - 1][0]
    last += not any(line == last + 1 and not _numeric(cells) for line, cells in rows.part(end, end + 1))
    lines = range(rows[first][0] - 1, last + 1)
    data.uncomputed = {
        c: (name, [n for n in own if n in lines]) for c, (name, own) in rows.uncomputed.items()
    }
    titles = tuple(" ".join(cells) for cells in above if len(cells) != shape.width)
    return Columns(headings, data, shape.numeric, decimal, titles)


def _extent(rows: Rows, shape: _UsualRow) -> tuple[int, int]:
    first = next(index for index, (_, cells) in enumerate(rows) if shape.is_data(cells))
    end = next(index for index in range(len(rows), 0, -1) if shape.is_data(rows[index - 1][1]))
    while first and shape.is_damaged(rows[first - 1][1], first > 1):
        first -= 1
    while end < len(rows) and shape.is_damaged(rows[end][1], first > 1):
        end += 1
    return first, end


def _after_preamble(rows: Rows, shape: _UsualRow, first: int, end: int) -> int:
    """Numbers such as the speed and the bore stand above a heading, or in rows of another width."""
    regular = 0
    for index in range(first, min(first + _PREAMBLE, end - _FEWEST_ROWS + 1)):
        cells = rows[index][1]
        found = _numeric(cells)
        if found == shape.numeric and len(cells) == shape.width:
            regular += 1
        elif shape.numeric[0] in found:
            if len(cells) != shape.width and not regular and not _leads_in(rows, shape, index):
                first = index + 1
        elif not (_is_comment(cells) or (found and regular)) and re.search("[A-Za-z]", "".join(cells)):
            first, regular = index + 1, 0
        if regular == _FEWEST_ROWS:
            break
    return first


def _leads_in(rows: Rows, shape: _UsualRow, index: int) -> bool:
    """Whether a row fits those that follow, as one does that only lacks a cell or has a note."""
    following = (rows[n][1] for n in range(index, len(rows)))
    keys = (shape.key(cells).replace(",", ".") for cells in following if not _is_comment(cells))
    steps = [abs(b - a) for a, b in pairwise(number(key, ".") for key in islice(keys, _FEWEST_ROWS))]
    return not steps[1:] or steps[0] <= 3 * max(steps[1:])


def _is_comment(cells: list[str]) -> bool:
    """A spreadsheet's error, such as #N/A, is none."""
    return cells[0].startswith("#") and not cells[0][1:2].isupper()


def _is_aside(cells: list[str], above: list[list[str]]) -> bool:
    """A comment, or the title or the headings of a further cycle."""
    is_title = _CYCLE_TITLE.match(cells[0]) and not _numeric(cells[2:])
    return _is_comment(cells) or cells in above or bool(is_title)


def _numeric(cells: list[str]) -> tuple[int, ...]:
    return tuple(column for column, cell in enumerate(cells) if NUMBER_LIKE.fullmatch(cell))
