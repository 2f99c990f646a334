"""From a pressure file to one whole working cycle."""

from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np

from fescf.errors import InputError
from fescf.inputs.loads import pressure_columns as headed
from fescf.inputs.loads.cycles import WIDEST_GAP, Floats, parted, stacked_angles, unlikeness
from fescf.inputs.loads.pressure import ATMOSPHERE, IN_MPA, Pressure
from fescf.inputs.tables.columns import Columns
from fescf.inputs.tables.layout import columns_of, read_columns

Tables = dict[tuple[object, ...], Columns]

MOST_POINTS = 14_400  # a finer curve is kept at this many equal steps
_TYPED = "pressure.values"
_STACKED = " Whole cycles under one another need pressure.average = true."
_LARGEST = 1e12
_NOISE = 0.02  # of the peak
_SPIKE = 3  # degrees; the widest that is bridged, if it has more than two points
_LIKE_PEAK = 0.95  # of the highest; a mean that peaks lower draws a warning


@dataclass
class _Remarks:
    """A load file that an earlier release read must keep opening, so faults wait until the curve is used."""

    source: str | None
    faults: list[str] = field(default_factory=list)
    cautions: list[str] = field(default_factory=list)

    @classmethod
    def kept_with(cls, pressure: Pressure) -> "_Remarks":
        """An operating point inherits the notes on the rated curve too, and drops them here."""
        start = f"{pressure.read_from or _TYPED}: "

        def own(notes: tuple[str | None, ...]) -> list[str]:
            return [note.removeprefix(start) for note in notes if note and note.startswith(start)]

        return cls(pressure.read_from, own((pressure.refusal,)), own(pressure.cautions or ()))

    def told(self, notes: list[str]) -> tuple[str, ...]:
        return tuple(f"{self.source or _TYPED}: {note}" for note in notes)


def with_curve(pressure: Pressure, cycle: int, folder: Path, tables: Tables) -> Pressure:
    """The same table with a checked curve in place of its file. `tables` saves reading a file twice."""
    path = None if pressure.file is None else folder / pressure.file.replace("\\", "/")
    found = _Remarks(None) if path else _Remarks.kept_with(pressure)
    where = f"{path or _TYPED}: "
    try:
        if path is None:
            values = np.array(pressure.values)
            steps = _equal_steps(len(values), pressure.step, cycle) if pressure.step else pressure.angles
            angles = np.array(() if steps is None else steps)
        else:
            angles, values = _from_file(path, pressure, cycle, tables, found)
        angles, values = _one_cycle(angles, values, cycle)
        values = _without_spikes(pressure, angles, values, cycle, found)
    except InputError as error:
        # A wrong heading is the likelier cause, and the easier to mend.
        raise InputError(where + (*found.faults, str(error).removeprefix(where))[0]) from None
    if len(angles) > MOST_POINTS:
        kept = angles[0] + np.arange(MOST_POINTS) * (cycle / MOST_POINTS)
        closed = np.append(angles, angles[0] + cycle), np.append(values, values[0])
        angles, values = kept, np.interp(kept, *closed)
    return Pressure(
        unit=pressure.unit,
        reference=pressure.reference,
        firing_tdc=pressure.firing_tdc,
        angles=tuple(angles.tolist()),
        values=tuple(values.tolist()),
        read_from=found.source,
        refusal=next(iter(found.told(found.faults)), None),
        cautions=found.told(found.cautions) or None,
    )


def _from_file(
    path: Path, pressure: Pressure, cycle: int, tables: Tables, found: _Remarks
) -> tuple[Floats, Floats]:
    key = path, pressure.sheet, pressure.decimal, bool(pressure.step)
    if key not in tables:
        tables[key] = read_columns(*key)
    table = tables[key]
    try:
        return _from_table(path.name, table, pressure, cycle, found)
    except InputError as error:
        found.faults += filter(None, [table.rows.formula_fault()])
        if table.rows.as_stored is None:
            raise
        found.faults.append(str(error))
    # An earlier release saw no merged cells, so a fault that they bring waits too.
    return _from_table(path.name, columns_of(table.rows.as_stored, table.decimal), pressure, cycle, found)


