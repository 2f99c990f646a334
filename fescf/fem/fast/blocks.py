"""Rectangular sparse matrices in 3 × 3 blocks: SciPy's, with a faster product."""

import numpy as np
from scipy import sparse

from fescf.fem.fast.compiling import kernel
from fescf.fem.fast.matrix import Positions
from fescf.fem.mesh import Floats, Indices


def block_matrix(blocks: Floats, columns: Indices, width: int) -> sparse.bsr_array:
    """From as many blocks (rows, n, 3, 3) in every row, and their columns (rows, n). Zeros are left out."""
    used = blocks.any(axis=(2, 3))
    starts = np.append(0, used.sum(axis=1).cumsum())
    parts = blocks[used], columns[used].astype(np.int32), starts.astype(np.int32)
    return sparse.bsr_array(parts, shape=(3 * len(columns), 3 * width))


def product(left: sparse.bsr_array, right: sparse.bsr_array) -> sparse.bsr_array:
    factors, width = (*_parts(left), *_parts(right)), right.shape[1] // 3
    starts = np.zeros(len(left.indptr), np.uint32)
    for _ in "count", "fill":
        columns, blocks = np.empty(starts[-1], np.uint32), np.zeros((starts[-1], 9))
        _multiply(*factors, np.zeros(width, np.uint32), starts, columns, blocks)
    parts = blocks.reshape(-1, 3, 3), columns.view(np.int32), starts.view(np.int32)
    return sparse.bsr_array(parts, shape=(left.shape[0], right.shape[1]))


def _parts(matrix: sparse.bsr_array) -> tuple[Positions, Positions, Floats]:
    blocks = np.ascontiguousarray(matrix.data).reshape(-1, 9)
    return matrix.indptr.astype(np.uint32), matrix.indices.astype(np.uint32), blocks


@kernel(
    "void(u4[::1], u4[::1], f8[:, ::1], u4[::1], u4[::1], f8[:, ::1], u4[::1], u4[::1], u4[::1], f8[:, ::1])"
)
def _multiply(
    left_starts: Positions,
    left_columns: Positions,
    left: Floats,
    right_starts: Positions,
    right_columns: Positions,
    right: Floats,
    seen: Positions,
    starts: Positions,
    columns: Positions,
    blocks: Floats,
) -> None:
    """Row by row, after Gustavson. With no room for blocks, it only counts them."""
    used = 0
    for i in range(len(starts) - 1):
        for m in range(left_starts[i], left_starts[i + 1]):
            k = left_columns[m]
            for n in range(right_starts[k], right_starts[k + 1]):
                j = right_columns[n]
                # seen[j] counts the blocks up to the latest one in column j.
                if seen[j] <= starts[i]:
                    used += 1
                    seen[j] = used
                if len(blocks):
                    slot = np.uint32(seen[j] - 1)
                    columns[slot] = j
                    a, b, block = left[m], right[n], blocks[slot]
                    for c in range(3):
                        x, y, z = b[c], b[3 + c], b[6 + c]
                        block[c] += a[0] * x + a[1] * y + a[2] * z
                        block[3 + c] += a[3] * x + a[4] * y + a[5] * z
                        block[6 + c] += a[6] * x + a[7] * y + a[8] * z
        starts[i + 1] = used
