"""Interior nodes in three layers under a finely meshed surface.

Left to itself, Gmsh coarsens into the depth far faster than the a, 2a, 3a of M53 Appendix III 2.1.
"""

import numpy as np
from scipy.spatial import KDTree

from fescf.fem.mesh import Floats, Indices

# Each layer's depth, and the least distance between its nodes, in units of about one surface edge.
LAYERS = ((0.8, 1.03), (2.45, 1.85), (5.05, 3.1))
_EVEN = 0.7  # the thickness of a layer that keeps the surface's size, in the same units
_CLEARANCE = 0.45  # from every face, over that least distance


def layer_points(points: Floats, boundary: Indices, lined: Indices, units: Floats, even_to: Floats) -> Floats:
    """Nodes under the triangles `lined`, inside the closed, outward facing `boundary`.

    Under each triangle, `units` scales the layers, and they keep the surface's size to the depth `even_to`.
    """
    sums = np.zeros((len(points), 6))
    np.add.at(
        sums, lined, np.column_stack([_normals(points[lined]), units, even_to, np.ones(len(lined))])[:, None]
    )
    nodes = np.flatnonzero(sums[:, 5])
    # The finest come first, so that thinning spares them.
    nodes = nodes[np.argsort(np.round(np.log(sums[nodes, 3] / sums[nodes, 5]) * 4), kind="stable")]
    normal = sums[nodes, :3] / np.linalg.norm(sums[nodes, :3], axis=1, keepdims=True)
    unit, even = (sums[nodes, 3:5] / sums[nodes, 5:]).T

    steps = np.ceil(even / (_EVEN * unit))
    layers = [(steps >= n, n * _EVEN * unit, 0.9 * _EVEN * unit) for n in range(1, int(steps.max()) + 1)]
    layers += [(steps >= 0, (steps * _EVEN + depth) * unit, apart * unit) for depth, apart in LAYERS]
    candidates = np.vstack([(points[nodes] - depth[:, None] * normal)[used] for used, depth, _ in layers])
    spacing = np.concatenate([apart[used] for used, _, apart in layers])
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
