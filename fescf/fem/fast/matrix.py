"""A symmetric matrix in 3 × 3 blocks, and the one kernel that both smooths and multiplies with it."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from fescf.fem.fast.compiling import helper, kernel
from fescf.fem.mesh import Floats

Position = np.uint32  # unsigned, so that a kernel need not look for negative indices
Positions = NDArray[Position]
Triple = tuple[float, float, float]
_DEPENDENT = 1e-10  # a pivot over its diagonal entry, below which an unknown adds nothing to the others


@dataclass(frozen=True)
class Matrix:
    """Row i has blocks[starts[i]:starts[i + 1]] left of its diagonal. A block is nine numbers, row by row."""

    starts: Positions
    columns: Positions
    blocks: Floats  # (blocks, 9)
    diagonal: Floats  # (rows, 9)

    @classmethod
    def of(cls, full: sparse.bsr_array) -> "Matrix":
        count = len(full.indptr) - 1
        rows, blocks = np.repeat(np.arange(count), np.diff(full.indptr)), full.data.reshape(-1, 9)
        left, on = np.flatnonzero(full.indices < rows), np.flatnonzero(full.indices == rows)
        diagonal = np.zeros((count, 9))
        diagonal[rows[on]] = blocks[on]
        starts = np.searchsorted(left, full.indptr)
        return cls(starts.astype(np.uint32), full.indices[left].astype(np.uint32), blocks[left], diagonal)

    def full(self) -> sparse.bsr_array:
        rows = np.arange(len(self.starts), dtype=np.int32)
        parts = self.blocks.reshape(-1, 3, 3), self.columns.view(np.int32), self.starts.view(np.int32)
        diagonal = sparse.bsr_array((self.diagonal.reshape(-1, 3, 3), rows[:-1], rows))
        left = sparse.bsr_array(parts, shape=diagonal.shape)
        return left + diagonal + left.T

    def __matmul__(self, x: Floats) -> Floats:
        """Vectors are (rows, 3)."""
        rest = np.zeros_like(x)
        self.sweep(np.empty((0, 9)), x, rest)
        return np.negative(rest, out=rest)

    def sweep(self, inverses: Floats, x: Floats, rest: Floats, backward: bool = False) -> None:
        """A Gauss-Seidel sweep on x, for the load in `rest`, with these inverses of the diagonal blocks.

        A forward sweep must start from x = 0, and leaves the residual in `rest`.
        """
        _sweep(self.starts, self.columns, self.blocks, self.diagonal, inverses, x, rest, backward)


def inverted(matrices: Floats) -> Floats:
    """Of symmetric matrices (count, n, n). An unknown with no stiffness of its own is held at zero."""
    inverses = np.array(matrices, order="C")
    _invert(inverses, _DEPENDENT * np.ascontiguousarray(np.einsum("mii->mi", inverses)))
    return inverses


@helper
def _dot(a: float, b: float, c: float, x: Triple) -> float:
    return a * x[0] + b * x[1] + c * x[2]


@helper
def _times(m: Floats, x: Triple) -> Triple:
    return _dot(m[0], m[1], m[2], x), _dot(m[3], m[4], m[5], x), _dot(m[6], m[7], m[8], x)


@helper
def _transposed_times(m: Floats, x: Triple) -> Triple:
    return _dot(m[0], m[3], m[6], x), _dot(m[1], m[4], m[7], x), _dot(m[2], m[5], m[8], x)


@helper
def _at(vector: Floats, i: Position) -> Triple:
    return vector[i, 0], vector[i, 1], vector[i, 2]


@helper
def _less(a: Triple, b: Triple) -> Triple:
    return a[0] - b[0], a[1] - b[1], a[2] - b[2]


@kernel("void(u4[::1], u4[::1], f8[:, ::1], f8[:, ::1], f8[:, ::1], f8[:, ::1], f8[:, ::1], b1)")
def _sweep(
    starts: Positions,
    columns: Positions,
    blocks: Floats,
    diagonal: Floats,
    inverses: Floats,
    x: Floats,
    rest: Floats,
    backward: bool,
) -> None:
    """Each block acts twice while it is at hand: in its row, and transposed in its column.

    With no inverses x stays as it is, and the whole product is taken from `rest`.
    """
    for step in range(len(x)):
        i = np.uint32(len(x) - 1 - step if backward else step)
        unbalanced = _less(_at(rest, i), _times(diagonal[i], _at(x, i)))
        # Against the direction of the sweep, the processor would not fetch the blocks ahead.
        first, stride = (np.int64(starts[i + 1]) - 1, -1) if backward else (np.int64(starts[i]), 1)
        for offset in range(np.int64(starts[i + 1] - starts[i])):
            k = np.uint32(first + stride * offset)
            unbalanced = _less(unbalanced, _times(blocks[k], _at(x, columns[k])))
        if len(inverses):
            change = _times(inverses[i], unbalanced)
            x[i, 0], x[i, 1], x[i, 2] = x[i, 0] + change[0], x[i, 1] + change[1], x[i, 2] + change[2]
            unbalanced = _less(unbalanced, _times(diagonal[i], change))
        rest[i, 0], rest[i, 1], rest[i, 2] = unbalanced
        moved = _at(x, i)
        for n in range(starts[i], starts[i + 1]):
            j = columns[n]
            rest[j, 0], rest[j, 1], rest[j, 2] = _less(_at(rest, j), _transposed_times(blocks[n], moved))


@kernel("void(f8[:, :, ::1], f8[:, ::1])")
def _invert(matrices: Floats, least_pivots: Floats) -> None:
    """Gauss-Jordan elimination in place."""
    size = np.uint32(matrices.shape[1])
    for m in range(len(matrices)):
        for p in range(size):
            pivot = matrices[m, p, p]
            scale = 1 / pivot if pivot > least_pivots[m, p] else 0.0
            matrices[m, p, p] = 1
            for j in range(size):
                matrices[m, p, j] *= scale
            for i in range(size):
                if i != p:
                    factor, matrices[m, i, p] = matrices[m, i, p], 0
                    for j in range(size):
                        matrices[m, i, j] -= factor * matrices[m, p, j]
