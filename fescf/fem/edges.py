"""Finds sharp re-entrant edges, where the elastic stress has no finite value."""

import numpy as np

from fescf.fem.mesh import Floats, Indices
from fescf.fem.surface import facet_basis

_SHARP = np.radians(12)  # curved facets of a smooth surface meet at far less
_, _GRADIENTS = facet_basis(np.array([[0.5, 0.5, 0], [0, 0.5, 0.5]]))


def reentrant_edges(points: Floats, facets: Indices) -> Indices:
    """The nodes (edges, 3) of such edges between outward facing facets."""
    tangents = _GRADIENTS[:, None] @ points[facets]
    normals = np.cross(tangents[0], tangents[1]).reshape(-1, 3)
    normals /= np.maximum(np.linalg.norm(normals, axis=1, keepdims=True), 1e-300)
    starts, middles = facets[:, :3], facets[:, 3:]
    edges = np.stack([starts, np.roll(starts, -1, axis=1), middles], axis=-1).reshape(-1, 3)
    order = np.argsort(edges[:, 2], kind="stable")
    shared = np.flatnonzero(np.diff(edges[order, 2]) == 0)
    one, other = order[shared], order[shared + 1]
    along = points[edges[one, 1]] - points[edges[one, 0]]
    along /= np.linalg.norm(along, axis=1, keepdims=True)
    sine = (np.cross(normals[one], normals[other]) * along).sum(axis=1)
    bend = np.arctan2(sine, (normals[one] * normals[other]).sum(axis=1))
    # Beyond 150 degrees the sign is noise: that is a feather edge.
    return np.asarray(edges[one[(bend < -_SHARP) & (bend > -np.radians(150))]])
