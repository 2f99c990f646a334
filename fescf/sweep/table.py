"""A user's table of variants: a heading of keys, and one variant a row."""

import csv
import re
import warnings
import zipfile
from collections.abc import Iterable, Mapping
from itertools import islice
from pathlib import Path

from fescf.errors import InputError
from fescf.inputs.columns import Columns
from fescf.inputs.rows import MEGABYTES, Row, read_rows
from fescf.inputs.text import read_text
from fescf.sweep.keys import Base, Value
from fescf.sweep.variants import MOST_POINTS, Variant, check_count, value_of

NAME = "name"
_REMARKS = re.compile("(remark|note|comment)s?", re.IGNORECASE)
_DOTTED = re.compile(r"[A-Za-z_]+\.[A-Za-z_][\w.\[\]]*")
# The readers' mends name keys of the load file, which a table of variants does not have.
_MENDS = {
    'Set decimal = "," or decimal = ".".': "Write it with a decimal point, or without grouping.",
    "Name one of them with the key `sheet`.": "Save the variants as a file of their own.",
}


def listed_variants(base: Base, rows: Iterable[Mapping[str, Value]]) -> list[Variant]:
    return [
        Variant(
            {key: value_of(key, base.kind(key), value) for key, value in row.items() if key != NAME},
            _label(str(row.get(NAME, ""))),
        )
        for row in islice(rows, MOST_POINTS + 1)
    ]


def read_variants(base: Base, path: Path) -> list[Variant]:
    """An empty cell keeps the value of the crank or load file."""
    try:
        return _variants(base, path, _rows(path))
    except InputError as error:
        message = str(error).removeprefix(f"{path}: ")
        for theirs, ours in _MENDS.items():
            message = message.replace(theirs, ours)
        raise InputError(f"{path}: {message}") from None


def _rows(path: Path) -> list[Row]:
    rows = read_rows(path, None, may_be_one_column=True)
    if zipfile.is_zipfile(path):
        return rows
    decoded = read_text(path, MEGABYTES)
    if decoded.guessed:
        message = (
            f"{path} is not UTF-8 and was read as Windows-1252. If a name looks wrong, save it as UTF-8."
        )
        warnings.warn(message, stacklevel=1)
    # The reader tells the delimiter from rows of numbers, and a table of words has none.
    if not re.search(r"\d", decoded.text) and (mark := re.search("[;,\t]", decoded.text)):
        lines = enumerate(csv.reader(decoded.text.split("\n"), delimiter=mark[0]), 1)
        return [(line, [cell.strip() for cell in cells]) for line, cells in lines if "".join(cells).strip()]
    return [row for row in rows if not row[1][0].startswith("```")]


def _label(text: str) -> str:
    return " ".join("".join(letter if letter.isprintable() else " " for letter in text).split())[:200]


def _variants(base: Base, path: Path, rows: list[Row]) -> list[Variant]:
    keys, rows = _heading(rows)
    unread = {"", NAME, *filter(_REMARKS.fullmatch, keys)}
    kinds = {column: base.kind(key) for column, key in enumerate(keys) if key not in unread}
    check_count(len(rows))
    for line, cells in rows:
        if loose := [c for column, c in enumerate(cells) if c and not "".join(keys[column : column + 1])]:
            raise InputError(
                f"line {line}: {loose[0][:40]!r} stands under no heading. Give its column a key; "
                "decimal commas need semicolons or tabs between the columns."
            )
    changes: dict[int, dict[str, Value]] = {line: {} for line, _ in rows}
    for column, kind in kinds.items():
        filled = [(line, cells) for line, cells in rows if "".join(cells[column : column + 1])]
        table = Columns(path, tuple((key,) for key in keys), filled, (), None)
        cells_given = table.texts(column) if isinstance(kind, tuple) else table.numbers(column)
        for (line, _), given in zip(filled, cells_given, strict=True):
            try:
                changes[line][keys[column]] = value_of(keys[column], kind, given)
            except InputError as error:
                raise InputError(f"line {line}: {error}") from None
    return [
        Variant(changes[line], _label(dict(zip(keys, cells, strict=False)).get(NAME, "")))
        for line, cells in rows
    ]


def _heading(rows: list[Row]) -> tuple[list[str], list[Row]]:
    """The keys, and the rows below them. A title above them, and comments, are passed over."""
    shares = [
        sum(bool(_DOTTED.fullmatch(cell)) or cell.lower() in ("", NAME) for cell in cells) / len(cells)
        if any(map(_DOTTED.match, cells))
        else -1
        for _, cells in rows[:30]
    ]
    if max(shares, default=-1) < 0:
        raise InputError("has no heading. Put keys such as crankpin.fillet_radius in its first row.")
    first = shares.index(max(shares))
    keys = [NAME if cell.lower() == NAME else _usual_case(cell) for cell in rows[first][1]]
    if twice := [key for key in keys if key and keys.count(key) > 1]:
        raise InputError(f"has the column {twice[0]} twice. Remove one.")
    # "#1" may name a variant, and "#N/A" is a spreadsheet's error.
    below = [row for row in rows[first + 1 :] if keys[0] == NAME or not row[1][0].startswith("# ")]
    if not below:
        raise InputError("has no variants below its heading. Add one a row.")
    return keys, below


def _usual_case(key: str) -> str:
    """Only the names of factors hold capitals."""
    return re.sub(r"(alpha|beta|gamma)_(\w+)", lambda found: f"{found[1]}_{found[2].upper()}", key.lower())
