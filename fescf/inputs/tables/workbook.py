"""The rows of one sheet of an xlsx workbook, as its author saw them."""

import warnings
import zipfile
from array import array
from collections.abc import Callable, Iterator
from itertools import islice
from pathlib import Path
from typing import Any

import openpyxl
from openpyxl.worksheet._reader import FORMULA_TAG, WorkSheetParser

from fescf.errors import InputError
from fescf.inputs.tables.packed import Row, Rows
from fescf.inputs.text import plain

_UNPACKED_MEGABYTES = 500
_FIRST_ROWS = 200  # which show whether a sheet holds the table


def workbook_rows(path: Path, name: str | None, holds_table: Callable[[Rows], bool]) -> Rows:
    try:
        with path.open("rb") as stream, warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which are not read
            archive = zipfile.ZipFile(stream)
            if sum(part.file_size for part in archive.infolist()) > _UNPACKED_MEGABYTES * 10**6:
                raise InputError(f"unpacks to more than {_UNPACKED_MEGABYTES} MB. Save it as CSV.")
            # Some programs store 0 for every formula, and ask for a calculation on opening.
            main = "xl/workbook.xml"
            stale = main in archive.namelist() and b'fullCalcOnLoad="1"' in archive.read(main)
            pages = openpyxl.load_workbook(stream, read_only=True, data_only=True).worksheets
            page = _chosen(pages, name, holds_table)
            return Rows(()) if page is None else _Parser(page, stale).read()
    except (InputError, MemoryError):
        raise
    except Exception as error:  # damage shows as any of many errors from zipfile, XML and openpyxl
        raise InputError(f"not a readable .xlsx workbook ({error}). Save it again.") from None


def _chosen(pages: list[Any], name: str | None, holds_table: Callable[[Rows], bool]) -> Any:
    """The sheet of that name in any letter case, or else the only one with a table."""
    starts = {page: Rows(islice(_Parser(page).rows(uncomputed="0"), _FIRST_ROWS)) for page in pages}
    filled = [page for page in pages if starts[page]]
    if not filled:
        return None
    if name is None:
        filled = [page for page in filled if next(_Parser(page).rows(), None)] or filled  # not formulas alone
        found = [page for page in filled if len(filled) == 1 or holds_table(starts[page])]
    else:
        found = [page for page in filled if page.title.strip().casefold() == name.strip().casefold()]
        found = [page for page in found if page.title == name] or found
    if len(found) != 1:
        names = ", ".join(repr(page.title) for page in filled)
        raise InputError(f"has the sheets {names}. Name one of them with the key `sheet`.")
    return found[0]


class _Parser(WorkSheetParser):  # type: ignore[misc]
    """openpyxl's streaming parser. Its public face hides merged cells, and formulas with no value."""

    def __init__(self, page: Any, zeros_are_stale: bool = False) -> None:
        book = page.parent
        super().__init__(page._get_source(), page._shared_strings, True, book.epoch, book._date_formats)
        self._no_values = (None, 0) if zeros_are_stale else (None,)
        self._uncomputed: dict[int, array[int]] = {}
        self._columns: set[int] = set()  # those with a value of their own

    def parse_cell(self, element: Any) -> tuple[int, str | None]:
        """The column from 0, and the text; None for a formula with no stored value."""
        cell = super().parse_cell(element)
        value, column, line = cell["value"], cell["column"] - 1, cell["row"]
        if value in self._no_values and element.get("t") != "str" and element.find(FORMULA_TAG) is not None:
            self._uncomputed.setdefault(column, array("I")).append(line)
            return column, None
        return column, _text(value)

    def rows(self, uncomputed: str = "") -> Iterator[Row]:
        size = 0
        for line, cells in self.parse():
            self.row_dimensions.clear()
            texts = {column: uncomputed if text is None else text for column, text in cells}
            if texts := {column: text for column, text in texts.items() if text}:
                self._columns.update(texts)
                size += max(texts) + sum(map(len, texts.values()))
                if size > _UNPACKED_MEGABYTES * 10**6:
                    raise InputError(f"holds over {_UNPACKED_MEGABYTES} MB of text. Save the table alone.")
                yield line, [texts.get(column, "") for column in range(max(texts) + 1)]

    def read(self) -> Rows:
        rows = Rows(self.rows())
        if self.merged_cells:
            stored, rows = rows, Rows(self._unmerged(rows))
            rows.as_stored = stored
        letters = openpyxl.utils.get_column_letter
        rows.uncomputed = {column: (letters(column + 1), lines) for column, lines in self._uncomputed.items()}
        return rows

    def _unmerged(self, rows: Rows) -> Iterator[Row]:
        """A merged cell's value stands in every row and column that it covers, unless it is a title."""
        waiting = sorted(self.merged_cells.mergeCell, key=lambda block: -block.min_row)
        begun: list[tuple[Any, str]] = []
        for line, cells in rows:
            begun = [(block, text) for block, text in begun if block.max_row >= line]
            is_title = not begun and sum(map(bool, cells)) == 1 and any(map(str.isalpha, cells[-1]))
            while waiting and waiting[-1].min_row <= line:
                block = waiting.pop()
                if block.min_row == line and not (is_title and block.max_row == line):
                    begun.append((block, "".join(cells[block.min_col - 1 : block.min_col])))
            for block, text in begun:
                for column in self._columns.intersection(range(block.min_col - 1, block.max_col)):
                    cells += [""] * (column + 1 - len(cells))
                    cells[column] = text
            yield line, cells


def _text(value: object) -> str:
    if not isinstance(value, float):
        return "" if value is None else plain(str(value)).strip()
    # With three decimals, the point could be taken for a mark between thousands.
    return str(int(value)) if value.is_integer() else repr(value) + "0" * (repr(value)[-4:-3] == ".")
