"""NAFEMS LE10: a thick elliptic plate under pressure."""

import numpy as np

from fescf.fem.fast.solver import solve
from fescf.fem.problem import Material, Problem, Traction
from fescf.fem.supports import Supports
from validation.page import Row, comparison
from validation.specimens import gmsh_model, meshed


def row():
    with gmsh_model() as occ:
        ring, _ = occ.cut([(2, occ.addDisk(0, 0, 0, 3250, 2750))], [(2, occ.addDisk(0, 0, 0, 2000, 1000))])
        quarter, _ = occ.intersect(ring, [(2, occ.addRectangle(0, 0, 0, 4000, 4000))])
        # Two layers, so that the outer face has a line at mid height.
        for height in 300, -300:
            occ.extrude(quarter, 0, 0, height)
        mesh = meshed(
            "min(220,20+0.2*Sqrt((x-2000)^2+y*y+(z-300)^2))",
            lambda low, high: "top" if low[2] > 299 else "rest",
        )
    x, y, z = mesh.points.T
    outer = np.abs((x / 3250) ** 2 + (y / 2750) ** 2 - 1) < 1e-5
    fixed = np.column_stack(
        [outer | (np.abs(x) < 1e-6), outer | (np.abs(y) < 1e-6), outer & (np.abs(z) < 1e-6)]
    )
    pressure = Traction("top", np.array([0, 0, -1.0]), np.zeros((3, 3)))
    (response,) = solve(mesh, Material(210e3, 0.3), [Problem(Supports(fixed), np.zeros(6), pressure)])
    point_d = np.linalg.norm(mesh.points - [2000, 0, 300], axis=1).argmin()
    return Row("σ_y at point D, N/mm²", -5.38, response.stress[point_d, 1], 0.01)


def tables():
    return comparison([row()], "the NAFEMS benchmark's target.", "the default; the target has three digits.")
