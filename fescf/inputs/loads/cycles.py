"""Several recorded cycles: parting those that stand under one another, and whether they may be averaged."""

from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]

WIDEST_GAP = 45  # degrees; beyond it, part of the cycle counts as missing
_FIRING_APART = 15  # degrees; late combustion moves a cycle's centre less, and a firing interval more
_LEAST_CORRELATION = 0.9
_LEAST_RATIO = 0.4  # of two columns' pressure rises; a cylinder that does not fire reaches about half
_COMPRESSION = -60, -20  # degrees from the centre of the peak


def stacked_angles(angles: Floats, cycle: int) -> Floats | None:
    """The angles run on from cycle to cycle, if they restart or run on over two cycles or more."""
    running = np.diff(angles, prepend=angles[0])
    sense = 1 if np.count_nonzero(running > 0) >= np.count_nonzero(running < 0) else -1
    running *= sense
    running[running < -cycle / 2] += cycle
    widest = running.max()
    if running.min() < -1e-3 or widest > WIDEST_GAP or running.sum() + 1.5 * widest < 2 * cycle:
        return None
    np.cumsum(running, out=running)
    running *= sense
    running += angles[0]
    return running


def parted(running: Floats, columns: Sequence[Floats], cycle: int) -> tuple[Floats, list[Floats], float]:
    """The first cycle's angles, each column with one row a cycle, and the degrees left over at the end."""
    if backwards := running[-1] < running[0]:
        running, columns = running[::-1], [values[::-1] for values in columns]
    angles = running[: np.searchsorted(running, running[0] + cycle - 1e-3)]
    covered = running[-1] - running[0] + (angles[0] + cycle - angles[-1])
    step = np.diff(angles, append=angles[0] + cycle).max()
    count = int((covered + step / 2) // cycle)
    angles = np.unique(angles.round(6))[:: count * len(angles) // (2 * len(running)) + 1]
    starts, left = cycle * np.arange(count)[:, None], covered - count * cycle
    cycles = [np.empty((count, len(angles))) for _ in columns]
    for values, own in zip(columns, cycles, strict=True):
        for first in range(0, count, size := count // 16 + 1):  # in parts, to spare memory
            own[first : first + size] = np.interp(angles + starts[first : first + size], running, values)
    return angles + starts[-1 if backwards else 0], cycles, left * (left > 1.5 * step)


def unlikeness(
    angles: Floats, curves: Sequence[Floats], cycle: int, name: Callable[[int], str], one_signal: bool
) -> str | None:
    """Why the curves have no meaningful mean. The cycles of `one_signal` may differ in height."""
    if len(curves) < 2:
        return None
    turn = np.exp(2j * np.pi * angles / cycle)

    def centre(rise: Floats) -> float:
        return float(np.angle(np.maximum(rise, 0) ** 3 @ turn) * cycle / (2 * np.pi))

    def from_centre(angle: Floats | float) -> Floats:
        return np.asarray((angle - middle + cycle / 2) % cycle - cycle / 2)

    highest = int(np.argmax([np.ptp(values) for values in curves]))
    model = curves[highest] - curves[highest].mean()
    if not model.any():
        return None
    middle = centre(model)
    compression = (_COMPRESSION[0] <= from_centre(angles)) & (from_centre(angles) <= _COMPRESSION[1])

    def rises(values: Floats) -> Floats:
        """To the peak, and during compression, which no signal but a cylinder's pressure follows."""
        rise = values - values.min()
        return np.array([rise.max(), rise[compression].mean() if compression.any() else 0])

    least = (0 if one_signal else _LEAST_RATIO) * rises(model)
    for index, values in enumerate(curves):
        own = values - values.mean()
        high_enough = rises(own) >= least
        correlated = own @ model > _LEAST_CORRELATION * np.sqrt((own @ own) * (model @ model))
        if np.ptp(own) > 0 and high_enough[0] and abs(apart := from_centre(centre(own))) > _FIRING_APART:
            fault = f"peaks {abs(apart):.0f}° {'after' if apart > 0 else 'before'}"
        elif not (high_enough.all() and correlated):
            fault = "differs too much in shape or height from"
        else:
            continue
        return f"{name(index)} {fault} {name(highest)}"
    return None
