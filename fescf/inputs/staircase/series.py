"""The table of a staircase fatigue test."""

import re
from dataclasses import dataclass, replace
from itertools import islice
from pathlib import Path
from unicodedata import normalize

from fescf.errors import InputError
from fescf.inputs.staircase.headings import AMPLITUDE, ROLES, cycles_scale, is_measure, stress_scale
from fescf.inputs.tables.columns import Columns, Decimal
from fescf.inputs.tables.packed import Rows, cell_at
from fescf.inputs.tables.rows import read_rows
from fescf.inputs.tables.units import column_units, is_unit
from fescf.inputs.text import refusals_of

MOST_ROWS = 2000
_HEADING_WITHIN = 50  # rows
_LOWEST, _HIGHEST = 10, 3000  # of a stress, N/mm²
_MARKS: dict[str | None, Decimal | None] = {None: None, ".": ".", ",": ","}
# The shared reader speaks of the load file's keys, which are options here.
_MENDS = {
    "the key `sheet`": "--sheet",
    'Set decimal = "," or decimal = ".".': "Give --decimal , or --decimal .",
}
_FAILED = dict.fromkeys(("failure", "failed", "fail", "fracture", "fractured", "broken"), True)
_FAILED |= dict.fromkeys(("runout", "survived", "survivor"), False)


@dataclass(frozen=True)
class Trial:
    line: int
    stress: float  # the amplitude, N/mm²
    failed: bool
    specimen: str | None
    cycles: float | None


@dataclass(frozen=True)
class Series:
    path: Path
    trials: tuple[Trial, ...]  # in the file's order
    remarks: tuple[str, ...] = ()  # on how the file was read


def read_series(path: Path, sheet: str | None, decimal: str | None) -> Series:
    if decimal not in _MARKS:
        raise InputError(f"--decimal {decimal!r}: must be a point or a comma.")
    with refusals_of(path, _MENDS):
        table = _table(read_rows(path, sheet, _holds_tests, may_be_one_column=False), _MARKS[decimal])
        column = _column(table, "stress")
        assert column is not None
        scale, remarks = stress_scale(table, column)
        stresses = [scale * stress for stress in table.numbers(column)]
        columns = zip(table.rows, stresses, _outcomes(table), _specimens(table), _cycles(table), strict=True)
        trials = tuple(Trial(row[0], stress, failed, name, n) for row, stress, failed, name, n in columns)
        for trial in trials:
            if not _LOWEST <= trial.stress <= _HIGHEST:
                fault = f"stress = {trial.stress:g} is outside {_LOWEST} to {_HIGHEST}"
                raise InputError(f"line {trial.line}: {fault}. Give the amplitude in N/mm².")
    return Series(path, trials, remarks)


def _outcome(cell: str) -> bool | None:
    return _FAILED.get(re.sub(r"[\s_‐-―-]", "", normalize("NFKC", cell).casefold()))


def _has_outcome(cells: list[str]) -> bool:
    return any(_outcome(cell) is not None for cell in cells)


def _holds_tests(rows: Rows) -> bool:
    """A read-me may explain both outcomes, but a staircase has three tests or more."""
    return sum(_has_outcome(cells) and bool(re.search(r"\d", "".join(cells))) for _, cells in rows) >= 3


def _heading_row(rows: Rows) -> int:
    """The first that names stress and result, or else the one above the tests that names most columns."""
    scores = [(0, 0)]
    for index, (_, cells) in enumerate(islice(rows, _HEADING_WITHIN)):
        table = Columns(tuple((cell.lstrip("#% "),) for cell in cells), rows, (), None)
        if table.named("stress") and table.named("result"):
            return index
        if _has_outcome(cells) and any(re.fullmatch(r"[\d.,]+", cell) for cell in cells):
            break
        if cells[1:] and any(map(ROLES["stress"].search, cells)):
            scores.append((sum(any(map(role.search, cells)) for role in ROLES.values()), index))
    if len(scores) == 1:
        raise InputError(
            "has no row of headings with both 'stress' and 'result'. Name the columns so. "
            "A load or a moment must first be turned into the local stress."
        )
    return max(scores)[1]


