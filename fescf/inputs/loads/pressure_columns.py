"""Which columns of a pressure file hold the angle and the pressure, and whether their headings agree."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from fescf.errors import InputError
from fescf.inputs.loads.cycles import WIDEST_GAP, Floats, stacked_angles
from fescf.inputs.loads.pressure import IN_MPA, Pressure
from fescf.inputs.tables.columns import Columns
from fescf.inputs.tables.units import Unit, column_units, is_unit, label_in, title_units

_ANGLE_HEADING = re.compile(r"angle|deg|°|winkel|theta|phi|\b(ca|cad|kw)\b", re.IGNORECASE)
_BEFORE_TDC = re.compile(r"(?<![a-z])(b\.?t\.?d\.?c|before t(dc|op)|v(or|\.)? ?z?ot\b)", re.IGNORECASE)
_BOTH_WAYS = re.compile(r"a\.?t\.?d\.?c|after|\bn(ach|\.)? ?z?ot\b|neg|[(\[, ]-", re.IGNORECASE)
_MOST_STRAYS, _FINEST_CYCLE = 10, 75_000  # rows
_COMMON_UNIT = re.compile(r"(?<![a-z])(mpa|kpa|pa|bar|psi)[ag]?(?![a-z])")
_AFTER_UNIT = r"(?:(?<![a-z])(?:[mkh]?pa|m?bar|psi)|cm[2²])[\s_(\[]*"
_REFERENCES = {
    "gauge": rf"{_AFTER_UNIT}(g|ü)\b|[(\[,_] ?(gau?ge|rel)\b|(gau?ge|relative) pressure|überdruck|\batü"
    r"|(pa|bar|psi|[²2\])]) (gau?ge|rel\b|relative)|^gau?ge$",
    "absolute": rf"{_AFTER_UNIT}a\b|(?<![a-z])(bar|pa|p)?abs(olut\w*)?\b|\bata\b",
}
_NO_PRESSURE = {
    "signal": "a sensor's raw signal, such as volts or a charge. Calibrate it to a pressure first",
    "other": "no unit of pressure that fescf knows. Choose another column, or correct the heading",
}


def floats(table: Columns, column: int) -> Floats:
    return np.frombuffer(table.numbers(column))


def _readable(table: Columns, column: int) -> Floats:
    try:
        return floats(table, column)
    except InputError:
        return np.zeros(1)


def _counts_along(values: Floats) -> bool:
    """Whether they only rise or only fall, as angles, times and row numbers do."""
    ordered = (values[1:] >= values[:-1]).all() or (values[1:] <= values[:-1]).all()
    return bool(ordered and values[0] != values[-1])


def _other_unit(table: Columns, column: int) -> Unit | None:
    """A unit by which the column is no angle. Any other is borne out by angles that span the cycle."""
    units = column_units(table.headings[column][-2:])
    wrong = [unit for unit in units if unit.quantity in ("time", "temperature")]
    return wrong[0] if wrong and not any(unit.quantity == "angle" for unit in units) else None


def stray_rows(table: Columns, cycle: int) -> int:
    """How many rows stand above a whole cycle of even steps, and do not continue them."""
    top = replace(table, rows=table.rows.part(0, _FINEST_CYCLE))
    for column in table.numeric[:4]:
        steps = np.diff(_readable(top, column))
        step = np.median(steps[: 3 * _MOST_STRAYS]) if len(steps) else 0
        if not cycle / _FINEST_CYCLE <= abs(step) <= WIDEST_GAP:
            continue
        even = np.abs(steps - step) <= 0.3 * abs(step)  # the angles may be rounded
        for start in range(min(_MOST_STRAYS + 1, len(steps))):
            run = np.append(even[start:], False).argmin()
            if abs(steps[start : start + run].sum() + 1.5 * step) >= cycle:
                return start
    return 0


def angle_column(table: Columns, pressure: Pressure, cycle: int) -> int:
    if pressure.angle_column is not None:
        return table.find(pressure.angle_column)
    if len(table.numeric) == 1:
        raise InputError(
            "has one column of numbers. If they are pressures at equal steps, give pressure.step in degrees; "
            "the first row is then at 0°."
        )
    possible = [column for column in table.numeric if not _other_unit(table, column)]
    # Angles that are headed as a time or a temperature are found last, and then refused by name.
    found = _angles_among(table, possible, cycle, bool(pressure.average))
    found = found or _angles_among(table, table.numeric, cycle, bool(pressure.average))
    if not found and pressure.average and not spans(_readable(table, table.numeric[0]), cycle):
        found = [c for c in possible[:4] if stacked_angles(_readable(table, c), cycle) is not None]
    if len(found) > 1:
        listed = table.listed(found)
        raise InputError(f"the crank angle may be in column {listed}. Choose with pressure.angle_column.")
    return (found or table.numeric)[0]


def spans(values: Floats, cycle: int) -> bool:
    return bool(abs(np.ptp(values) - cycle) <= WIDEST_GAP)


def _angles_among(table: Columns, columns: Sequence[int], cycle: int, may_restart: bool) -> list[int]:
    headed = [c for c in columns if _ANGLE_HEADING.search(" ".join(table.headings[c][-2:]))]
    if len(headed) == 1:
        return headed
    return [
        column
        for column in columns[:4]
        if spans(values := _readable(table, column), cycle)
        and (_counts_along(values) or (may_restart and stacked_angles(values, cycle) is not None))
    ]


def in_radians(table: Columns, column: int) -> bool:
    return any(unit.measures("angle", np.degrees(1)) for unit in column_units(table.headings[column]))


def counts_backwards(table: Columns, column: int) -> bool:
    heading = " ".join(table.headings[column][-3:])
    return bool(_BEFORE_TDC.search(heading) and not _BOTH_WAYS.search(heading))


def _is_constant(table: Columns, column: int) -> bool:
    values = _readable(table, column)
    return len(values) > 1 and not np.ptp(values)


def pressure_columns(table: Columns, pressure: Pressure, angle: int | None, stacked: bool) -> list[int]:
    if pressure.column is not None:
        chosen = [table.find(pressure.column)]
    elif isinstance(pressure.average, tuple):
        chosen = [table.find(column) for column in pressure.average]
    else:
        chosen = [column for column in table.numeric if column != angle]
        if stacked:  # a cycle's number, or the time, often stands beside it
            table.numbers_of(chosen)
            chosen = [column for column in chosen if not _counts_along(floats(table, column))]
        if 1 < len(chosen) <= 12 and not pressure.average:  # the speed or the load may stand in every row
            chosen = [column for column in chosen if not _is_constant(table, column)] or chosen
        if len(chosen) != 1 and not (chosen and pressure.average):
            raise InputError(
                f"the pressure may be in column {table.listed(chosen) or 'none'}. "
                "Choose with pressure.column, by name or number, or set pressure.average."
            )
    table.numbers_of(chosen)
    for column in chosen:
        if column == angle or _counts_along(floats(table, column)):
            raise InputError(
                f"column {table.label(column)} is no pressure over a whole cycle: it is the angle, or it "
                "only rises or falls. Choose with pressure.column, or list pressure.average."
            )
        # Only this much may be refused on reading: load files with the other faults must keep opening.
        common = _COMMON_UNIT.findall(" ".join(table.headings[column][-2:]).lower())
        if common and pressure.unit.lower() not in common:
            for fault in _unit_faults(table, pressure, column, angle):
                raise InputError(fault)
    return chosen


def angle_faults(table: Columns, angle: int) -> Iterator[str]:
    if unit := _other_unit(table, angle):
        yield (
            f"column {table.label(angle)} is in {unit.written}, which is a {unit.quantity} and no crank "
            "angle. Give angles in degrees, and choose them with pressure.angle_column."
        )


def heading_faults(table: Columns, pressure: Pressure, chosen: list[int], angle: int | None) -> Iterator[str]:
    for column in chosen:
        yield from _unit_faults(table, pressure, column, angle)
        for source in table.headings[column][-3:], [t for t in table.titles if title_units((t,), "pressure")]:
            stated = [r for r in _REFERENCES if any(re.search(_REFERENCES[r], t.lower()) for t in source)]
            if stated and pressure.reference not in stated:
                yield (
                    f'pressure.reference = "{pressure.reference}", but the heading of column '
                    f"{table.label(column)} says {stated[0]}. Correct whichever is wrong."
                )
            if stated:
                break


def _heading(table: Columns, column: int, angle: int | None) -> tuple[str, ...]:
    """A cell in a row of units counts as if it stood in square brackets."""
    cells, beside = table.headings[column], () if angle is None else table.headings[angle]
    if not column_units(cells) and cells[1:] and beside[1:] and is_unit(beside[-1]):
        return *cells[:-1], f"[{cells[-1]}]"
    return cells


def heading_cautions(table: Columns, pressure: Pressure, chosen: list[int], angle: int | None) -> list[str]:
    for column in chosen:
        if (label := label_in(cells := _heading(table, column, angle))) and not column_units(cells):
            return [
                f"{label!r} in the heading of column {table.label(column)} is no unit that fescf knows, and "
                f'was taken for a label. Check pressure.unit = "{pressure.unit}".'
            ]
    return []


def _unit_faults(table: Columns, pressure: Pressure, column: int, angle: int | None) -> Iterator[str]:
    units = column_units(_heading(table, column, angle))
    units = [unit for unit in units if unit.quantity == "pressure"] or units
    place = f"the heading of column {table.label(column)}" if units else "a line above the table"
    units = units or title_units(table.titles, "pressure")
    if not units or any(unit.measures("pressure", IN_MPA[pressure.unit]) for unit in units):
        return
    unit = units[0]
    if unit.quantity != "pressure":
        what = _NO_PRESSURE.get(unit.quantity, "no pressure. Choose another column")
        yield f"column {table.label(column)} is in {unit.written!r}, which is {what}."
        return
    keys = [key for key, size in IN_MPA.items() if unit.measures("pressure", size)]
    mend = f'Set unit = "{keys[0]}"' if keys else f"Convert the column to {pressure.unit}"
    yield (
        f'pressure.unit = "{pressure.unit}", but {place} names another unit, {unit.written}. '
        f"{mend}, or correct the file."
    )
