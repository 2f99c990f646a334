"""Describes a fillet's section by arcs."""

import math
from collections.abc import Sequence

import numpy as np

from fescf.cad.imported.cylinders import circle_through
from fescf.contours.fillet import Arc
from fescf.fem.mesh import Floats

_CLOSE = 2e-3  # how far the section may stray from an arc, over the arc's length
_ONE_RADIUS = 0.02  # radii that differ by less are one


def fitted_arcs(pieces: Sequence[Floats]) -> tuple[Arc, ...]:
    """As few as fit the points, which are given face by face from the shaft to the web."""
    runs: list[Floats] = []
    for run in (
        run for piece in pieces for run in ([piece] if _misfit(piece) < _CLOSE else _split(piece, 3))
    ):
        joined = np.vstack([*runs[-1:], run])
        if runs and _misfit(joined) < _CLOSE and _alike(runs[-1], run):
            runs[-1] = joined
        else:
            runs.append(run)
    arcs = [_arc(run) for run in runs]
    return tuple(arc for arc in arcs if arc.end - arc.start > math.radians(1))


def _alike(first: Floats, second: Floats) -> bool:
    """A run that hardly turns has no radius to speak of."""
    one, other = _arc(first), _arc(second)
    slight = min(one.end - one.start, other.end - other.start) < math.radians(5)
    return slight or abs(one.radius / other.radius - 1) < _ONE_RADIUS


def _misfit(points: Floats) -> float:
    centre, radius = circle_through(points)
    length = np.linalg.norm(np.diff(points, axis=0), axis=1).sum()
    return float(np.abs(np.linalg.norm(points - centre, axis=1) - radius).max() / length)


def _split(points: Floats, times: int) -> list[Floats]:
    """A spline that is no arc is followed more closely, so that its smallest radius shows."""
    if not times or len(points) < 7 or _misfit(points) < _CLOSE / 3:
        return [points]
    best = min(range(3, len(points) - 3), key=lambda at: max(_misfit(points[: at + 1]), _misfit(points[at:])))
    return _split(points[: best + 1], times - 1) + _split(points[best:], times - 1)


def _arc(points: Floats) -> Arc:
    centre, radius = circle_through(points)
    turns = (np.arctan2(*(centre - points[[0, -1]]).T) + 0.75 * np.pi) % (2 * np.pi) - 0.75 * np.pi
    # The samples stop just short of a face's edges.
    right = np.round(turns / (np.pi / 2)) * np.pi / 2
    turns = np.where(np.abs(turns - right) < 2e-3, right, turns)
    return Arc((float(centre[0]), float(centre[1])), radius, float(turns[0]), float(turns[1]))
