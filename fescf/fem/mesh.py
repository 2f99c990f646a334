"""A mesh of ten-node tetrahedra with named surfaces."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Indices = NDArray[np.int64]
Mask = NDArray[np.bool_]

# The corners that nodes 4 to 9 lie between, in the order of VTK, Abaqus and scikit-fem.
EDGES = np.array([[0, 1], [1, 2], [0, 2], [0, 3], [1, 3], [2, 3]])


@dataclass(frozen=True)
class Mesh:
    points: Floats  # (nodes, 3)
    cells: Indices  # (elements, 10)
    surfaces: Mapping[str, Indices]  # (facets, 6): three corners, then edges 01, 12 and 20

    def nodes_of(self, surface: str) -> Indices:
        return np.unique(self.surfaces[surface])

    def mirrored(self, axis: int, position: float) -> tuple["Mesh", Indices]:
        """This mesh joined to its mirror image, and for each added node the node that it mirrors."""
        off_plane = np.abs(self.points[:, axis] - position) > 1e-7 * np.ptp(self.points)
        source = np.flatnonzero(off_plane)
        twin = np.arange(len(self.points))
        twin[source] = len(self.points) + np.arange(len(source))
        added = self.points[source]
        added[:, axis] = 2 * position - added[:, axis]
        # Swapping two corners keeps the mirrored elements right-handed.
        cells = np.vstack([self.cells, twin[self.cells][:, [0, 2, 1, 3, 6, 5, 4, 7, 9, 8]]])
        surfaces = {
            name: np.vstack([facets, twin[facets[off_plane[facets].any(axis=1)]][:, [0, 2, 1, 5, 4, 3]]])
            for name, facets in self.surfaces.items()
        }
        return Mesh(np.vstack([self.points, added]), cells, surfaces), source


def edge_lengths(corners: Floats) -> Floats:
    """(triangles, 3), from their corners (triangles, 3, 3)."""
    return np.asarray(np.linalg.norm(corners - np.roll(corners, 1, axis=1), axis=2))
