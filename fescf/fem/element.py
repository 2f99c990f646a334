"""The curved ten-node tetrahedron: scikit-fem's shape functions, mapped a batch at a time."""

import numpy as np
from skfem.element import ElementTetP2

from fescf.fem.mesh import EDGES, Floats, Mask

ELEMENT = ElementTetP2()
BATCH = 512  # elements whose working arrays fit in the processor's cache, and wake no thread of BLAS
NODES: Floats = ELEMENT.doflocs.T  # (3, 10), reference coordinates


def shape_values(at: Floats) -> Floats:
    """(points, 10) at reference points (3, points)."""
    return np.array([ELEMENT.lbasis(at, node)[0] for node in range(10)]).T


def reference_gradients(at: Floats) -> Floats:
    """(points, 3, 10) at reference points (3, points)."""
    return np.array([ELEMENT.lbasis(at, node)[1] for node in range(10)]).T


def _derivatives(nodal: Floats, at: Floats) -> Floats:
    """(3 reference axes, 3 components, points, elements) of nodal vectors (elements, 10, 3)."""
    table = reference_gradients(at).transpose(1, 0, 2)[:, None]
    return np.asarray(table @ np.ascontiguousarray(nodal.transpose(2, 1, 0)))


def inverse_jacobians(coordinates: Floats, at: Floats) -> tuple[Floats, Floats]:
    """The inverse (reference axis, global axis, points, elements), and the signed determinant."""
    a, b, c = _derivatives(coordinates, at)
    cofactors = np.array([_cross(b, c), _cross(c, a), _cross(a, b)])
    determinant = (a * cofactors[0]).sum(axis=0)
    return cofactors / determinant, determinant


def determinants(coordinates: Floats, at: Floats) -> Floats:
    """(points, elements)."""
    a, b, c = _derivatives(coordinates, at)
    return np.asarray((a * _cross(b, c)).sum(axis=0))


def vector_gradients(nodal: Floats, inverse: Floats, at: Floats) -> Floats:
    """(component, global axis, points, elements)."""
    return np.asarray(np.einsum("rcqe,rgqe->cgqe", _derivatives(nodal, at), inverse))


def is_curved(coordinates: Floats) -> Mask:
    ends = coordinates[:, EDGES[:, 0]], coordinates[:, EDGES[:, 1]]
    bow = np.abs(coordinates[:, 4:] - (ends[0] + ends[1]) / 2).max(axis=(1, 2))
    return np.asarray(bow > 1e-10 * np.abs(ends[0] - ends[1]).max(axis=(1, 2)))


def _cross(a: Floats, b: Floats) -> Floats:
    return np.array([a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]])
