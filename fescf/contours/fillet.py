"""The section of a fillet, as a chain of arcs.

A point is (depth, radius): how far it lies in front of the web face, and how far from the shaft's
axis. `turn` is the angle through which the surface has turned: 0 where it runs along the shaft,
pi/2 where it runs along the web.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

Point = tuple[float, float]


@dataclass(frozen=True)
class Arc:
    centre: Point
    radius: float
    start: float
    end: float

    def at(self, turn: float) -> Point:
        return self.centre[0] - self.radius * math.sin(turn), self.centre[1] - self.radius * math.cos(turn)


@dataclass(frozen=True)
class FilletProfile:
    """A straight wall joins an end arc to the shaft or the face where it stops short of them."""

    arcs: tuple[Arc, ...]

    @property
    def length(self) -> float:
        """How much of the shaft's length the fillet takes; negative inside a deep recess."""
        return self.arcs[0].at(self.arcs[0].start)[0]

    @property
    def outer_radius(self) -> float:
        """Where the fillet, with its recess, ends on the web face."""
        return self.arcs[-1].at(self.arcs[-1].end)[1]

    @property
    def smallest_radius(self) -> float:
        return min(arc.radius for arc in self.arcs)

    def traced(self, steps: int = 32) -> list[Point]:
        """Points along the arcs, from the shaft to the web."""
        return [
            a.at(a.start + (a.end - a.start) * step / steps) for a in self.arcs for step in range(steps + 1)
        ]


def fillet_profile(
    diameter: float, arcs: Sequence[tuple[float, float]], recess: float, undercut: float
) -> FilletProfile:
    """Chain tangent arcs, each (radius, degrees), whose angles add up to a right angle.

    The last arc runs on to climb out of a recess, and the first runs back out of an undercut.
    """
    chain, turn, point = [], 0.0, (0.0, diameter / 2 - undercut)
    for radius, degrees in arcs:
        centre = point[0] + radius * math.sin(turn), point[1] + radius * math.cos(turn)
        chain.append(Arc(centre, radius, turn, turn + math.radians(degrees)))
        turn = chain[-1].end
        point = chain[-1].at(turn)
    shift = -recess - point[0]
    chain = [replace(arc, centre=(arc.centre[0] + shift, arc.centre[1])) for arc in chain]
    chain[0] = replace(chain[0], start=-_climb(undercut, chain[0].radius))
    chain[-1] = replace(chain[-1], end=math.pi / 2 + _climb(recess, chain[-1].radius))
    return FilletProfile(tuple(chain))


def _climb(depth: float, radius: float) -> float:
    """The angle that an arc needs to rise by `depth` from its lowest point, at most a right angle."""
    return math.acos(max(1 - depth / radius, 0))
