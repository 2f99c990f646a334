"""The direct solver of the coarse level."""

from collections.abc import Callable

import cvxopt
import numpy as np
from cvxopt import cholmod
from scipy import sparse

from fescf.errors import FeError
from fescf.fem.mesh import Floats


def coarse_solver(matrix: sparse.sparray) -> Callable[[Floats], Floats]:
    """Factorise a positive definite matrix. CHOLMOD takes a quarter of the time of SciPy's SuperLU."""
    lower = sparse.tril(matrix, format="csc").tocoo()
    packed = cvxopt.spmatrix(lower.data, lower.row.astype(np.int64), lower.col.astype(np.int64), lower.shape)
    factor = cholmod.symbolic(packed)
    try:
        cholmod.numeric(packed, factor)
    except ArithmeticError:
        raise FeError("the supports leave the model free to move") from None

    def solve(load: Floats) -> Floats:
        values = cvxopt.matrix(load)
        cholmod.solve(factor, values)
        return np.asarray(values).ravel()

    return solve
