"""The user's choices for a finite element run."""

from typing import Annotated, Literal

from pydantic import Field

from fescf.inputs.record import NonNegative, Number, Positive, Record
from fescf.inputs.toml.reader import validate

SolverName = Literal["fast", "scikit-fem"]
DEFAULT_TOLERANCE = 0.01


class Elasticity(Record):
    """Steel by default (M53 Appendix III 2.2)."""

    youngs_modulus: Positive = 2.05e5  # N/mm²
    poisson_ratio: Annotated[Number, Field(ge=0, le=0.45)] = 0.3


class FineDepths(Record):
    """How deep the elements keep their size at the surface, mm (LR guidance Ch 3, 3.2.1 and 3.3.1)."""

    crankpin_fillet: NonNegative = 0
    journal_fillet: NonNegative = 0
    oil_outlet: NonNegative = 0


class FeSettings(Record):
    tolerance: Annotated[Number, Field(ge=0.001, le=0.05)] = DEFAULT_TOLERANCE  # estimated relative error
    model: Literal["auto", "whole"] = "auto"  # auto uses every symmetry that the throw has
    fine_depths: FineDepths | None = None
    solver: SolverName = "fast"


def fe_settings(
    tolerance: float = DEFAULT_TOLERANCE, model: str = "auto", solver: str = "fast"
) -> FeSettings:
    return validate(FeSettings, {"tolerance": tolerance, "model": model, "solver": solver})