def _table(rows: Rows, decimal: Decimal | None) -> Columns:
    """The headings are found by name: with its cycles left empty, a run-out has few numbers to go by."""
    start = _heading_row(rows)
    line, heads = rows[start]
    if fault := rows.formula_fault(from_line=line):
        raise InputError(fault)
    titles = tuple(" ".join(cells) for _, cells in islice(rows, start))
    table = Columns(tuple((cell.lstrip("#% "),) for cell in heads), rows, (), decimal, titles)
    column = _column(table, "stress")
    if column is None:
        raise InputError(f"none of the columns {table.listed(range(len(heads)))} is the stress amplitude.")
    data: list[int] = []
    for index, (_, cells) in islice(enumerate(rows), start + 1, None):
        # Units, notes and repeated headings have neither a number for a stress nor an outcome.
        is_test = re.match(r"[-+±]?[.,]?\d", cell_at(cells, column)) or _has_outcome(cells)
        if is_test and cells != heads and not re.match(r"#(\s|$)", cells[0]):
            data.append(index)
        if len(data) > MOST_ROWS:
            raise InputError(f"has over {MOST_ROWS} rows of tests. Is it the right file?")
    if not data:
        raise InputError("is empty below its headings. Add one test a row.")
    between = [rows[index][1] for index in range(start + 1, min(data[0], start + 3))]
    subheadings = [
        cells for cells in between if cells[1:] or is_unit(cells[0]) or (column == 0 and is_measure(cells[0]))
    ]
    headings = tuple(
        (*own, *(cells[n] for cells in subheadings if cell_at(cells, n)))
        for n, own in enumerate(table.headings)
    )
    titles += tuple(cells[0] for cells in between if not cells[1:])
    return replace(table, headings=headings, rows=rows.only(data), titles=titles)


def _column(table: Columns, role: str) -> int | None:
    """By its plain name, or else by a heading that describes it."""
    names = replace(table, headings=tuple(cells[:1] for cells in table.headings))
    named = names.named(role)
    found = named or [n for n, (name,) in enumerate(names.headings) if ROLES[role].search(name)]
    if role == "result" and not named:
        found = [n for n in range(len(names.headings)) if _has_outcome(table.texts(n))] or found
    if role == "stress":
        units = {n: column_units(names.headings[n]) for n in found}
        found = [n for n in found if all(unit.quantity == "pressure" for unit in units[n])] or found
        found = [n for n in found if AMPLITUDE.search(names.headings[n][0])] or found
    if found[1:] and (role != "cycles" or named):
        mend = f"Name one of them {role!r}, and the others otherwise."
        raise InputError(f"the columns {table.listed(found)} are alike. {mend}")
    return found[0] if len(found) == 1 else None


def _outcomes(table: Columns) -> list[bool]:
    found, column = [], _column(table, "result")
    if column is None:
        raise InputError("has no column 'result'. Add one, with failure or runout in each row.")
    for (line, _), cell in zip(table.rows, table.texts(column), strict=True):
        if (failed := _outcome(cell)) is None:
            raise InputError(f"line {line}: result = {cell[:40]!r}. Write failure or runout.")
        found.append(failed)
    return found


def _specimens(table: Columns) -> list[str | None]:
    if (column := _column(table, "specimen")) is None:
        return [None] * len(table.rows)
    cells = table.texts(column)
    if any(cells) and not all(cells):
        line, _ = table.rows[cells.index("")]
        raise InputError(f"line {line}: the specimen is empty. Name it in every row.")
    return [" ".join(normalize("NFKC", cell).casefold().split()) or None for cell in cells]


def _cycles(table: Columns) -> list[float | None]:
    """They only draw warnings, so a cell such as ">10^7" counts as not given."""
    if (column := _column(table, "cycles")) is None:
        return [None] * len(table.rows)
    scale = cycles_scale(" ".join(table.headings[column]))

    def number(index: int) -> float | None:
        try:
            return scale * replace(table, rows=table.rows.only([index])).numbers(column)[0]
        except InputError:
            return None

    return [number(index) for index in range(len(table.rows))]
