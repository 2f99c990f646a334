"""A solved throw as surfaces and lines that VTK can draw, and its shape at each peak."""

from functools import cached_property
from typing import Any

import numpy as np
import pyvista as pv

from fescf.cad.frame import Frame
from fescf.cad.mirrors import Mirror
from fescf.cad.solid import Notch, Solid
from fescf.fem.mesh import Indices
from fescf.rule.factors import FACTORS
from fescf.scf.model.fields import Solution
from fescf.scf.result import Peak

_SHARP = 35  # degrees between two faces that make an edge
_EDGES = [[0, 3, 1], [1, 4, 2], [2, 5, 0]]  # of a six-node facet, as end, middle and end
# Quadratic shape functions at five points of an edge, which are those of the skin.
_ALONG = np.array([[(1 - t) * (1 - 2 * t), 4 * t * (1 - t), t * (2 * t - 1)] for t in np.linspace(0, 1, 5)])


class Body:
    """The whole throw. Its surfaces carry each load case's stress tensor under that case's name."""

    def __init__(self, solid: Solid, solution: Solution) -> None:
        self.solid, self.whole, self._mirrors = solid, solution.whole(), solution.mirrors
        # PyVista 0.47 made the filter a choice, and warns if none is made.
        choice: dict[str, Any] = {"algorithm": "dataset_surface"} if pv.version_info >= (0, 47) else {}
        # Subdividing follows the curved faces of the ten-node elements.
        skin = self.grid(self.whole.mesh.cells).extract_surface(nonlinear_subdivision=2, **choice)
        skin = skin.triangulate().clean(tolerance=1e-7)
        self.skin = shaded(skin)
        self.surfaces = [self.skin]
        self.outline: pv.PolyData = skin.extract_feature_edges(
            _SHARP, boundary_edges=False, non_manifold_edges=False, manifold_edges=False
        )

    def frame(self, peak: Peak) -> Frame:
        return notch_of(self.solid, peak).frame(np.array(peak.position))

    def mirror_images(self, peak: Peak) -> list[Frame]:
        """The peak's own frame, and those that carry the same stress."""
        frames = [self.frame(peak)]
        # The image of an outlet on the pin's flank is the other outlet.
        on_flank = frames[0].bore_axis is not None and abs(frames[0].bore_axis[2]) >= 0.5
        for mirror in self._mirrors:
            if not (on_flank and mirror is Mirror.CRANK_PLANE):
                frames += [frame.mirrored(mirror, self.whole.span) for frame in frames]
        return frames

    @cached_property
    def element_edges(self) -> pv.PolyData:
        """VTK's own edges would be those of the flat pieces into which it splits a curved face."""
        edges = self.whole.outside[:, _EDGES].reshape(-1, 3)
        edges = edges[np.unique(edges[:, 1], return_index=True)[1]]
        numbers = np.arange(len(edges) * len(_ALONG)).reshape(len(edges), -1)
        lines = np.column_stack([np.full(len(edges), len(_ALONG)), numbers]).ravel()
        curves = pv.PolyData((_ALONG @ self.whole.mesh.points[edges]).reshape(-1, 3), lines=lines)
        for name, field in self.whole.fields.items():
            curves.point_data[displacement_of(name)] = (_ALONG @ field.displacement[edges]).reshape(-1, 3)
        return curves

    def grid(self, cells: Indices, kind: pv.CellType = pv.CellType.QUADRATIC_TETRA) -> pv.UnstructuredGrid:
        grid = pv.UnstructuredGrid({kind: cells}, self.whole.mesh.points)
        for name, field in self.whole.fields.items():
            grid.point_data.update({name: field.stress, displacement_of(name): field.displacement})
        return grid


def notch_of(solid: Solid, peak: Peak) -> Notch:
    """Not by the peak's surface: an outlet may have been solved as the other's mirror image."""
    notches: tuple[Notch, ...] = *solid.fillets, *solid.outlets
    return next(n for n in notches if (n.place, n.number) == (FACTORS[peak.factor].place, peak.place))


def displacement_of(load_case: str) -> str:
    """The name of the array that holds it."""
    return f"{load_case} displacement"


def shaded(surface: pv.PolyData) -> pv.PolyData:
    return pv.PolyData(surface.compute_normals(cell_normals=False, split_vertices=True, feature_angle=_SHARP))
