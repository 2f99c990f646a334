"""The ways in which the pressure curve may change with speed, given the operating points."""

from dataclasses import dataclass
from itertools import permutations
from typing import Self

import numpy as np
from numpy.typing import NDArray

from fescf.engine.linkage import Floats


@dataclass(frozen=True, eq=False)
class Routes:
    """Along a route the curve turns, linearly in speed, from one point's into another's."""

    count: int  # of operating points
    first: NDArray[np.intp]
    last: NDArray[np.intp]
    start: Floats  # r/min
    end: Floats

    @classmethod
    def of(cls, speeds: Floats, highest: float) -> Self:
        """The engine may go straight from any point to any other, so a point between them hides nothing.

        The slowest curves hold at all lower speeds. Those from the rated one, the first, hold to `highest`.
        """
        pairs = permutations(enumerate(speeds), 2)
        routes = [(a, b, low, high) for (a, low), (b, high) in pairs if low < high]
        for point, speed in enumerate(speeds):
            start = 0 if speed == speeds.min() else speed
            routes.append((point, point, start, max(speed, highest) if speed >= speeds[0] else speed))
        return cls(len(speeds), *map(np.array, zip(*routes, strict=True)))

    @classmethod
    def downwards(cls, speeds: Floats) -> Self:
        """Each curve at all lower speeds, as it would hold if no slower point were given."""
        points = np.flatnonzero(speeds <= speeds[0])
        return cls(len(speeds), points, points, np.zeros(len(points)), speeds[points])

    def interpolated(self, speeds: Floats, values: Floats) -> Floats:
        """Values (speeds, points) along each route (speeds, routes); -inf off the route."""
        at, first, last = speeds[:, None], values[:, self.first], values[:, self.last]
        along = first + self._progress(at, slice(None)) * (last - first)
        return np.where((self.start <= at) & (at <= self.end), along, -np.inf)

    def shares(self, speeds: Floats, routes: NDArray[np.intp]) -> Floats:
        """Of each point's curve (speeds, points), on one route at each speed."""
        first, last = np.eye(self.count)[self.first[routes]], np.eye(self.count)[self.last[routes]]
        return np.asarray(first + self._progress(speeds, routes)[:, None] * (last - first))

    def _progress(self, speeds: Floats, routes: NDArray[np.intp] | slice) -> Floats:
        length = self.end[routes] - self.start[routes]
        return (speeds - self.start[routes]) / np.where(length, length, 1)
