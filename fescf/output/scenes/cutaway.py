"""What is left of a body behind a plane, with the same surfaces and lines as the body has."""

from functools import cached_property
from typing import Any

import numpy as np
import pyvista as pv

from fescf.fem.mesh import Floats
from fescf.output.scenes.body import Body, shaded

Z_AXIS = np.array([0.0, 0, 1])
_FACES = [[0, 2, 1, 6, 5, 4], [0, 1, 3, 4, 8, 7], [1, 2, 3, 5, 9, 8], [2, 0, 3, 6, 7, 9]]  # of an element


class Cutaway:
    def __init__(self, body: Body, origin: Floats, normal: Floats) -> None:
        self._body, mesh = body, body.whole.mesh
        self._plane: dict[str, Any] = {"normal": normal, "origin": origin}
        heights = ((mesh.points - origin) @ normal)[mesh.cells]
        self._crossed = mesh.cells[(heights.min(axis=1) <= 0) & (heights.max(axis=1) >= 0)]
        self.section = pv.PolyData(body.grid(self._crossed).slice(**self._plane))
        # Clipping joins the points along sharp edges again, which would blur their shading.
        self.surfaces = [shaded(body.skin.clip(**self._plane)), self.section]
        self.rim: pv.PolyData = body.skin.slice(**self._plane)
        self.outline: pv.PolyData = body.outline.clip(**self._plane) + self.rim

    @cached_property
    def element_edges(self) -> pv.PolyData:
        faces = self._body.grid(self._crossed[:, _FACES].reshape(-1, 6), pv.CellType.QUADRATIC_TRIANGLE)
        return pv.PolyData(self._body.element_edges.clip(**self._plane) + faces.slice(**self._plane))


def cut_in_crank_plane(body: Body) -> Cutaway:
    """Just behind it, since a mirrored mesh has whole faces in that plane."""
    return Cutaway(body, -1e-6 * body.skin.length * Z_AXIS, Z_AXIS)
