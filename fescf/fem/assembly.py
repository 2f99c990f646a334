"""The stiffness matrix, from batched products of the scalar basis gradients."""

import numpy as np
from scipy import sparse
from skfem.quadrature import get_quadrature
from skfem.refdom import RefTet

from fescf.errors import FeError
from fescf.fem.element import BATCH, inverse_jacobians, is_curved, reference_gradients
from fescf.fem.mesh import Mesh
from fescf.fem.problem import Material as Material
from fescf.fem.threads import in_parallel

# Order 2 is exact on straight elements. Curved ones need 3 or more to pass the patch test, and
# scikit-fem's first such rule with positive weights only is the one that it lists as order 5.
STRAIGHT_ORDER, CURVED_ORDER = 2, 5


def stiffness(mesh: Mesh, material: Material) -> sparse.bsr_array:
    """In 3 by 3 blocks; unknown 3n + i is the displacement of node n along axis i."""
    gradients = _weighted_gradients(mesh)
    by_node = gradients.T
    transposed = np.eye(9).reshape(3, 3, 9).transpose(1, 0, 2).reshape(9, 9)
    hooke = material.lam * np.eye(9) + material.mu * (transposed + np.outer(np.eye(3), np.eye(3)))

    def band(nodes: tuple[int, int]) -> sparse.bsr_array:
        starts = by_node.indptr[nodes[0] : nodes[1] + 1]
        used = slice(starts[0], starts[-1])
        shape = 3 * (len(starts) - 1), by_node.shape[1]
        # Block (a, b) of this product is the integral of grad N_a ⊗ grad N_b.
        rows = (
            sparse.bsr_array((by_node.data[used], by_node.indices[used], starts - starts[0]), shape)
            @ gradients
        )
        blocks = rows.data.reshape(-1, 9)
        for start in range(0, len(blocks), 16 * BATCH):
            blocks[start : start + 16 * BATCH] = blocks[start : start + 16 * BATCH] @ hooke
        return rows

    half = int(np.searchsorted(by_node.indptr, by_node.indptr[-1] // 2))
    first, second = in_parallel(band, [(0, half), (half, len(mesh.points))])
    starts = np.concatenate([first.indptr, first.indptr[-1] + second.indptr[1:]])
    parts = np.concatenate([first.data, second.data]), np.concatenate([first.indices, second.indices]), starts
    return sparse.bsr_array(parts, shape=(mesh.points.size,) * 2)


def _weighted_gradients(mesh: Mesh) -> sparse.bsr_array:
    """grad N · sqrt(dV): a row for each quadrature point, in blocks of four points by three axes."""
    curved = is_curved(mesh.points[mesh.cells])
    blocks, nodes = [], []
    for order, cells in (STRAIGHT_ORDER, mesh.cells[~curved]), (CURVED_ORDER, mesh.cells[curved]):
        at, weights = get_quadrature(RefTet, order)
        padding = -len(weights) % 4
        at, weights = np.pad(at, [(0, 0), (0, padding)], mode="edge"), np.pad(weights, (0, padding))
        for start in range(0, len(cells), BATCH):
            batch = cells[start : start + BATCH]
            inverse, determinant = inverse_jacobians(mesh.points[batch], at)
            if determinant.min() <= 0:
                raise FeError("an inverted element reached the assembly")
            scaled = (inverse * np.sqrt(determinant * weights[:, None])).transpose(2, 3, 1, 0)
            gradients = scaled.reshape(len(weights), -1, 3) @ reference_gradients(at)
            blocks.append(
                gradients.reshape(-1, 4, len(batch), 3, 10).transpose(2, 0, 4, 1, 3).reshape(-1, 4, 3)
            )
            nodes.append(np.repeat(batch, len(weights) // 4, axis=0).ravel())
    columns = np.concatenate(nodes, dtype=np.int32)
    rows = np.arange(0, len(columns) + 1, 10, dtype=np.int32)
    return sparse.bsr_array(
        (np.concatenate(blocks), columns, rows), shape=(4 * len(rows) - 4, mesh.points.size)
    )
