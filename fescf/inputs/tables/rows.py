"""The rows of a CSV, text or xlsx file, as text cells."""

import csv
import re
from collections.abc import Callable, Iterator
from itertools import islice, pairwise
from pathlib import Path

from fescf.errors import InputError
from fescf.inputs.tables.packed import Row, Rows
from fescf.inputs.text import plain, read_text

MEGABYTES = 100
_LONGEST_LINE = 500_000  # characters
_SAMPLE = 400
_NUMBERS_ONLY = re.compile(r"[-+\d.,eE\s]*")


def read_rows(
    path: Path, sheet: str | None, holds_table: Callable[[Rows], bool], may_be_one_column: bool
) -> Rows:
    """`holds_table` tells a workbook's sheet from its read-me. The caller names the file in refusals."""
    try:
        size = path.stat().st_size
        with path.open("rb") as stream:
            mark = stream.read(4)
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", error)
        raise InputError(f"cannot be read: {reason}. Check the path.") from None
    if size > MEGABYTES * 10**6:
        raise InputError(f"larger than the limit of {MEGABYTES} MB. Save only the columns needed.")
    if mark == b"\xd0\xcf\x11\xe0":
        raise InputError("an old or password-protected workbook. Save it as .xlsx or CSV.")
    if mark == b"PK\x03\x04":
        from fescf.inputs.tables.workbook import workbook_rows  # loads openpyxl

        rows = workbook_rows(path, sheet, holds_table)
    else:
        try:
            rows = Rows(_text_rows(read_text(path, MEGABYTES).text, may_be_one_column))
        except csv.Error as error:
            raise InputError(f"not a table ({error}). Look for a quote that is not closed.") from None
    if not rows:
        raise InputError(rows.formula_fault() or "is empty, with no rows of numbers. Is it the right file?")
    return rows


def _lines(text: str) -> Iterator[str]:
    """A part at a time, since a list of all lines takes several times the memory of their text."""
    start = 0
    while start < len(text):
        end = text.rfind("\n", start, start + _LONGEST_LINE + 1)
        if len(text) - start <= _LONGEST_LINE:
            end = len(text)
        elif end < 0:
            raise InputError(
                f"has a line of over {_LONGEST_LINE:,} characters. Save only the columns needed."
            )
        yield from plain(text[start:end]).split("\n")
        start = end + 1


def _text_rows(text: str, may_be_one_column: bool) -> Iterator[Row]:
    delimiter = _delimiter(text, may_be_one_column)
    if delimiter is None:
        return enumerate(map(_split_at_spaces, _lines(text)), 1)
    reader = csv.reader(_lines(text), delimiter=delimiter, skipinitialspace=True)
    return ((reader.line_num, cells) for cells in reader)


def _split_at_spaces(line: str) -> list[str]:
    if _NUMBERS_ONLY.fullmatch(line):
        return line.split()
    if '"' in line:
        return [quoted or bare for quoted, bare in re.findall(r'"([^"]*)"|(\S+)', line)]
    line = line.strip().lstrip("#%").strip() if re.match(r"\s*[#%]\s*[^\d\s.+-]", line) else line.strip()
    # Headings of several words are set apart by wider gaps.
    if re.match(r"[^\d.+-]", line) and re.search(r"\S {2,}\S", line):
        return re.split(r"\s{2,}", line)
    return re.split(r"\s+(?![(\[])", line)


def _delimiter(text: str, may_be_one_column: bool) -> str | None:
    """None for spaces. Judged on lines from all over the file, since titles follow no pattern."""
    if declared := re.fullmatch(r'"?sep=(.)"?', next(_lines(text), "").strip(" ")):
        return declared[1]

    def filled() -> Iterator[str]:
        return (line for line in _lines(text) if line.strip(" \t;,"))

    stride = sum(1 for _ in filled()) // _SAMPLE + 1
    spread = (line for line in islice(filled(), 0, None, stride) if re.search(r"\d", line))
    sample = [re.sub(r'"[^"]*"', "0", line.strip(" ")) for line in spread]

    def mostly(pattern: str) -> bool:
        return 2 * sum(bool(re.search(pattern, line)) for line in sample) > len(sample)

    if not sample:  # words alone
        return mark[0] if (mark := re.search("[;,\t]", text)) else None
    for delimiter in ";|":
        if mostly(re.escape(delimiter)):
            return delimiter
    if mostly(r"\t") and not mostly(r",\t|\t,"):
        return None if mostly(r"\d\t\t+[-\d]") and not mostly(r"\d\t[-\d]") else "\t"
    if not mostly(",") or (mostly(r"^[-+\d,.eE]+ +[-+\d]") and not mostly(r",\s|\.\d+,")):
        return None
    if mostly(r"^(?!.*(\D,|,\D|\.)).*(\d +[^\W\d]|[^\W\d] +\d)"):  # as in "312,5 runout"
        return None
    if may_be_one_column and mostly(r"^[-+]?\d+,\d+([eE][-+]?\d+)?$"):
        # "12,5" is two columns only if the first counts upwards, as no measured quantity does.
        firsts = (int(found[1]) for line in filled() if (found := re.match(r"\s*([-+]?\d{1,15}),", line)))
        if not all(a < b for a, b in pairwise(islice(firsts, _SAMPLE))):
            return ";"
    return ","
