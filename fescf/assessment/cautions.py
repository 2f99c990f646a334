"""What a reader should know before relying on a verdict."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from fescf.assessment.credit import credit_cautions
from fescf.assessment.joints import joint_cautions
from fescf.assessment.plausibility import unlikely
from fescf.rule.fatigue import REQUIRED_Q

if TYPE_CHECKING:
    from fescf.assessment.verdict import Assessment


def cautions(assessment: "Assessment") -> tuple[str, ...]:
    sources = (_scope, _engine_and_joints, _credits, _unused_measurements, unlikely, _lever, _close_call)
    return tuple(dict.fromkeys(text for source in sources for text in source(assessment)))


def _scope(assessment: "Assessment") -> Iterator[str]:
    if not assessment.crank.oil_bore:
        yield "The crank file has no [oil_bore], so the verdict covers the fillets only."


def _engine_and_joints(assessment: "Assessment") -> Iterator[str]:
    if assessment.duty.engine:
        yield from assessment.duty.engine.warnings
    yield from joint_cautions(assessment.crank, assessment.conditions)


def _credits(assessment: "Assessment") -> Iterator[str]:
    for credit in assessment.credits:
        yield from credit_cautions(assessment.crank, credit)


def _unused_measurements(assessment: "Assessment") -> Iterator[str]:
    for factor in assessment.crank.measured_factors.given:
        if factor not in assessment.factors[0]:
            yield f"Method {assessment.choices.method} does not use the measured {factor}."


def _lever(assessment: "Assessment") -> Iterator[str]:
    """beta_BQ, and a negative beta_Q, are safe only for the FE load case's ratio of moment to force."""
    sides = assessment.crank.distinct_sides
    for side, loads, factors in zip(sides, assessment.duty.webs, assessment.factors, strict=True):
        moment = loads.radial_force * side.centre / 1e3
        relies = "beta_BQ" in factors or ("beta_Q" in factors and factors["beta_Q"].value < 0)
        if relies and abs(loads.bending_moment - moment) > 0.05 * moment:
            yield (
                f"The journal fillet's factors assume a web moment of radial force times L1, "
                f"{moment:.0f} N·m, but it is {loads.bending_moment:.0f} N·m."
            )


def _close_call(assessment: "Assessment") -> Iterator[str]:
    if assessment.scf and abs(assessment.governing.Q / REQUIRED_Q - 1) < assessment.scf.settings.tolerance:
        yield f"The lowest Q is as close to {REQUIRED_Q} as the FE error may be. Try a smaller --tolerance."
