"""The table of a staircase fatigue test."""

import re
from dataclasses import dataclass, replace
from pathlib import Path
from unicodedata import normalize

from fescf.errors import InputError
from fescf.inputs.columns import Columns, Decimal
from fescf.inputs.rows import Row, read_rows

MOST_ROWS = 2000
_HEADING_WITHIN = 50  # rows
_STRESS_RANGE = 10, 3000  # N/mm²
_MARKS: dict[str | None, Decimal | None] = {None: None, ".": ".", ",": ","}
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


def read_series(path: Path, sheet: str | None, decimal: str | None) -> Series:
    if decimal not in _MARKS:
        raise InputError(f"--decimal {decimal!r}: must be a point or a comma.")
    try:
        table = _table(path, read_rows(path, sheet, may_be_one_column=False), _MARKS[decimal])
        stresses, outcomes = table.numbers(_column(table, "stress")), _outcomes(table)
        columns = zip(table.rows, stresses, outcomes, _specimens(table), _cycles(table), strict=True)
    except InputError as error:
        # The shared reader speaks of the load file's keys, which are options here.
        message = str(error).replace("the key `sheet`", "--sheet")
        raise InputError(re.sub(r"Set decimal = .*", "Give --decimal , or --decimal .", message)) from None
    trials = tuple(Trial(row[0], stress, failed, name, n) for row, stress, failed, name, n in columns)
    for trial in trials:
        if not _STRESS_RANGE[0] <= trial.stress <= _STRESS_RANGE[1]:
            raise InputError(
                f"{path}: line {trial.line}: stress = {trial.stress:g} is outside {_STRESS_RANGE[0]} to "
                f"{_STRESS_RANGE[1]}. Give the amplitude in N/mm²."
            )
    return Series(path, trials)


def _outcome(cell: str) -> bool | None:
    return _FAILED.get(re.sub(r"[\s_‐-―-]", "", normalize("NFKC", cell).casefold()))


def _table(path: Path, rows: list[Row], decimal: Decimal | None) -> Columns:
    """The headings are found by name: with its cycles left empty, a run-out has few numbers to go by."""
    for index, (_, heads) in enumerate(rows[:_HEADING_WITHIN]):
        table = Columns(path, tuple((cell.lstrip("#% "),) for cell in heads), rows[index + 1 :], (), decimal)
        if table.named("stress") and table.named("result"):
            break
    else:
        raise InputError(
            f"{path}: has no row of headings with both 'stress' and 'result'. Name the columns so."
        )
    data = []
    for row, stress in zip(table.rows, table.texts(_column(table, "stress")), strict=True):
        # Units, notes and repeated headings have neither a number for a stress nor an outcome.
        is_test = re.match(r"[-+±]?[.,]?\d", stress) or any(_outcome(cell) is not None for cell in row[1])
        if is_test and not re.match(r"#(\s|$)", row[1][0]):
            data.append(row)
    if not 0 < len(data) <= MOST_ROWS:
        raise InputError(
            f"{path}: has {len(data)} rows of tests, and must have 1 to {MOST_ROWS}. Is it the right file?"
        )
    return replace(table, rows=data)


def _column(table: Columns, name: str) -> int:
    first, *others = table.named(name)
    if others:
        raise InputError(
            f"{table.path}: the columns {table.listed([first, *others])} are alike. Rename all but one."
        )
    return first


def _outcomes(table: Columns) -> list[bool]:
    found = []
    for (line, _), cell in zip(table.rows, table.texts(_column(table, "result")), strict=True):
        if (failed := _outcome(cell)) is None:
            raise InputError(f"{table.path}: line {line}: result = {cell[:40]!r}. Write failure or runout.")
        found.append(failed)
    return found


def _specimens(table: Columns) -> list[str | None]:
    if not table.named("specimen"):
        return [None] * len(table.rows)
    cells = table.texts(_column(table, "specimen"))
    if any(cells) and not all(cells):
        line, _ = table.rows[cells.index("")]
        raise InputError(f"{table.path}: line {line}: the specimen is empty. Name it in every row.")
    return [" ".join(normalize("NFKC", cell).casefold().split()) or None for cell in cells]


def _cycles(table: Columns) -> list[float | None]:
    """They only draw warnings, so a cell such as ">10^7" counts as not given."""
    if not table.named("cycles"):
        return [None] * len(table.rows)
    column = _column(table, "cycles")

    def number(row: Row) -> float | None:
        try:
            return replace(table, rows=[row]).numbers(column)[0]
        except InputError:
            return None

    return [number(row) for row in table.rows]
