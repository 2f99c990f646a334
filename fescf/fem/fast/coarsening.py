"""The levels below the mesh: its corner nodes, and then ever larger clusters that move as rigid bodies.

This is smoothed aggregation (Vaněk, Mandel and Brezina). A row is three unknowns: a displacement, or a
cluster's rotation. Every level ends with two rows for each master, which are handed down as they are.
So the levels do not depend on which of a master's motions are held.
"""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from fescf.fem.fast.blocks import block_matrix, product
from fescf.fem.fast.compiling import kernel
from fescf.fem.fast.matrix import Matrix, Positions, inverted
from fescf.fem.fast.numbering import Renumbered
from fescf.fem.mesh import Floats, Indices, Mask
from fescf.fem.supports import Supports

_DIRECT_ROWS = 100  # a level this small is inverted
_DAMPING = 0.6  # 4/3 over the largest eigenvalue of D⁻¹ K, which is about 2.2


@dataclass(frozen=True)
class Level:
    matrix: Matrix
    inverses: Floats  # of the diagonal blocks; zero for what the sweeps must leave alone
    prolongation: sparse.sparray  # from the next level
    restriction: sparse.sparray  # its transpose


@dataclass(frozen=True)
class Hierarchy:
    from_corners: sparse.csr_array  # the prolongation to the mesh
    levels: list[Level]
    last: Floats  # the dense matrix below them


def hierarchy(mesh: Renumbered, corner_stiffness: sparse.bsr_array, supports: Supports) -> Hierarchy:
    free = supports.free_unknowns().reshape(-1, 3)[mesh.old]
    ties, from_corners = _constraints(mesh, supports, free)
    matrix, levels = product(ties.T, product(corner_stiffness, ties)), []
    positions, free = mesh.points[mesh.corners], free[mesh.corners]
    rotations, masters = np.zeros(len(positions), bool), 2 * len(supports.faces)
    while len(positions) > _DIRECT_ROWS:
        clusters = np.full(len(positions), -1)
        _find_clusters(matrix.indptr, matrix.indices, clusters)
        centres = _centres(clusters, positions, free)
        blocks = _rigid(positions - centres[clusters]) * free[:, None, :, None]
        blocks[rotations] = np.zeros((3, 3)), np.eye(3)
        rigid = _with_masters(blocks, 2 * clusters[:, None] + [0, 1], 2 * len(centres), masters)
        levels.append(_smoothed_level(matrix, rigid, masters))
        matrix = product(levels[-1].restriction, product(matrix, levels[-1].prolongation))
        positions = np.repeat(centres, 2, axis=0)
        rotations, free = np.arange(len(positions)) % 2 == 1, np.ones(positions.shape, bool)
    return Hierarchy(from_corners, levels, matrix.toarray())


def _constraints(
    mesh: Renumbered, supports: Supports, free: Mask
) -> tuple[sparse.bsr_array, sparse.csr_array]:
    """The displacement of the corners, and that of all nodes, from the free corners and the masters."""
    count = len(mesh.corners)
    width = count + 2 * len(supports.faces)
    blocks, columns = np.zeros((count, 2, 3, 3)), np.repeat(np.arange(count)[:, None], 2, axis=1)
    blocks[:, 0] = free[mesh.corners, :, None] * np.eye(3)
    tied = sparse.csr_array((mesh.points.size, 3 * width))
    for number, face in enumerate(supports.faces):
        nodes, master = mesh.new[face.nodes], count + 2 * number + np.arange(2)
        motions = _rigid(mesh.points[nodes] - face.master)
        one, other = mesh.parents[nodes].T
        blocks[one[one == other]], columns[one[one == other]] = motions[one == other], master
        on_face = block_matrix(motions, np.tile(master, (len(nodes), 1)), width).tocoo()
        rows = (3 * nodes[:, None] + np.arange(3)).ravel()[on_face.row]
        tied += sparse.csr_array((on_face.data, (rows, on_face.col)), shape=tied.shape)
    ties = block_matrix(blocks, columns, width)
    # A free unknown takes the mean of its two parents'.
    parents = (3 * mesh.parents[:, None] + np.arange(3)[:, None]).astype(np.int32).ravel()
    halves = np.repeat(free.ravel() / 2, 2), parents, np.arange(0, len(parents) + 1, 2, dtype=np.int32)
    plain = ties.tocsr()
    plain.eliminate_zeros()
    return ties, sparse.csr_array(halves, shape=(free.size, 3 * count)) @ plain + tied


def _centres(clusters: Indices, positions: Floats, free: Mask) -> Floats:
    """Held and tied rows count for next to nothing: they have no neighbours, and so lie in any cluster."""
    weights = np.where(free.any(axis=1), 1, 1e-9)
    sums = np.column_stack([np.bincount(clusters, weights * axis) for axis in positions.T])
    return np.asarray(sums / np.bincount(clusters, weights)[:, None])


def _rigid(arms: Floats) -> Floats:
    """(points, 2, 3, 3): their displacement from a body's translation, and from its rotation."""
    blocks = np.empty((len(arms), 2, 3, 3))
    blocks[:, 0], blocks[:, 1] = np.eye(3), np.cross(arms[:, None], np.eye(3))
    return blocks


def _with_masters(blocks: Floats, columns: Indices, width: int, masters: int) -> sparse.bsr_array:
    same = np.broadcast_to([np.eye(3), np.zeros((3, 3))], (masters, 2, 3, 3))
    own = np.repeat(width + np.arange(masters)[:, None], 2, axis=1)
    return block_matrix(np.concatenate([blocks, same]), np.concatenate([columns, own]), width + masters)


def _smoothed_level(full: sparse.bsr_array, rigid: sparse.bsr_array, masters: int) -> Level:
    """One Jacobi step blends each cluster's rigid motions into its neighbours'."""
    matrix = Matrix.of(full)
    inverses = inverted(matrix.diagonal.reshape(-1, 3, 3))
    count = len(inverses)
    inverses[count - masters :] = 0
    jacobi = block_matrix(_DAMPING * inverses[:, None], np.arange(count)[:, None], count)
    prolongation = rigid - product(jacobi, product(full, rigid))
    return Level(matrix, inverses.reshape(-1, 9), prolongation, prolongation.T)


@kernel("void(i4[::1], i4[::1], i8[::1])")
def _find_clusters(starts: Positions, columns: Positions, clusters: Indices) -> None:
    """A row whose neighbours are all in no cluster (-1) founds one with them. The rest join a neighbour's."""
    count, founded = len(clusters), 0
    for i in range(count):
        neighbours, taken, members = columns[starts[i] : starts[i + 1]], 0, 0
        for j in neighbours:
            if j < count:  # not a master
                taken, members = taken + (clusters[j] >= 0), members + 1
        if not taken and members > 2:
            for j in neighbours:
                if j < count:
                    clusters[j] = founded
            founded += 1
    for i in range(count):
        if clusters[i] < 0:
            # Noted as -2 - cluster for now, so that no row joins through another that only joined.
            clusters[i] = -2
            for j in columns[starts[i] : starts[i + 1]]:
                if j < count and clusters[j] >= 0:
                    clusters[i] = -2 - clusters[j]
                    break
    for i in range(count):
        clusters[i] = max(clusters[i], -2 - clusters[i])
