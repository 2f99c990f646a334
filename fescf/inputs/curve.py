"""From a pressure file to one whole working cycle."""

import re
from itertools import pairwise
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from fescf.errors import InputError
from fescf.inputs.columns import Columns, read_columns
from fescf.inputs.pressure import ATMOSPHERE, Pressure

Floats = NDArray[np.float64]
Tables = dict[tuple[object, ...], Columns]

MOST_POINTS = 14_400  # a finer curve is kept at this many equal steps
_WIDEST_GAP = 45  # degrees; beyond it, part of the cycle counts as missing
_NOISE = 0.02  # of the peak
_ANGLE_HEADING = re.compile(r"angle|deg|°|winkel|theta|phi|\b(ca|cad|kw)\b", re.IGNORECASE)
_UNIT_IN_HEADING = re.compile(r"(?<![a-z])(mpa|kpa|pa|bar|psi)[ag]?(?![a-z])")


def with_curve(pressure: Pressure, cycle: int, folder: Path, tables: Tables) -> Pressure:
    """The same table with a checked curve in place of its file. `tables` saves reading a file twice."""
    if pressure.file is None:
        where, source = "pressure.values", pressure.read_from
        angles, values = np.array(pressure.angles or ()), np.array(pressure.values)
    else:
        path = folder / pressure.file.replace("\\", "/")
        key = path, pressure.sheet, pressure.decimal, bool(pressure.step)
        if key not in tables:
            tables[key] = read_columns(
                path, sheet=pressure.sheet, decimal=pressure.decimal, may_be_one_column=bool(pressure.step)
            )
        table, where = tables[key], str(path)
        angle = None if pressure.step else _angle_column(table, pressure, cycle)
        chosen = _pressure_columns(table, pressure, angle)
        angles = np.array([] if angle is None else table.numbers(angle))
        values = np.mean([table.numbers(column) for column in chosen], axis=0)
        source = f"{path.name}, {'column' if len(chosen) == 1 else 'mean of columns'} {table.listed(chosen)}"
    try:
        if pressure.step:
            angles = _equal_steps(len(values), pressure.step, cycle)
        angles, values = _one_cycle(angles, values, cycle)
        _check_values(pressure, angles, values)
    except InputError as error:
        raise InputError(f"{where}: {error}") from None
    if len(angles) > MOST_POINTS:
        kept = angles[0] + np.arange(MOST_POINTS) * (cycle / MOST_POINTS)
        angles, values = kept, np.interp(kept, angles, values, period=cycle)
    return Pressure(
        unit=pressure.unit,
        reference=pressure.reference,
        firing_tdc=pressure.firing_tdc,
        angles=tuple(angles.tolist()),
        values=tuple(values.tolist()),
        read_from=source,
    )


def _counts_along(table: Columns, column: int) -> float:
    """The range of a column that only rises or only falls, as angles, times and row numbers do; else 0."""
    try:
        values = table.numbers(column)
    except InputError:
        return 0
    ordered = all(a <= b for a, b in pairwise(values)) or all(a >= b for a, b in pairwise(values))
    return abs(values[-1] - values[0]) if ordered else 0


def _angle_column(table: Columns, pressure: Pressure, cycle: int) -> int:
    if pressure.angle_column is not None:
        return table.find(pressure.angle_column)
    if len(table.numeric) == 1:
        raise InputError(
            f"{table.path}: has one column of numbers. If they are pressures at equal steps, give "
            "pressure.step in degrees; the first row is then at 0°."
        )
    headed = [c for c in table.numeric if _ANGLE_HEADING.search(" ".join(table.headings[c][-2:]))]
    if len(headed) == 1:
        return headed[0]
    spanning = [c for c in table.numeric[:4] if abs(_counts_along(table, c) - cycle) <= _WIDEST_GAP]
    if len(spanning) > 1:
        raise InputError(
            f"{table.path}: the crank angle may be in column {table.listed(spanning)}. "
            "Choose with pressure.angle_column."
        )
    return (spanning or table.numeric)[0]