def _from_table(
    name: str, table: Columns, pressure: Pressure, cycle: int, found: _Remarks
) -> tuple[Floats, Floats]:
    angle, running = None, None
    if pressure.step:
        stacked = bool(pressure.average) and len(table.rows) * pressure.step > 1.5 * cycle
    else:
        table = _without_strays(table, cycle, found)
        angle = headed.angle_column(table, pressure, cycle)
        angles = _angles(table, angle, cycle, found)
        running = stacked_angles(angles, cycle) if pressure.average else None
        stacked = running is not None
    chosen = headed.pressure_columns(table, pressure, angle, stacked)
    found.faults += headed.heading_faults(table, pressure, chosen, angle)
    found.cautions += headed.heading_cautions(table, pressure, chosen, angle)
    used = [*chosen, angle or 0]
    if pressure.column is None and not isinstance(pressure.average, tuple):  # it may be the one meant
        used += [c for c, (_, lines) in table.rows.uncomputed.items() if 2 * len(lines) > len(table.rows)]
    found.faults += filter(None, [table.rows.formula_fault(used)])
    columns = [headed.floats(table, column) for column in chosen]
    if pressure.step:
        angles, cycles = _by_step(columns, pressure.step, cycle, stacked)
    elif running is not None:
        angles, cycles, left = parted(running, columns, cycle)
        if left:
            found.cautions.append(f"the last {left:.0f}° are no whole cycle, and were left out.")
    elif pressure.average:
        angles, cycles = _by_angle(angles, columns)
    else:
        cycles = [values[None] for values in columns]
    count, what = len(cycles[0]), "mean of columns" if chosen[1:] else "column"
    found.source = f"{name}, {what} {table.listed(chosen)}"
    found.source += f", mean of {count} cycles" if count > 1 else ""
    values = _mean(angles, cycles, [table.label(column) for column in chosen], cycle, found)
    if angle is not None and headed.counts_backwards(table, angle):
        angles = _turned_round(angles, values, pressure.firing_tdc, cycle, found)
    return angles, values


def _without_strays(table: Columns, cycle: int, found: _Remarks) -> Columns:
    """Numbers such as the bore and the speed may stand above a table that has no heading."""
    if not (count := headed.stray_rows(table, cycle)):
        return table
    lines = ", ".join(str(line) for line, _ in table.rows.part(0, count))
    found.cautions.append(
        f"the numbers of line {lines} do not continue the even steps below them, and were passed over."
    )
    return replace(table, rows=table.rows.part(count))


def _turned_round(angles: Floats, values: Floats, tdc: float, cycle: int, found: _Remarks) -> Floats:
    """Angles before top dead centre fall as the crank turns. Expansion has more pressure than compression."""
    expansion, compression = np.interp([tdc - 30, tdc + 30], angles, values, period=cycle)
    if expansion < compression:
        found.faults.append(
            "its angles are headed as before top dead centre, but the curve runs as if they were after it. "
            "Correct the heading, or pressure.firing_tdc."
        )
    found.cautions.append("its angles count before top dead centre, and were turned round.")
    return 2 * tdc - angles


def _angles(table: Columns, column: int, cycle: int, found: _Remarks) -> Floats:
    found.faults += headed.angle_faults(table, column)
    angles = headed.floats(table, column)
    if not headed.in_radians(table, column):
        return angles
    if headed.spans(angles, cycle):
        label = table.label(column)
        found.faults.append(f"column {label} says radians, but holds degrees. Correct its heading.")
        return angles
    found.cautions.append(
        "its angles were turned from radians into degrees. pressure.firing_tdc is in degrees."
    )
    return np.degrees(angles).round(6)


def _by_step(columns: list[Floats], step: float, cycle: int, stacked: bool) -> tuple[Floats, list[Floats]]:
    """Each cycle may repeat its end point, or only the last may."""
    count, points = len(columns[0]), round(cycle / step)
    for rows, extra in ((points, 0), (points, 1), (points + 1, 0)) if stacked else ():
        if count % rows == extra:
            return _equal_steps(rows, step, cycle), [c[: count - extra].reshape(-1, rows) for c in columns]
    return _equal_steps(count, step, cycle), [values[None] for values in columns]


def _by_angle(angles: Floats, columns: list[Floats]) -> tuple[Floats, list[Floats]]:
    """A table that was sorted by its angles has the cycles take turns."""
    distinct, counts = np.unique(angles, return_counts=True)
    if np.ptp(counts) or len(distinct) == len(angles):
        return angles, [values[None] for values in columns]
    order = np.argsort(angles, kind="stable")
    return distinct, [values[order].reshape(len(distinct), -1).T for values in columns]


