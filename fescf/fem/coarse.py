"""The direct solver of the coarse level."""

from collections.abc import Callable

import cvxopt
import numpy as np
from cvxopt import cholmod
from scipy import sparse

from fescf.errors import FeError
from fescf.fem.mesh import Floats, Indices

_DISSECT_FROM = 30_000  # unknowns; below this, CHOLMOD's own minimum degree order is quicker overall


def coarse_solver(matrix: sparse.sparray) -> Callable[[Floats], Floats]:
    """Factorise a positive definite matrix. CHOLMOD takes a quarter of the time of SciPy's SuperLU."""
    lower = sparse.tril(matrix, format="csc").tocoo()
    packed = cvxopt.spmatrix(lower.data, lower.row.astype(np.int64), lower.col.astype(np.int64), lower.shape)
    order = {"p": cvxopt.matrix(_dissected(lower))} if lower.shape[0] > _DISSECT_FROM else {}
    factor = cholmod.symbolic(packed, **order)
    try:
        cholmod.numeric(packed, factor)
    except ArithmeticError:
        raise FeError("the supports leave the model free to move") from None

    def solve(load: Floats) -> Floats:
        values = cvxopt.matrix(load)
        cholmod.solve(factor, values)
        return np.asarray(values).ravel()

    return solve


def _dissected(lower: sparse.coo_array) -> Indices:
    """METIS's nested dissection order, under which large factorisations take a third of the time."""
    import pymetis

    strict = sparse.tril(lower, k=-1, format="csr").astype(bool)
    graph = (strict + strict.T).tocsr()
    order, _ = pymetis.nested_dissection(
        pymetis.CSRAdjacency(graph.indptr.astype(np.int64), graph.indices.astype(np.int64))
    )
    return np.array(order, dtype=np.int64)
