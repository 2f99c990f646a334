"""Interior nodes in three layers under a finely meshed surface.

Left to itself, Gmsh coarsens into the depth far faster than the a, 2a, 3a of M53 Appendix III 2.1.
"""

import numpy as np
from scipy.spatial import KDTree

from fescf.fem.mesh import Floats, Indices

# Each layer's depth, and the least distance between its nodes, in units of about one surface edge.
LAYERS = ((0.8, 1.03), (2.45, 1.85), (5.05, 3.1))
_CLEARANCE = 0.45  # from every face, over that least distance


def layer_points(points: Floats, boundary: Indices, lined: Indices, units: Floats) -> Floats:
    """Nodes under the triangles `lined`, inside the closed, outward facing `boundary`."""
    corners = points[lined]
    normal, size, count = np.zeros_like(points), np.zeros(len(points)), np.zeros(len(points))
    np.add.at(normal, lined, _normals(corners)[:, None])
    np.add.at(size, lined, units[:, None])
    np.add.at(count, lined, 1)
    nodes = np.flatnonzero(count)
    nodes = nodes[np.argsort(np.round(np.log(size[nodes] / count[nodes]) * 4), kind="stable")]
    size, normal = (
        size[nodes] / count[nodes],
        normal[nodes] / np.linalg.norm(normal[nodes], axis=1, keepdims=True),
    )

    candidates = np.vstack([points[nodes] - depth * size[:, None] * normal for depth, _ in LAYERS])
    spacing = np.concatenate([apart * size for _, apart in LAYERS])
    clear = _depth_inside(candidates, points[boundary]) > _CLEARANCE * spacing
    return _thinned(candidates[clear], spacing[clear])


def _normals(corners: Floats) -> Floats:
    normals = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
    return np.asarray(normals / np.maximum(np.linalg.norm(normals, axis=1, keepdims=True), 1e-300))


def _depth_inside(candidates: Floats, corners: Floats) -> Floats:
    """The distance behind the nearest facet; negative outside the solid."""
    weights = np.array([[2, 2, 2], [4, 1, 1], [1, 4, 1], [1, 1, 4]]) / 6
    samples = (weights @ corners).reshape(-1, 3)
    _, nearest = KDTree(samples).query(candidates, k=3)
    behind = np.einsum("pkc,pkc->pk", samples[nearest] - candidates[:, None], _normals(corners)[nearest // 4])
    return np.asarray(behind.min(axis=1))


def _thinned(candidates: Floats, spacing: Floats) -> Floats:
    """Keep candidates in order, each clearing its surroundings of the later ones."""
    free = np.ones(len(candidates), bool)
    tree = KDTree(candidates)
    kept = []
    for index in range(len(candidates)):
        if free[index]:
            kept.append(index)
            free[tree.query_ball_point(candidates[index], spacing[index])] = False
    return candidates[kept]
