"""Faces and solids from loops of lines and arcs."""

import math
from collections.abc import Callable, Sequence

import gmsh

from fescf.cad.solid import Entities
from fescf.contours.fillet import Point
from fescf.contours.outlet import Vector
from fescf.inputs.crank.outline import Corner

occ = gmsh.model.occ
Placement = Callable[[Point], Vector]


def extruded(corners: Sequence[Corner], place: Placement, along: Vector) -> Entities:
    return [entity for entity in occ.extrude(_face(corners, place), *along) if entity[0] == 3]


def revolved(corners: Sequence[Corner], place: Placement, origin: Vector, axis: Vector) -> Entities:
    """The seam lies where `place` puts the loop."""
    face = _face(corners, place)
    solid = [entity for entity in occ.revolve(face, *origin, *axis, 2 * math.pi) if entity[0] == 3]
    occ.remove(face, recursive=True)
    return solid


def _face(corners: Sequence[Corner], place: Placement) -> Entities:
    kept = [now for index, now in enumerate(corners) if math.dist(now[0], corners[index - 1][0]) > 1e-6]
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
