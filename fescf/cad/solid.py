"""The throw as a solid, made as it is machined: a blank from which the air is turned away."""

import math
from collections.abc import Callable

import gmsh

from fescf.cad.plan import Domain
from fescf.errors import FeError
from fescf.inputs.fillet import Point
from fescf.inputs.geometry import Geometry, Shaft, Side

occ = gmsh.model.occ
Entities = list[tuple[int, int]]
# A corner of a closed profile, with the middle point of the arc that leads to it, if that is no line.
Corner = tuple[Point, Point | None]


def build(geometry: Geometry, domain: Domain) -> float:
    """Build the modelled part in Gmsh's current model. Returns the whole throw's volume."""
    span, eccentricity = geometry.throw.bearing_span, geometry.throw.eccentricity
    far = 2 * (span + eccentricity + max(side.width for side in geometry.sides))
    tools = _turned(_pin_air(geometry, far), eccentricity)
    body = []
    for index, side in enumerate(geometry.sides[: 1 if domain.mirror_x else 2]):
        body += _blank(side, eccentricity, index * span / 2, span / 2)
        tools += _turned(_journal_air(geometry, index, far), 0)
    if len(body) > 1:
        body, _ = occ.fuse(body[:1], body[1:])
    if domain.mirror_z:
        body, _ = occ.cut(body, [(3, occ.addBox(-far, -far, -far, 3 * far, 2 * far, far))])
    for shaft, y in (geometry.crankpin, eccentricity), (geometry.journal, 0):
        if shaft.bore:
            tools.append((3, occ.addCylinder(-span, y, 0, 3 * span, 0, 0, shaft.bore / 2)))
    for tool in tools:
        body, _ = occ.cut(body, [tool])
    if len(body) != 1:
        raise FeError(f"the throw came out as {len(body)} solids instead of one")
    volume = float(occ.getMass(*body[0])) * domain.copies
    if domain.rod_section and not domain.mirror_x:
        _split_pin(body, geometry)
    occ.synchronize()
    return volume


def _face(corners: list[Corner], place: Callable[[Point], tuple[float, float, float]]) -> Entities:
    kept = [
        now
        for now, before in zip(corners, corners[-1:] + corners, strict=False)
        if math.dist(now[0], before[0]) > 1e-6
    ]
    tags = [occ.addPoint(*place(point)) for point, _ in kept]
    curves = []
    for index, (_, middle) in enumerate(kept):
        if middle is None:
            curves.append(occ.addLine(tags[index - 1], tags[index]))
        else:
            through = occ.addPoint(*place(middle))
            curves.append(occ.addCircleArc(tags[index - 1], through, tags[index], center=False))
            occ.remove([(0, through)])
    return [(2, occ.addPlaneSurface([occ.addCurveLoop(curves)]))]


def _blank(side: Side, eccentricity: float, start: float, length: float) -> Entities:
    half = side.width / 2
    outline: list[Corner] = [
        ((0, half), None),
        ((0, -half), (-half, 0)),
        ((eccentricity, -half), None),
        ((eccentricity, half), (eccentricity + half, 0)),
    ]
    face = _face(outline, lambda point: (start, *point))
    return [entity for entity in occ.extrude(face, length, 0, 0) if entity[0] == 3]


def _shoulder(shaft: Shaft, face: float, outwards: int, far: float) -> list[Corner]:
    """The turned contour (x, radius) from the shaft, through the fillet and up the web's face."""
    profile = shaft.profile
    first = profile.arcs[0]
    path: list[Corner] = [((profile.length, shaft.diameter / 2), None), (first.at(first.start), None)]
    path += [(arc.at(arc.end), arc.at((arc.start + arc.end) / 2)) for arc in profile.arcs]
    path += [((0, profile.outer_radius), None), ((0, far), None)]

    def placed(point: Point) -> Point:
        return face + outwards * point[0], point[1]

    return [(placed(point), middle and placed(middle)) for point, middle in path]


def _backwards(path: list[Corner]) -> list[Corner]:
    middles = [middle for _, middle in path[1:]] + [None]
    return [(point, middle) for (point, _), middle in zip(path, middles, strict=True)][::-1]


def _pin_air(geometry: Geometry, far: float) -> list[Corner]:
    first, second = geometry.sides
    other = _shoulder(second.crankpin, geometry.throw.bearing_span - second.pin_face, -1, far)
    return _backwards(_shoulder(first.crankpin, first.pin_face, 1, far)) + other


def _journal_air(geometry: Geometry, index: int, far: float) -> list[Corner]:
    side = geometry.sides[index]
    face, outwards = geometry.axial(index, side.journal_face), 2 * index - 1
    end = face + outwards * far
    return [
        ((end, far), None),
        ((end, side.journal.diameter / 2), None),
        *_shoulder(side.journal, face, outwards, far),
    ]


def _turned(profile: list[Corner], axis: float) -> Entities:
    """Revolve about the line y = axis. The seam lies at z < 0, outside a symmetric model."""
    face = _face(profile, lambda point: (point[0], axis, -point[1]))
    solid = [entity for entity in occ.revolve(face, 0, axis, 0, 1, 0, 0, 2 * math.pi) if entity[0] == 3]
    occ.remove(face, recursive=True)
    return solid


def _split_pin(body: Entities, geometry: Geometry) -> None:
    centre = geometry.rod_centre, geometry.throw.eccentricity, 0
    radius = geometry.crankpin.diameter
    disc = occ.addDisk(*centre, radius, radius, zAxis=[1, 0, 0])
    section, _ = occ.intersect([(2, disc)], body, removeTool=False)
    occ.fragment(body, section)
