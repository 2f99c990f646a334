"""A web's outline in the (y, z) plane, as loops of lines and arcs."""

import cmath
import math
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

from fescf.contours.fillet import Point
from fescf.errors import InputError
from fescf.inputs.crank.parts import Counterweight, OutlinePoint, Web

if TYPE_CHECKING:
    from shapely import Polygon

# A corner of a closed loop, with the middle point of the arc that leads to it, if that is no line.
Corner = tuple[Point, Point | None]
Loop = tuple[Corner, ...]


@dataclass(frozen=True)
class Outline:
    loops: tuple[Loop, ...]  # the web is their union: itself, then any counterweight
    drawn: bool  # by the user, and so perhaps not symmetric

    @cached_property
    def polygon(self) -> "Polygon":
        import shapely

        union: Polygon = shapely.union_all([shapely.Polygon(traced(loop)) for loop in self.loops])
        return union

    @property
    def reach(self) -> float:
        """No point lies further from the shaft's axis."""
        return 2 * max(math.hypot(*point) for loop in self.loops for pair in loop for point in pair if point)

    @property
    def symmetric(self) -> bool:
        """About the crank plane."""
        if not self.drawn:
            return True
        from shapely.affinity import scale

        image = scale(self.polygon, 1, -1, origin=(0, 0))
        return bool(self.polygon.symmetric_difference(image).area < 1e-9 * self.polygon.area)

    def inside_by(self, y: float, z: float) -> float:
        """The distance to the outline; negative outside it."""
        import shapely

        point = shapely.Point(y, z)
        return float(self.polygon.exterior.distance(point)) * (1 if self.polygon.contains(point) else -1)

    def width_at(self, y: float) -> float:
        from shapely import LineString

        return float(self.polygon.intersection(LineString([(y, -self.reach), (y, self.reach)])).length)


def web_outline(web: Web, eccentricity: float, table: str) -> Outline:
    half = (web.width or 0) / 2
    low, high = -half, eccentricity + half
    loop: Loop
    if web.outline:
        loop = _drawn(web.outline, f"{table}.outline")
    elif web.shape == "rectangle":
        loop = tuple((point, None) for point in ((low, half), (low, -half), (high, -half), (high, half)))
    else:
        loop = (
            ((0, half), None),
            ((0, -half), (low, 0)),
            ((eccentricity, -half), None),
            ((eccentricity, half), (high, 0)),
        )
    return Outline((loop, _sector(web.counterweight)) if web.counterweight else (loop,), bool(web.outline))


def _sector(weight: Counterweight) -> Loop:
    half = math.radians(weight.angle) / 2
    y, z = -weight.radius * math.cos(half), weight.radius * math.sin(half)
    return ((0, 0), None), ((y, z), None), ((y, -z), (-weight.radius, 0))


def _drawn(given: tuple[OutlinePoint, ...], key: str) -> Loop:
    from shapely import Polygon, is_valid_reason

    points, radii = [(p.y, p.z) for p in given], [p.radius for p in given]
    if all(z >= 0 for _, z in points):
        if len(points) < 2 or points[0][1] or points[-1][1] or radii[0]:
            raise InputError(
                f"{key} lies on one side of the crank plane, so it is half an outline. Start and end it at "
                "z = 0, with no radius on its first point."
            )
        points += [(y, -z) for y, z in points[-2:0:-1]]
        radii = [radii[1], *radii[1:], *radii[:1:-1]]
    elif points[0] == points[-1] and not radii[0]:
        # A closed list, as drawing programs give it.
        points, radii = points[:-1], [radii[-1], *radii[1:-1]]
    edges = list(zip(points[-1:] + points, points, radii, strict=False))
    sense = 1 if sum(a[0] * b[1] - a[1] * b[0] for a, b, _ in edges) >= 0 else -1
    loop = tuple((end, _arc_middle(start, end, radius, sense, key)) for start, end, radius in edges)
    line = traced(loop)
    reason = is_valid_reason(Polygon(line)) if len(line) > 2 else "too few points"
    if reason != "Valid Geometry":
        raise InputError(f"{key} crosses itself or encloses nothing ({reason}). List its points in order.")
    return loop


def _arc_middle(start: Point, end: Point, radius: float | None, sense: int, key: str) -> Point | None:
    """The shorter arc; `sense` is +1 on an anticlockwise loop."""
    chord, place = math.dist(start, end), f"y = {end[0]:g}, z = {end[1]:g}"
    if not chord:
        raise InputError(f"{key} has the point {place} twice in a row. Leave one out.")
    if not radius:
        return None
    if abs(radius) < chord / 2 * (1 - 1e-9):
        raise InputError(
            f"{key}: radius = {radius:g} cannot span the {chord:.6g} mm to the point {place}. "
            f"Make it at least {chord / 2:.6g}."
        )
    rise = sense * math.copysign(abs(radius) - math.sqrt(max(radius**2 - chord**2 / 4, 0)), radius) / chord
    return (
        (start[0] + end[0]) / 2 + rise * (end[1] - start[1]),
        (start[1] + end[1]) / 2 - rise * (end[0] - start[0]),
    )


def traced(loop: Loop) -> list[Point]:
    """The loop as a polygon, whose chords stay within two millionths of an arc's radius."""
    points = []
    for (start, _), (end, middle) in zip(loop[-1:] + loop, loop, strict=False):
        if middle:
            a, m, b = complex(*start), complex(*middle), complex(*end)
            ratio = (b - m) / (m - a)
            sweep = 2 * math.atan2(ratio.imag, ratio.real)
            steps = 2 * math.ceil(abs(sweep) / 0.008)
            for step in range(1, steps):
                part, behind = sweep * step / steps / 2, sweep * (step / steps - 1) / 2
                point = a + (b - a) * math.sin(part) / math.sin(sweep / 2) * cmath.rect(1, behind)
                points.append((point.real, point.imag))
        points.append(end)
    return points
