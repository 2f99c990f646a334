"""The mesh renumbered, so that what is near in space is near in memory."""

from dataclasses import dataclass

import numpy as np

from fescf.fem.fast.matrix import Positions
from fescf.fem.mesh import EDGES, Floats, Indices, Mask, Mesh

_BITS = 8
# Each number with two zeros before every bit: its binary digits, read as octal ones.
_SPREAD = np.array([int(f"{number:b}", 8) for number in range(2**_BITS)])


@dataclass(frozen=True)
class Renumbered:
    points: Floats
    cells: Positions
    old: Indices  # each node's number in the mesh
    new: Indices  # the reverse
    corners: Indices
    parents: Indices  # (nodes, 2): the places in `corners` of the ends of its edge, or twice its own

    @classmethod
    def of(cls, mesh: Mesh) -> "Renumbered":
        old = _morton_order(mesh.points)
        new = np.empty_like(old)
        new[old] = np.arange(len(old))
        cells = new.take(mesh.cells)
        cells = cells.take(np.argsort(cells[:, 0], kind="stable"), axis=0)
        corners = np.flatnonzero(np.bincount(cells[:, :4].ravel()))
        parents = np.zeros((len(old), 2), np.int64)
        parents[corners] = np.arange(len(corners))[:, None]
        parents[cells[:, 4:]] = parents[:, 0][cells[:, :4]][:, EDGES]
        return cls(mesh.points.take(old, axis=0), cells.astype(np.uint32), old, new, corners, parents)

    def curved(self) -> Mask:
        """The elements with a node off the middle of its edge."""
        one, other = self.points[self.corners].take(self.parents.T, axis=0)
        bow, edge = self.points - (one + other) / 2, one - other
        bowed = np.einsum("nc,nc->n", bow, bow) > 1e-20 * np.einsum("nc,nc->n", edge, edge)
        return np.asarray(bowed[self.cells[:, 4:]].any(axis=1))


def _morton_order(points: Floats) -> Indices:
    """Along the Z-shaped curve through a grid, which interleaves the bits of the three coordinates."""
    axes = np.ascontiguousarray(points.T)
    axes = axes - axes.min(axis=1, keepdims=True)
    high, low = np.divmod((axes * ((4**_BITS - 1) / axes.max())).astype(np.int64), 2**_BITS)
    x, y, z = _SPREAD[high] << 3 * _BITS | _SPREAD[low]
    return np.argsort(x << 2 | y << 1 | z, kind="stable")