def _mean(angles: Floats, cycles: list[Floats], labels: list[str], cycle: int, found: _Remarks) -> Floats:
    """`cycles` has an array for each column, with one row a cycle."""
    if max(max(own.max(), -own.min()) for own in cycles) > _LARGEST:
        raise InputError("its numbers are too large for pressures. Check the column.")
    means = [own.mean(axis=0) if len(own) > 1 else own[0] for own in cycles]  # no copy of many columns
    if fault := unlikeness(angles, means, cycle, lambda n: f"column {labels[n]}", one_signal=False):
        found.faults.append(
            f"{fault}, so their mean is no cylinder's pressure. Choose one with pressure.column, or list "
            "like ones in pressure.average."
        )
    for own in cycles:
        if fault := unlikeness(angles, list(own), cycle, lambda n: f"cycle {n + 1}", one_signal=True):
            found.faults.append(f"{fault}, so they have no mean. Check engine.cycle, and look for lost rows.")
    mean = sum(means[1:], means[0]) / len(means)
    if mean.max() < _LIKE_PEAK * (highest := max(own.max() for own in cycles)):
        found.cautions.append(
            f"the mean peaks at {mean.max():.4g}, but its highest curve at {highest:.4g}. Check that "
            "pressure.average takes one operating point only."
        )
    return np.asarray(mean)


def _equal_steps(count: int, step: float, cycle: int) -> Floats:
    """A step such as 0.3516 for 720/2048 may have been rounded."""
    steps = min((count, count - 1), key=lambda steps: abs(steps * step - cycle))
    if steps < 1 or abs(steps * step - cycle) > max(0.25 * step, 2e-4 * cycle):
        raise InputError(
            f"{count} values at pressure.step = {step:g} cover {count * step:g}°, but one whole cycle is "
            f"{cycle}°. Check the step, engine.cycle and the number of rows.{_STACKED}"
        )
    return np.arange(count, dtype=float) * (cycle / steps)


def _one_cycle(angles: Floats, values: Floats, cycle: int) -> tuple[Floats, Floats]:
    """In rising order, with no repeated point."""
    if len(angles) < cycle / WIDEST_GAP or not max(np.abs(angles).max(), np.abs(values).max()) <= _LARGEST:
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
            f"{covered}, more than one cycle of {cycle}°. Keep one cycle, or check engine.cycle.{_STACKED}"
        )
    if closing > min(1.5 * steps.max(), WIDEST_GAP):
        raise InputError(
            f"{covered}, which is only part of the cycle of {cycle}°. Give the whole cycle in degrees, and "
            "check engine.cycle. Pressures with no column of angles need pressure.step."
        )
    if steps.max() > WIDEST_GAP:
        before, after = angles[steps.argmax()], angles[steps.argmax() + 1]
        raise InputError(f"part of the cycle is missing, from {before:g}° to {after:g}°. Add it.")
    repeated = steps == 0
    if (clash := repeated & (np.diff(values) != 0)).any():
        raise InputError(
            f"the angle {angles[clash.argmax()]:g} has more than one pressure. Keep one row an angle."
            + _STACKED
        )
    if abs(closing) < 1e-6 and abs(values[-1] - values[0]) > 5 * noise:
        raise InputError(
            f"the first and last points are one cycle apart, but hold {values[0]:g} and {values[-1]:g}. "
            "Remove the one that is wrong. Headings that are numbers need a unit, as in 900 rpm."
        )
    keep = np.append(True, ~repeated) & (angles < angles[0] + cycle - 1e-6)
    return angles[keep], values[keep]


def _without_spikes(
    pressure: Pressure, angles: Floats, values: Floats, cycle: int, found: _Remarks
) -> Floats:
    """A few short drops below a vacuum are interference, and are bridged. More is a wrong zero."""
    if values.min() == values.max():
        raise InputError(f"the pressure is {values.max():g} {pressure.unit} throughout. Check the column.")
    floor = -ATMOSPHERE - _NOISE * abs(pressure.gauge(values.max()))
    below = values < (floor - pressure.gauge(0)) / IN_MPA[pressure.unit]
    if not below.any():
        return values
    lowest = f"{values.min():g} {pressure.unit} at {angles[values.argmin()]:g}°"
    if (count := np.count_nonzero(below)) <= min(max(3, _NOISE * len(values)), len(values) // 4):
        sound = np.flatnonzero(~below)
        next_sound = np.searchsorted(sound, np.flatnonzero(below))
        before, after = sound[next_sound - 1], sound[next_sound % len(sound)]
        short = ((after - before) % len(values) <= 3) | ((angles[after] - angles[before]) % cycle <= _SPIKE)
        # At the peak, nobody knows what the lost point held.
        if short.all() and np.maximum(values[before], values[after]).max() < _LIKE_PEAK * values.max():
            found.cautions.append(
                f"a noise spike below a vacuum, {lowest}, was bridged from its neighbours ({count} of "
                f"{len(values)} points in all)."
            )
            values = values.copy()
            values[below] = np.interp(angles[below], angles[sound], values[sound], period=cycle)
            return values
    raise InputError(
        f"{lowest} is further below a vacuum than noise explains. Correct the value, or the curve's zero."
    )
