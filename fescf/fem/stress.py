"""Stress at the nodes. Components are xx, yy, zz, xy, yz, xz."""

import numpy as np
from skfem.quadrature import get_quadrature
from skfem.refdom import RefTet

from fescf.fem.element import NODES, reference_gradients
from fescf.fem.mesh import Floats, Indices, Mesh
from fescf.fem.problem import Material

_AT, _ = get_quadrature(RefTet, 2)
# The linear field through the four quadrature points, at the ten nodes: as CalculiX and Abaqus do.
TO_NODES = np.vstack([np.ones(10), NODES]).T @ np.linalg.inv(np.vstack([np.ones(4), _AT]).T)
_ROW, _COLUMN = [0, 1, 2, 0, 1, 0], [0, 1, 2, 1, 2, 2]


def element_stress(mesh: Mesh, material: Material, displacement: Floats, cells: Indices) -> Floats:
    """Unaveraged stress (6, 10 nodes, cells)."""
    reference = reference_gradients(_AT)[:, None]
    jacobians, derivatives = reference @ mesh.points[cells], reference @ displacement[cells]
    gradient = np.linalg.solve(jacobians, derivatives).transpose(2, 3, 0, 1)  # (3, 3, points, cells)
    stress = material.mu * (gradient[_ROW, _COLUMN] + gradient[_COLUMN, _ROW])
    stress[:3] += material.lam * np.trace(gradient)
    return np.asarray(TO_NODES @ stress)
