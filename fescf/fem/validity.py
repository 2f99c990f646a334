"""Finds inverted curved elements, and repairs them."""

import itertools
from dataclasses import replace
from math import factorial, prod

import numpy as np

from fescf.errors import FeError
from fescf.fem.element import BATCH, determinants, is_curved
from fescf.fem.mesh import EDGES, Floats, Indices, Mesh

# An element whose Jacobian varies by more than this is too distorted to keep.
SMALLEST_JACOBIAN_RATIO = 0.05

_POWERS = np.array([p for p in itertools.product(range(4), repeat=4) if sum(p) == 3])
_LATTICE = _POWERS / 3
_TO_BERNSTEIN = np.linalg.inv(
    [[6 / prod(map(factorial, p)) * np.prod(point**p) for p in _POWERS] for point in _LATTICE]
)


def jacobian_ratios(coordinates: Floats) -> Floats:
    """A lower bound of each element's smallest Jacobian over its largest.

    The determinant is a cubic, which lies between its Bernstein coefficients everywhere in the
    element. So a positive ratio proves validity, which sampling at points cannot.
    """
    coefficients = _TO_BERNSTEIN @ determinants(coordinates, _LATTICE[:, 1:].T)
    return np.asarray(coefficients.min(axis=0) / np.maximum(np.abs(coefficients).max(axis=0), 1e-300))


def repaired(mesh: Mesh) -> tuple[Mesh, Indices]:
    """Straighten the edges of distorted elements as far as needed. Also returns the moved nodes."""
    points = mesh.points.copy()
    suspects = mesh.cells
    for attempt in range(40):
        batches = np.array_split(suspects, len(suspects) // BATCH + 1)
        ratios = np.concatenate([jacobian_ratios(points.take(batch, axis=0)) for batch in batches])
        bad = suspects[ratios < SMALLEST_JACOBIAN_RATIO]
        if not len(bad):
            moved = np.abs(points - mesh.points).max(axis=1) > 1e-9 * np.ptp(points)
            return replace(mesh, points=points), np.flatnonzero(moved)
        if not is_curved(points[bad]).all():
            break
        straight = points[bad[:, EDGES]].mean(axis=2)
        keep = 0.7 if attempt < 6 else 0
        points[bad[:, 4:]] = straight + keep * (points[bad[:, 4:]] - straight)
        suspects = mesh.cells[np.isin(mesh.cells, bad[:, 4:], kind="table").any(axis=1)]
    where = ", ".join(f"{value:.4g}" for value in points[bad[0]].mean(axis=0))
    raise FeError(f"the mesh has an inverted element near ({where}) mm that cannot be repaired")
