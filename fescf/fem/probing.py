"""Nodal fields at any point of a mesh of curved tetrahedra."""

from dataclasses import dataclass

import numpy as np
from scipy.spatial import KDTree

from fescf.fem.element import reference_gradients, shape_values
from fescf.fem.mesh import Floats, Indices, Mask, Mesh

_SLACK = 0.02  # in reference coordinates: a true surface lies a little off its facets
_SEARCHES = (4, 24, 120)  # how many of the nearest elements are tried, in turn
_BATCH = 100_000


@dataclass(frozen=True)
class Located:
    nodes: Indices  # (points, 10), of the element that holds each point
    weights: Floats  # (points, 10)
    inside: Mask

    def values(self, nodal: Floats) -> Floats:
        """(points, components); zero outside the solid."""
        return np.asarray(np.einsum("pn,pnc->pc", self.weights * self.inside[:, None], nodal[self.nodes]))


def locate(mesh: Mesh, points: Floats) -> Located:
    corners = mesh.points[mesh.cells[:, :4]]
    inverses = np.linalg.inv((corners[:, 1:] - corners[:, :1]).transpose(0, 2, 1))
    tree = KDTree(corners.mean(axis=1), balanced_tree=False)
    cells, at, margin = np.zeros(len(points), np.int64), np.zeros_like(points), np.full(len(points), -np.inf)
    for count in _SEARCHES:
        unplaced = np.flatnonzero(margin < -_SLACK / 2)
        for part in np.array_split(unplaced, len(unplaced) * count // _BATCH + 1):
            near = tree.query(points[part], k=list(range(1, min(count, len(corners)) + 1)))[1]
            straight = np.einsum("pkrc,pkc->pkr", inverses[near], points[part, None] - corners[near, 0])
            # Curved faces can hand a point to the runner-up among the straight elements.
            for best in np.argsort(-_margin(straight), axis=1).T[: 1 if count == _SEARCHES[0] else 3]:
                cell, start = near[np.arange(len(part)), best], straight[np.arange(len(part)), best]
                hopeful = (_margin(start) > -0.5) & (margin[part] < 0)
                which, cell = part[hopeful], cell[hopeful]
                curved = _inverted(mesh.points[mesh.cells[cell]], points[which], start[hopeful])
                better = _margin(curved) > margin[which]
                which = which[better]
                cells[which], at[which], margin[which] = cell[better], curved[better], _margin(curved[better])
    return Located(mesh.cells[cells], shape_values(at.T), margin >= -_SLACK)


def _margin(at: Floats) -> Floats:
    """The least barycentric coordinate: negative outside the element."""
    return np.asarray(np.minimum(at.min(axis=-1), 1 - at.sum(axis=-1)))


def _inverted(coordinates: Floats, points: Floats, at: Floats) -> Floats:
    """Reference coordinates by Newton's method; far outside the element where it does not converge."""

    def miss(at: Floats) -> Floats:
        return np.asarray(points - np.einsum("pn,pnc->pc", shape_values(at.T), coordinates))

    for _ in range(3):
        jacobians = (reference_gradients(at.T) @ coordinates).transpose(0, 2, 1)
        at = np.clip(at + np.linalg.solve(jacobians, miss(at)[..., None])[..., 0], -1, 2)
    size = np.linalg.norm(coordinates[:, 1] - coordinates[:, 0], axis=1)
    return np.where((np.linalg.norm(miss(at), axis=1) < 1e-3 * size)[:, None], at, -1.0)
