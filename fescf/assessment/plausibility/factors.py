"""Measured factors against FE where it ran, or else against the formulas where they hold."""

import math
from collections.abc import Iterator
from itertools import islice

from fescf.assessment.factors.comparison import Comparison, compare
from fescf.inputs.crank.crank import Crank
from fescf.inputs.doubts import NUMBER, Doubt
from fescf.scf.result import FeFactors

# Where the nominal stress is the plain shaft's, a notch can only raise it.
_ABOVE_ONE = "alpha_T", "beta_T", "gamma_B", "gamma_T"


def measured_doubts(crank: Crank, fe: FeFactors | None) -> Iterator[Doubt]:
    for factor, value in crank.measured_factors.given.items():
        key = f"measured_factors.{factor}"
        if factor in _ABOVE_ONE and value < 1:
            yield from NUMBER.check(key, value, "a notch in a shaft", (1, 10), possible=(1, math.inf))
        else:
            by_web = (doubt for web in compare(crank, fe) for doubt in _compared(key, value, web[factor]))
            yield from islice(by_web, 1)


def _compared(key: str, value: float, found: Comparison) -> Iterator[Doubt]:
    mend = "and that it refers to the rule's nominal stress"
    formula = found.empirical.value if found.empirical and not found.empirical.invalid else None
    if found.factor == "beta_Q":  # its FE value is a small difference, and may be far from any measured one
        yield from NUMBER.check(key, value, "a fillet", (0.5, 10), otherwise=mend)
    elif found.fe:
        basis = f"FE, which gives {found.fe.value:.3g},"
        yield from NUMBER.check(key, value, basis, (0.8, 1.5), found.fe.value, otherwise=mend)
    elif formula:
        basis = f"the rule's formula, which gives {formula:.3g},"
        yield from NUMBER.check(key, value, basis, (0.7, 1.6), formula, otherwise=mend)
    else:
        yield from NUMBER.check(key, value, "a notch in a crank", (1, 10), otherwise=mend)
