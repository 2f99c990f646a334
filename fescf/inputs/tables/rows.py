"""The rows of a CSV, text or xlsx file, as text cells."""

import csv
import re
from collections.abc import Callable, Iterator
from itertools import chain, islice, pairwise
from pathlib import Path

from fescf.errors import InputError
from fescf.inputs.tables.packed import Rows, packed
from fescf.inputs.text import plain, read_text

MEGABYTES = 100
_BLOCK = 500_000  # characters
_SAMPLE = 400
_DIGIT = re.compile(r"\d")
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
            rows = _text_rows(read_text(path, MEGABYTES).text, may_be_one_column)
        except csv.Error as error:
            raise InputError(f"not a table ({error}). Look for a quote that is not closed.") from None
    if not rows:
        raise InputError(rows.formula_fault() or "is empty, with no rows of numbers. Is it the right file?")
    return rows


def _blocks(text: str, start: int = 0, stop: int | None = None) -> Iterator[str]:
    """Whole lines, a part at a time, since a list of all lines takes many times the memory of their text."""
    stop = len(text) if stop is None else stop
    longest = max(_BLOCK, len(text) // 4)  # a cycle has eight rows or more
    while start < stop:
        end = text.find("\n", min(start + _BLOCK, stop - 1), stop)
        end = stop if end < 0 else end
        if end - max(text.rfind("\n", start, end) + 1, start) > longest:
            raise InputError(f"has a line of over {longest:,} characters. Save only the columns needed.")
        yield plain(text[start:end])
        start = end + 1


def _lines(text: str, stop: int | None = None) -> Iterator[str]:
    return chain.from_iterable(block.split("\n") for block in _blocks(text, 0, stop))


def _text_rows(text: str, may_be_one_column: bool) -> Rows:
    """Below the last quote, lines are split a block at a time, which is many times quicker."""
    delimiter = _delimiter(text, may_be_one_column)
    rows, start, line = Rows(()), 0, 1
    if delimiter and '"' in text:
        start = text.find("\n", text.rfind('"')) + 1 or len(text)
        reader = csv.reader(_lines(text, start), delimiter=delimiter, skipinitialspace=True)
        rows = Rows((reader.line_num, cells) for cells in reader)
        line += reader.line_num
    for block in _blocks(text, start):
        rows.extend(line, _packed_lines(block, delimiter))
        line += block.count("\n") + 1
    return rows


def _packed_lines(block: str, delimiter: str | None) -> list[str]:
    if delimiter is None and _NUMBERS_ONLY.fullmatch(block):
        return list(map("\0".join, map(str.split, block.split("\n"))))
    if delimiter is None:
        return [packed(_split_at_spaces(line)) for line in block.split("\n")]
    block = block.replace(delimiter, "\0")
    if re.search(r"[^\S\n]", block):
        return [packed(line.split("\0")) for line in block.split("\n")]
    return block.split("\n")


def _sample(text: str) -> list[str]:
    """The beginnings of lines with digits, from all over the file. Most of a large one is leapt over."""
    lines, end, leap = [], 0, len(text) // _SAMPLE if len(text) > _BLOCK else 0
    while found := _DIGIT.search(text, end):
        end = text.find("\n", found.start()) + 1 or len(text)
        lines.append(text[text.rfind("\n", 0, found.start()) + 1 : min(end, found.start() + 2000)])
        end = text.find("\n", end - 1 + leap) + 1 or len(text)
    return [plain(line).rstrip("\n") for line in lines[:: len(lines) // _SAMPLE + 1]]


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

    sample = [re.sub(r'"[^"]*"', "0", line.strip(" ")) for line in _sample(text)]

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
        firsts = (int(found[1]) for line in _lines(text) if (found := re.match(r"\s*([-+]?\d{1,15}),", line)))
        if not all(a < b for a, b in pairwise(islice(firsts, _SAMPLE))):
            return ";"
    return ","
