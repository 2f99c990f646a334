"""Adds a fillet to a sharp corner of an imported throw, and checks what OpenCASCADE made."""

import math
from collections.abc import Callable
from contextlib import suppress

import gmsh
import numpy as np

from fescf.cad.built.sketch import occ, revolved
from fescf.cad.fillets import FilletNotch
from fescf.cad.solid import Entities
from fescf.errors import FeError
from fescf.fem.mesh import Floats

_CLOSE = 5e-3  # of a distance over the fillet's radius, and of an area


def with_fillet(body: Entities, notch: FilletNotch) -> Entities:
    """As a lathe leaves it: where the web is too narrow, the fillet runs off its edge."""
    (arc,) = notch.profile.arcs
    wall, shaft = arc.at(arc.end)[0], arc.at(arc.start)[1]

    def in_corner(points: Floats) -> Floats:
        depth, radius = notch.section(points)
        return np.hypot(depth - wall, radius - shaft)

    metal = _metal(body, notch, wall, shaft)
    area = _area_on(metal, notch)
    corner = [edge for _, edge in _lying(_boundary(_boundary(body)), in_corner, notch)]
    makers: list[Callable[[], Entities]] = [
        lambda: occ.fillet([body[0][1]], corner, [arc.radius], removeVolume=False),
        lambda: occ.fuse(body, metal, removeObject=False, removeTool=False)[0],
    ]
    whole = 2 * math.pi * arc.radius * (arc.centre[1] * math.pi / 2 - arc.radius)  # Pappus
    # OpenCASCADE's own blend copes better with splines, but not with running off an edge.
    for make in makers[area < (1 - _CLOSE) * whole :]:
        with suppress(Exception):  # Gmsh raises nothing more specific
            made = make()
            if len(made) == 1 and area and abs(_area_on(made, notch) / area - 1) < _CLOSE:
                occ.remove([other for other in occ.getEntities(3) if other not in made], recursive=True)
                return made
    raise FeError(
        f"the {notch.place.replace('_', ' ')} of web {notch.web + 1} could not be added. Try another radius "
        "in add_fillets, or draw the fillet in the CAD program"
    )


def _metal(body: Entities, notch: FilletNotch, wall: float, shaft: float) -> Entities:
    """The ring between the corner and the fillet, as far as it stands on the wall."""
    (arc,) = notch.profile.arcs
    origin = notch.face, notch.axis, 0.0

    def placed(point: tuple[float, float]) -> tuple[float, float, float]:
        return notch.face + notch.outwards * point[0], notch.axis, -point[1]

    section = ((wall, shaft), None), (arc.at(arc.start), None), (arc.at(arc.end), arc.at(math.pi / 4))
    ring = revolved(section, placed, origin, (1, 0, 0))
    faces = _lying(_boundary(body), lambda points: np.abs(notch.section(points)[0] - wall), notch)
    swept = occ.extrude(occ.copy(faces), notch.outwards * 2 * arc.radius, 0, 0)
    metal: Entities = occ.intersect(ring, [entity for entity in swept if entity[0] == 3])[0]
    return metal


def _area_on(solids: Entities, notch: FilletNotch) -> float:
    faces = _lying(_boundary(solids), lambda points: notch.nearest(points)[0], notch)
    return float(sum(occ.getMass(*face) for face in faces))


def _boundary(entities: Entities) -> Entities:
    occ.synchronize()
    return sorted(set(gmsh.model.getBoundary(entities, combined=False, oriented=False)))


def _lying(entities: Entities, distance: Callable[[Floats], Floats], notch: FilletNotch) -> Entities:
    """The edges, or the faces with all their edges, that are at no distance."""

    def points(edge: int) -> Floats:
        (low,), (high,) = gmsh.model.getParametrizationBounds(1, edge)
        return np.reshape(gmsh.model.getValue(1, edge, np.linspace(low, high, 7)), (-1, 3))

    found = []
    for dimension, tag in entities:
        edges = [tag] if dimension == 1 else gmsh.model.getAdjacencies(2, tag)[1]
        if distance(np.vstack([points(edge) for edge in edges])).max() < _CLOSE * notch.radius:
            found.append((dimension, tag))
    return found
