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


def determinants(coordinates: Floats, at: Floats) -> Floats:
    """Of the Jacobian (points, elements), from the elements' nodes (elements, 10, 3)."""
    table = reference_gradients(at).transpose(1, 0, 2)[:, None]
    a, b, c = table @ np.ascontiguousarray(coordinates.transpose(2, 1, 0))
    return np.asarray((a * np.cross(b, c, axis=0)).sum(axis=0))


def is_curved(coordinates: Floats) -> Mask:
    ends = coordinates[:, EDGES[:, 0]], coordinates[:, EDGES[:, 1]]
    bow = np.abs(coordinates[:, 4:] - (ends[0] + ends[1]) / 2).max(axis=(1, 2))
    return np.asarray(bow > 1e-10 * np.abs(ends[0] - ends[1]).max(axis=(1, 2)))
