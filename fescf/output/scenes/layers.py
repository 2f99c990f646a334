"""The surfaces and lines that the window shows of a body: whole, or cut through the crank plane."""

from functools import cached_property
from typing import Any

import numpy as np
import pyvista as pv

from fescf.output.scenes.body import Body, displacement_of

PLACE = "undeformed position"
ACROSS = np.array([0.0, 0, 1])
# The six-node faces of a ten-node tetrahedron, and a face's edges as end, middle and end.
_FACES = [[0, 2, 1, 6, 5, 4], [0, 1, 3, 4, 8, 7], [1, 2, 3, 5, 9, 8], [2, 0, 3, 6, 7, 9]]
_EDGES = [[0, 3, 1], [1, 4, 2], [2, 5, 0]]
# Quadratic shape functions at five points of an edge, which are those of the skin.
_ALONG = np.array([[(1 - t) * (1 - 2 * t), 4 * t * (1 - t), t * (2 * t - 1)] for t in np.linspace(0, 1, 5)])


class Layers:
    """Each is made on first use, and carries the displacements of every load case."""

    def __init__(self, body: Body, cut: bool) -> None:
        self._body, self._cut = body, cut
        # Just behind the crank plane, in which a mirrored mesh has whole faces.
        self._origin = -1e-6 * body.skin.length * ACROSS

    @cached_property
    def surfaces(self) -> list[pv.PolyData]:
        if not self._cut:
            return [self._body.skin]
        return [self._body.skin_behind(self._origin, ACROSS), self._body.section(self._origin, ACROSS)]

    @cached_property
    def outline(self) -> list[pv.PolyData]:
        if not self._cut:
            return [self._body.edges]
        return [
            self._body.edges.clip(ACROSS, origin=self._origin),
            self._body.skin.slice(ACROSS, origin=self._origin),
        ]

    @cached_property
    def element_edges(self) -> list[pv.PolyData]:
        """VTK's own edges would be those of the flat pieces into which it splits a curved face."""
        if not self._cut:
            return [self._outer_edges()]
        mesh = self._body.whole.mesh
        faces = self._body.crossed(self._origin, ACROSS)[:, _FACES].reshape(-1, 6)
        grid = pv.UnstructuredGrid({pv.CellType.QUADRATIC_TRIANGLE: faces}, mesh.points)
        grid.point_data.update(self._displacements())
        return [
            self._outer_edges().clip(ACROSS, origin=self._origin),
            grid.slice(ACROSS, origin=self._origin),
        ]

    def _displacements(self) -> dict[str, Any]:
        return {displacement_of(case): field.displacement for case, field in self._body.whole.fields.items()}

    def _outer_edges(self) -> pv.PolyData:
        mesh = self._body.whole.mesh
        facets = np.vstack([facets for name, facets in mesh.surfaces.items() if name != "rod_section"])
        edges = facets[:, _EDGES].reshape(-1, 3)
        edges = edges[np.unique(edges[:, 1], return_index=True)[1]]
        numbers = np.arange(len(edges) * len(_ALONG)).reshape(len(edges), -1)
        lines = np.column_stack([np.full(len(edges), len(_ALONG)), numbers]).ravel()
        curves = pv.PolyData((_ALONG @ mesh.points[edges]).reshape(-1, 3), lines=lines)
        for name, values in self._displacements().items():
            curves.point_data[name] = (_ALONG @ values[edges]).reshape(-1, 3)
        return curves


def deformed(layer: pv.PolyData, load_case: str, magnification: float) -> pv.PolyData:
    """A copy that remembers where each point was."""
    moved = pv.PolyData(layer.copy(deep=bool(magnification)))
    if layer.n_points:
        moved.point_data[PLACE] = np.array(layer.points)
        if magnification:
            moved.points = layer.points + magnification * layer.point_data[displacement_of(load_case)]
    return moved
