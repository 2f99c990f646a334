"""Adds a fillet to a sharp corner of an imported throw, and checks what OpenCASCADE made."""

import math
from collections.abc import Callable
from contextlib import suppress

import gmsh
import numpy as np

from fescf.cad.built.sketch import occ, revolved
from fescf.cad.fillets import FilletNotch
from fescf.cad.imported.bodies import points_on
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

    walls = _lying(_boundary(body), lambda points: np.abs(notch.section(points)[0] - wall), notch)
    edges = gmsh.model.getBoundary(walls, oriented=False)
    corner = _lying(edges, in_corner, notch)
    rim = [notch.section(points_on(tag, 100))[1] for _, tag in set(edges).difference(corner)]
    metal = _ring(notch, wall, shaft)
    makers: list[Callable[[], Entities]] = [
        lambda: occ.fuse(body, metal, removeObject=False, removeTool=False)[0]
    ]
    if any(((shaft < radii) & (radii < arc.centre[1])).any() for radii in rim):
        swept = occ.extrude(occ.copy(walls), notch.outwards * 2 * arc.radius, 0, 0)
        metal = occ.intersect(metal, [entity for entity in swept if entity[0] == 3])[0]
    else:
        # OpenCASCADE's own blend copes better with splines, but cannot run off an edge.
        tags = [tag for _, tag in corner]
        makers.insert(0, lambda: occ.fillet([body[0][1]], tags, [arc.radius], removeVolume=False))
    area = _area_on(metal, notch)
    for make in makers:
        with suppress(Exception):  # Gmsh raises nothing more specific
            made = make()
            if len(made) == 1 and area and abs(_area_on(made, notch) / area - 1) < _CLOSE:
                occ.remove([other for other in occ.getEntities(3) if other not in made], recursive=True)
                return made
    raise FeError(
        f"the {notch.place.replace('_', ' ')} of web {notch.web + 1} could not be added. Try another radius "
        "in add_fillets, or draw the fillet in the CAD program"
    )


def _ring(notch: FilletNotch, wall: float, shaft: float) -> Entities:
    """The metal between the corner and the fillet."""
    (arc,) = notch.profile.arcs

    def placed(point: tuple[float, float]) -> tuple[float, float, float]:
        return notch.face + notch.outwards * point[0], notch.axis, -point[1]

    section = ((wall, shaft), None), (arc.at(arc.start), None), (arc.at(arc.end), arc.at(math.pi / 4))
    return revolved(section, placed, (notch.face, notch.axis, 0), (1, 0, 0))


def _area_on(solids: Entities, notch: FilletNotch) -> float:
    faces = _lying(_boundary(solids), lambda points: notch.nearest(points)[0], notch)
    return float(sum(occ.getMass(*face) for face in faces))


def _boundary(entities: Entities) -> Entities:
    occ.synchronize()
    return sorted(set(gmsh.model.getBoundary(entities, combined=False, oriented=False)))


def _lying(entities: Entities, distance: Callable[[Floats], Floats], notch: FilletNotch) -> Entities:
    """The edges, or the faces with all their edges, that are at no distance."""
    found = []
    for dimension, tag in entities:
        edges = [tag] if dimension == 1 else gmsh.model.getAdjacencies(2, tag)[1]
        if distance(np.vstack([points_on(edge, 7) for edge in edges])).max() < _CLOSE * notch.radius:
            found.append((dimension, tag))
    return found
