"""The rows of a CSV, text or xlsx file, as text cells."""

import csv
import io
import re
import warnings
import zipfile
from collections.abc import Iterable
from itertools import islice, pairwise
from pathlib import Path

from fescf.errors import InputError
from fescf.inputs.text import read_bytes, read_text

MEGABYTES = 100
_UNPACKED_MEGABYTES = 500
_SAMPLE = 400

Row = tuple[int, list[str]]  # the line's number, and its cells


def read_rows(path: Path, sheet: str | None, may_be_one_column: bool) -> list[Row]:
    """Empty rows and empty cells at a row's end are left out."""
    try:
        size = path.stat().st_size
        with path.open("rb") as stream:
            mark = stream.read(4)
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", error)
        raise InputError(f"{path}: cannot be read: {reason}. Check the path.") from None
    if size > MEGABYTES * 10**6:
        raise InputError(f"{path}: larger than the limit of {MEGABYTES} MB. Save only the columns needed.")
    if mark == b"\xd0\xcf\x11\xe0":
        raise InputError(f"{path}: an old or password-protected workbook. Save it as .xlsx or CSV.")
    if mark == b"PK\x03\x04":
        return _workbook_rows(path, sheet)
    try:
        return _trimmed(_text_rows(read_text(path, MEGABYTES).text, may_be_one_column))
    except csv.Error as error:
        raise InputError(f"{path}: not a table ({error}). Look for a quote that is not closed.") from None


def _trimmed(rows: Iterable[Row]) -> list[Row]:
    kept = []
    for line, cells in rows:
        cells = [cell.strip() for cell in cells]
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            kept.append((line, cells))
    return kept


def _text_rows(text: str, may_be_one_column: bool) -> Iterable[Row]:
    lines = re.sub("[\u00a0\u2009\u202f]", " ", text).replace("\u200b", "").replace("−", "-").split("\n")
    delimiter = _delimiter(lines, may_be_one_column)
    if delimiter is None:
        return ((number, _split_at_spaces(line)) for number, line in enumerate(lines, 1))
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    return ((reader.line_num, cells) for cells in reader)


def _split_at_spaces(line: str) -> list[str]:
    if '"' in line:
        return [quoted or bare for quoted, bare in re.findall(r'"([^"]*)"|(\S+)', line)]
    line = line.strip().lstrip("#%").strip() if re.match(r"\s*[#%]\s*[^\d\s.+-]", line) else line.strip()
    # Headings of several words are set apart by wider gaps.
    if re.match(r"[^\d.+-]", line) and re.search(r"\S {2,}\S", line):
        return re.split(r"\s{2,}", line)
    return re.split(r"\s+(?![(\[])", line)


def _delimiter(lines: list[str], may_be_one_column: bool) -> str | None:
    """None for spaces. Judged on lines from all over the file, since titles follow no pattern."""
    if declared := re.fullmatch(r'"?sep=(.)"?', lines[0].strip(" ")):
        return declared[1]
    filled = [line for line in lines if line.strip(" \t;,")]
    spread = (line for line in filled[:: len(filled) // _SAMPLE + 1] if re.search(r"\d", line))
    sample = [re.sub(r'"[^"]*"', "0", line.strip(" ")) for line in spread]

    def mostly(pattern: str) -> bool:
        return 2 * sum(bool(re.search(pattern, line)) for line in sample) > len(sample)

    for delimiter in ";|":
        if mostly(re.escape(delimiter)):
            return delimiter
    if mostly(r"\t") and not mostly(r",\t|\t,"):
        return None if mostly(r"\d\t\t+[-\d]") and not mostly(r"\d\t[-\d]") else "\t"
    if not mostly(",") or (mostly(r"^[-+\d,.eE]+ +[-+\d]") and not mostly(r",\s|\.\d+,")):
        return None
    if may_be_one_column and mostly(r"^[-+]?\d+,\d+([eE][-+]?\d+)?$"):
        # "12,5" is two columns only if the first counts upwards, as no measured quantity does.
        firsts = (int(found[1]) for line in filled if (found := re.match(r"\s*([-+]?\d{1,15}),", line)))
        if not all(a < b for a, b in pairwise(islice(firsts, _SAMPLE))):
            return ";"
    return ","


def _workbook_rows(path: Path, sheet: str | None) -> list[Row]:
    import openpyxl

    content = io.BytesIO(read_bytes(path, MEGABYTES))
    try:
        if sum(part.file_size for part in zipfile.ZipFile(content).infolist()) > _UNPACKED_MEGABYTES * 10**6:
            raise InputError(f"{path}: unpacks to more than {_UNPACKED_MEGABYTES} MB. Save it as CSV.")
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which are not read
            pages = openpyxl.load_workbook(content, read_only=True, data_only=True).worksheets
            for page in pages:
                page.reset_dimensions()  # some programs write a wrong size
            filled = {p.title: p for p in pages if any(v is not None for row in p.values for v in row)}
            if not filled:
                return []
            if sheet not in filled and (sheet is not None or len(filled) > 1):
                names = ", ".join(map(repr, filled))
                raise InputError(f"{path}: has the sheets {names}. Name one of them with the key `sheet`.")
            page = filled[sheet or next(iter(filled))]
            return _trimmed((line, [_cell(v) for v in row]) for line, row in enumerate(page.values, 1))
    except (InputError, MemoryError):
        raise
    except Exception as error:  # damage shows as any of many errors from zipfile, XML and openpyxl
        raise InputError(f"{path}: not a readable .xlsx workbook ({error}). Save it again.") from None


def _cell(value: object) -> str:
    if isinstance(value, float):
        # With an exponent, the point can never be taken for a mark between thousands.
        return str(int(value)) if value.is_integer() else f"{value:.16e}"
    return "" if value is None else str(value)