def _pressure_columns(table: Columns, pressure: Pressure, angle: int | None) -> list[int]:
    if pressure.column is not None:
        chosen = [table.find(pressure.column)]
    elif isinstance(pressure.average, tuple):
        chosen = [table.find(column) for column in pressure.average]
    else:
        chosen = [column for column in table.numeric if column != angle]
        if len(chosen) != 1 and not (chosen and pressure.average):
            raise InputError(
                f"{table.path}: the pressure may be in column {table.listed(chosen) or 'none'}. "
                "Choose with pressure.column, by name or number, or set pressure.average."
            )
    for column in chosen:
        if column == angle or _counts_along(table, column):
            raise InputError(
                f"{table.path}: column {table.label(column)} is no pressure over a whole cycle: it is the "
                "angle, or it only rises or falls. Choose with pressure.column, or list pressure.average."
            )
        units = _UNIT_IN_HEADING.findall(" ".join(table.headings[column][-2:]).lower())
        if units and pressure.unit.lower() not in units:
            raise InputError(
                f'{table.path}: pressure.unit = "{pressure.unit}", but the heading of column '
                f"{table.label(column)} names another unit. Correct whichever is wrong."
            )
    return chosen


def _equal_steps(count: int, step: float, cycle: int) -> Floats:
    """A step such as 0.3516 for 720/2048 may have been rounded."""
    steps = min((count, count - 1), key=lambda steps: abs(steps * step - cycle))
    if steps < 1 or abs(steps * step - cycle) > max(0.25 * step, 2e-4 * cycle):
        raise InputError(
            f"{count} values at pressure.step = {step:g} cover {count * step:g}°, but one whole cycle is "
            f"{cycle}°. Check the step, engine.cycle and the number of rows."
        )
    return np.arange(count, dtype=float) * (cycle / steps)


def _one_cycle(angles: Floats, values: Floats, cycle: int) -> tuple[Floats, Floats]:
    """In rising order, with no repeated point."""
    if len(angles) < cycle / _WIDEST_GAP or not max(np.abs(angles).max(), np.abs(values).max()) <= 1e12:
        raise InputError(
            f"its {len(angles)} points are too few or too large for a cycle. Give the whole curve."
        )
    order = np.argsort(angles, kind="stable")
    angles, values = angles[order], values[order]
    steps, noise = np.diff(angles), _NOISE * np.ptp(values)
    covered = f"the angles run from {angles[0]:g} to {angles[-1]:g}"
    closing = cycle - (angles[-1] - angles[0])
    if closing < -min(steps.max(), 5) - 1e-6:
        raise InputError(
            f"{covered}, more than one cycle of {cycle}°. Keep one cycle, or check engine.cycle."
        )
    if closing > min(1.5 * steps.max(), _WIDEST_GAP):
        raise InputError(
            f"{covered}, which is only part of the cycle of {cycle}°. Give the whole cycle in degrees, and "
            "check engine.cycle. Pressures with no column of angles need pressure.step."
        )
    if steps.max() > _WIDEST_GAP:
        at = steps.argmax()
        raise InputError(
            f"part of the cycle is missing, from {angles[at]:g}° to {angles[at + 1]:g}°. Add it."
        )
    repeated = steps == 0
    if (clash := repeated & (np.diff(values) != 0)).any():
        raise InputError(
            f"the angle {angles[clash.argmax()]:g} has more than one pressure. Keep one row an angle, "
            "and give each cycle a column of its own."
        )
    if abs(closing) < 1e-6 and abs(values[-1] - values[0]) > 5 * noise:
        raise InputError(
            f"the first and last points are one cycle apart, but hold {values[0]:g} and {values[-1]:g}. "
            "Remove the one that is wrong. Headings that are numbers need a unit, as in 900 rpm."
        )
    keep = np.append(True, ~repeated) & (angles < angles[0] + cycle - 1e-6)
    return angles[keep], values[keep]


def _check_values(pressure: Pressure, angles: Floats, values: Floats) -> None:
    lowest, peak = pressure.gauge(values.min()), pressure.gauge(values.max())
    if lowest == peak:
        raise InputError(f"the pressure is {values.max():g} {pressure.unit} throughout. Check the column.")
    if lowest + ATMOSPHERE < -_NOISE * abs(peak):
        raise InputError(
            f"{values.min():g} {pressure.unit} at {angles[values.argmin()]:g}° is further below a vacuum "
            "than noise explains. Correct the value, or the curve's zero."
        )
