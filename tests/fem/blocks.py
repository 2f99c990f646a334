"""Small meshes of a square bar, and problems on them."""

import numpy as np
import skfem

from fescf.fem.mesh import EDGES, Mesh
from fescf.fem.problem import Material, Problem, Traction
from fescf.fem.supports import RigidFace, Supports

STEEL = Material(2.05e5, 0.3)
LENGTH, SIDE = 40.0, 10.0
ALL = tuple(range(6))


def bar(divisions=(4, 2, 2), warp=0.0, seed=0):
    """Along x, nodes shuffled. `warp` curves the elements at x > LENGTH / 4, within each section."""
    along, *across = (np.linspace(0, 1, count + 1) for count in divisions)
    linear = skfem.MeshTet.init_tensor(LENGTH * along, *(SIDE * (part - 0.5) for part in across))
    corners = linear.t.T.astype(np.int64)
    left_handed = np.linalg.det(linear.p.T[corners[:, 1:]] - linear.p.T[corners[:, :1]]) < 0
    corners[left_handed] = corners[left_handed][:, [0, 2, 1, 3]]
    edges, middles = np.unique(np.sort(corners[:, EDGES]).reshape(-1, 2), axis=0, return_inverse=True)
    points = np.vstack([linear.p.T, linear.p.T[edges].mean(axis=1)])
    order = np.random.default_rng(seed).permutation(len(points))
    points = points[order]
    cells = np.argsort(order)[np.hstack([corners, linear.nvertices + middles.reshape(-1, 6)])]
    sides = [[0, 1, 2, 4, 5, 6], [0, 1, 3, 4, 8, 7], [0, 2, 3, 6, 9, 7], [1, 2, 3, 5, 9, 8]]
    facets = cells[:, sides].reshape(-1, 6)
    facets = facets[np.unique(np.sort(facets), axis=0, return_index=True)[1]]
    surfaces = {
        name: facets[np.isclose(points[facets, 0], x).all(axis=1)]
        for name, x in [("near", 0), ("middle", LENGTH / 2), ("far", LENGTH)]
    }
    x, y, z = points.T.copy()
    points[:, 1:] += (warp * np.maximum(x / LENGTH - 0.25, 0) * np.sin([z / 4 + x / 9, y / 5 - x / 7])).T
    return Mesh(points, cells, surfaces)


def ends(mesh, near=ALL, far=()):
    """Both ends rigid, with these motions free."""
    faces = [
        RigidFace(mesh.nodes_of(name), np.array([x, 0, 0]), free)
        for name, x, free in [("near", 0.0, near), ("far", LENGTH, far)]
    ]
    return Supports(np.zeros(mesh.points.shape, bool), tuple(faces))


def mixed_problems(mesh):
    """A cantilever, a beam on two bearings, and a bar with rollers under its middle section."""
    traction = Traction("middle", np.array([1.0, -2, 3]), np.arange(9.0).reshape(3, 3) / 50)
    rollers = ends(mesh)
    rollers.fixed[mesh.nodes_of("middle"), 1] = True
    return [
        Problem(ends(mesh), np.array([100.0, 20, 30, 400, 500, 600])),
        Problem(ends(mesh, (0, 3, 4, 5), (4, 5)), np.zeros(6), traction),
        Problem(rollers, np.array([0, 50.0, 0, 900, 0, 0]), traction),
    ]
