"""Stress at the nodes. Components are xx, yy, zz, xy, yz, xz."""

from collections.abc import Sequence

import numpy as np
from skfem.quadrature import get_quadrature
from skfem.refdom import RefTet

from fescf.fem.element import BATCH, NODES, inverse_jacobians, vector_gradients
from fescf.fem.mesh import Floats, Indices, Mesh
from fescf.fem.problem import Material

_AT, _ = get_quadrature(RefTet, 2)
# The linear field through the four quadrature points, at the ten nodes: as CalculiX and Abaqus do.
_TO_NODES = np.vstack([np.ones(10), NODES]).T @ np.linalg.inv(np.vstack([np.ones(4), _AT]).T)
_ROW, _COLUMN = [0, 1, 2, 0, 1, 0], [0, 1, 2, 1, 2, 2]


def element_stress(mesh: Mesh, material: Material, displacement: Floats, cells: Indices) -> Floats:
    """Unaveraged stress (6, 10 nodes, cells)."""
    return _stress(material, displacement[cells], inverse_jacobians(mesh.points[cells], _AT)[0])


def nodal_stresses(mesh: Mesh, material: Material, displacements: Sequence[Floats]) -> list[Floats]:
    """For each displacement field, the tensor averaged over the elements at each node (nodes, 6)."""
    count = len(mesh.points)
    sums = np.zeros((len(displacements), 6, count))
    for start in range(0, len(mesh.cells), 8 * BATCH):
        cells = mesh.cells[start : start + 8 * BATCH]
        inverse, _ = inverse_jacobians(mesh.points[cells], _AT)
        nodes = cells.T.ravel()
        for total, displacement in zip(sums, displacements, strict=True):
            for component, values in zip(total, _stress(material, displacement[cells], inverse), strict=True):
                component += np.bincount(nodes, values.ravel(), count)
    return [np.ascontiguousarray(total.T) for total in sums / np.bincount(mesh.cells.ravel())]


def _stress(material: Material, displacement: Floats, inverse: Floats) -> Floats:
    gradient = vector_gradients(displacement, inverse, _AT)
    stress = material.mu * (gradient[_ROW, _COLUMN] + gradient[_COLUMN, _ROW])
    stress[:3] += material.lam * np.trace(gradient)
    return np.asarray(_TO_NODES @ stress)
