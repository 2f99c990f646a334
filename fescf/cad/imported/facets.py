"""The triangles of a found shaft's picture, and where each throw lies among them."""

from dataclasses import dataclass

import numpy as np

from fescf.cad.imported.found import FoundShaft, FoundThrow, Placement
from fescf.fem.mesh import Floats, Indices


@dataclass(frozen=True)
class Facets:
    points: Floats
    triangles: Indices
    throws: Indices  # as in `Picture`
    places: Indices


def facets_of(drawn: FoundShaft, throw: FoundThrow) -> Facets:
    """The whole shaft, in this throw's axes."""
    picture = drawn.picture
    assert picture
    points = np.frombuffer(picture.points, "<f4").reshape(-1, 3)
    return Facets(
        moved(points, drawn.throws[0].placement, throw.placement),
        np.frombuffer(picture.triangles, "<i4").reshape(-1, 3).astype(int),
        np.frombuffer(picture.throws, "<i2").astype(int),
        np.frombuffer(picture.places, "<i1").astype(int),
    )


def moved(points: Floats, start: Placement, end: Placement) -> Floats:
    """From the axes of one throw to those of another."""
    old, new = (np.array([axes.x, axes.y, np.cross(axes.x, axes.y)]) for axes in (start, end))
    return np.asarray((points @ old + np.subtract(start.origin, end.origin)) @ new.T)
