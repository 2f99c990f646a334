"""A user's table of variants: a heading of keys, and one variant a row."""

import re
import zipfile
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from itertools import islice
from pathlib import Path

from fescf.errors import InputError
from fescf.inputs.tables.columns import Columns
from fescf.inputs.tables.packed import Rows, cell_at
from fescf.inputs.tables.rows import MEGABYTES, read_rows
from fescf.inputs.text import read_text, refusals_of, warn_of_code_page
from fescf.study.variants.combining import MOST_POINTS, Variant, check_count, value_of
from fescf.study.variants.headings import heading_of, key_in, scale_of
from fescf.study.variants.keys import Base, Value

NAME = "name"
_HEADING_WITHIN = 30  # rows
_REMARKS = re.compile("(remark|note|comment)s?", re.IGNORECASE)
_TOTAL = re.compile(r"(grand )?(totals?|sum|summe)\W*", re.IGNORECASE)
_DOTTED = re.compile(r"[A-Za-z_]+\.[A-Za-z_][\w.\[\]]*")
# The readers' mends name keys of the load file, which a table of variants does not have.
_MENDS = {
    'Set decimal = "," or decimal = ".".': "Write it with a decimal point, or without grouping.",
    "Name one of them with the key `sheet`.": "Save the variants as a file of their own.",
}


def listed_variants(base: Base, rows: Iterable[Mapping[str, Value]]) -> list[Variant]:
    def variant(row: Mapping[str, Value]) -> Variant:
        changes = {key: value_of(key, base.kind(key), value) for key, value in row.items() if key != NAME}
        return Variant(changes, _label(str(row.get(NAME, ""))))

    return [variant(row) for row in islice(rows, MOST_POINTS + 1)]


def read_variants(base: Base, path: Path) -> list[Variant]:
    """An empty cell keeps the value of the crank or load file."""
    with refusals_of(path, _MENDS):
        return _variants(base, _rows(path))


def _holds_variants(rows: Rows) -> bool:
    """A read-me may name the keys, but it has words beside them."""
    return _best_heading(rows)[0] > 0.5 and not all(_DOTTED.match(cells[0]) for _, cells in list(rows)[-2:])


def _rows(path: Path) -> Rows:
    rows = read_rows(path, None, _holds_variants, may_be_one_column=True)
    if len(rows) > 2 * MOST_POINTS:  # at once, with room for titles and comments
        check_count(len(rows) - 1)
    if zipfile.is_zipfile(path):
        return rows
    if read_text(path, MEGABYTES).guessed:
        warn_of_code_page(path)
    return rows.only(index for index, (_, cells) in enumerate(rows) if not cells[0].startswith("```"))


def _label(text: str) -> str:
    return " ".join("".join(letter if letter.isprintable() else " " for letter in text).split())[:200]


def _variants(base: Base, every: Rows) -> list[Variant]:
    share, first = _best_heading(every)
    if share < 0:
        advice = "Put keys such as crankpin.fillet_radius in its first row."
        raise InputError(every.formula_fault() or f"has no heading. {advice}")
    heading = heading_of(every, first)
    keys = [NAME if key.lower() == NAME else _usual_case(key) for key in heading.keys]
    if twice := [key for key, count in Counter(keys).items() if key and count > 1]:
        raise InputError(f"has the column {twice[0]} twice. Remove one.")
    # "#1" may name a variant, and "#N/A" is a spreadsheet's error.
    below = range(heading.end, len(every))
    rows = every.only(n for n in below if keys[0] == NAME or not every[n][1][0].startswith("# "))
    unread = {"", NAME, *filter(_REMARKS.fullmatch, keys)}
    kinds = {column: base.kind(key) for column, key in enumerate(keys) if key not in unread}
    if fault := every.formula_fault(kinds, every[first][0]):
        raise InputError(fault)
    if not rows:
        raise InputError("has no variants below its heading. Add one a row.")
    check_count(len(rows))
    if _TOTAL.fullmatch(rows[-1][1][0]):
        raise InputError(f"line {rows[-1][0]} looks like a row of totals. Remove it, or rename the variant.")
    for line, cells in rows:
        if loose := [cell for column, cell in enumerate(cells) if cell and not cell_at(keys, column)]:
            raise InputError(
                f"line {line}: {loose[0][:40]!r} stands under no heading. Give its column a key; "
                "decimal commas need semicolons or tabs between the columns."
            )
    changes: dict[int, dict[str, Value]] = {line: {} for line, _ in rows}
    for column, kind in kinds.items():
        filled = rows.only(n for n, (_, cells) in enumerate(rows) if cell_at(cells, column))
        table = Columns(tuple((key,) for key in keys), filled, (), None)
        cells_given: Sequence[Value] = table.texts(column)
        if not isinstance(kind, tuple):
            scale = scale_of(keys[column], heading.units[column], heading.titles)
            cells_given = [v if scale == 1 else float(f"{scale * v:.12g}") for v in table.numbers(column)]
        for (line, _), given in zip(filled, cells_given, strict=True):
            try:
                changes[line][keys[column]] = value_of(keys[column], kind, given)
            except InputError as error:
                raise InputError(f"line {line}: {error}") from None
    names = [_label(cell_at(cells, keys.index(NAME))) if NAME in keys else "" for _, cells in rows]
    return list(map(Variant, changes.values(), names))


def _best_heading(rows: Rows) -> tuple[float, int]:
    """The share of keys in the row that has most, and its index. Titles above it are passed over."""
    shares = [_share_of_keys(cells) for _, cells in islice(rows, _HEADING_WITHIN)]
    return max(shares), shares.index(max(shares))


def _share_of_keys(cells: list[str]) -> float:
    keys = [key for key in map(key_in, cells) if _DOTTED.fullmatch(key) or key.lower() in ("", NAME)]
    return len(keys) / len(cells) if any(map(_DOTTED.match, cells)) else -1


def _usual_case(key: str) -> str:
    """Only the names of factors hold capitals."""
    return re.sub(r"(alpha|beta|gamma)_(\w+)", lambda found: f"{found[1]}_{found[2].upper()}", key.lower())
