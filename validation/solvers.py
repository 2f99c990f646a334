"""The fast solver against scikit-fem, through a whole run at default settings."""

import fescf
from validation.calculix import THROW
from validation.page import Row, comparison


def tables():
    fast, theirs = (fescf.compute_scf(THROW, solver=solver).factors for solver in ("fast", "scikit-fem"))
    return comparison(
        [Row(factor, value, fast[factor], 0.0005) for factor, value in theirs.items()],
        "`--solver scikit-fem`, on the stubby throw with an oil bore of `validation/calculix.py`.",
        "0.05 %, since the meshes are the same.",
    )
