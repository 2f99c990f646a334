"""Acceptability from tested strengths (M53 Appendix IV 4.3; LR guidance Ch 2, 4.3 and 5)."""

import math
from dataclasses import dataclass
from typing import Literal

from fescf.assessment.fatigue_tests.similarity import Likeness, likenesses
from fescf.assessment.places import Check, Stresses
from fescf.errors import InputError
from fescf.inputs.crank.crank import Crank
from fescf.rule import fatigue, testing
from fescf.rule.treatment import cold_formed_torsion_strength

TorsionSource = Literal["tested", "two-thirds-of-gain", "no-credit"]


@dataclass(frozen=True)
class TestedStrength:
    """The strengths as used, after every deduction, in N/mm²."""

    criterion: Literal["gough-pollard", "principal-stress"]
    bending: float | None
    torsion: float
    torsion_source: TorsionSource
    size_share: float  # what is left after carrying a gain over from a stronger crank
    life_share: float  # what is left after the deduction for long life
    similarity: tuple[Likeness, ...]
    Q: float


def by_test(crank: Crank, untreated: Check) -> TestedStrength | None:
    at, tests = untreated.stresses, crank.tested
    test, treatment = crank.test_at(at.place), crank.treatment_at(at.place)
    if not (tests and test):
        return None
    life = tests.life_share
    size, similarity = _size_share(crank, untreated), likenesses(crank, at.place, at.web)
    if at.place == "oil_bore" and tests.form == "rev5":
        assert test.torsion
        principal = test.torsion * size * life
        Q = principal / at.equivalent
        return TestedStrength("principal-stress", None, principal, "tested", size, life, similarity, Q)
    assert test.bending
    bending, plain = test.bending * size, untreated.fatigue_strength
    source: TorsionSource
    if test.torsion:
        source, torsion = "tested", test.torsion * size
    elif treatment:
        source, torsion = "two-thirds-of-gain", cold_formed_torsion_strength(bending, plain)
    else:  # Ch 2, 3.5.2: not even for the grain flow
        source, torsion = "no-credit", min(bending, plain / max(untreated.K, 1)) / math.sqrt(3)
    if not (_bending_stress(crank, at) or at.torsion):
        raise InputError(
            'With tested.form = "earlier", loads of 0 leave the fillets without a Q. Give the loads.'
        )
    Q = testing.gough_pollard(_bending_stress(crank, at), at.torsion, bending * life, torsion * life)
    return TestedStrength("gough-pollard", bending * life, torsion * life, source, size, life, similarity, Q)


def equivalent_strength(crank: Crank, tested: TestedStrength, at: Stresses) -> float:
    """The equivalent stress that the tested strengths bear in this mix of bending and torsion."""
    sigma = _bending_stress(crank, at)
    if tested.bending is None or not (sigma or at.torsion):
        return tested.bending or tested.torsion
    return testing.gough_pollard(sigma, at.torsion, tested.bending, tested.torsion) * at.equivalent


def _bending_stress(crank: Crank, at: Stresses) -> float:
    assert crank.tested
    return at.bending + (at.additional or 0 if crank.tested.form == "rev5" else 0)


def _size_share(crank: Crank, untreated: Check) -> float:
    """Cold forming hands on its increase in strength (Ch 3, 6.2.6 and 6.3.3), not the strength itself."""
    test = crank.test_at(untreated.stresses.place)
    other = test.similar_crank if test else None
    if not (other and other.diameter and other.tensile_strength):
        return 1.0
    radius = other.oil_bore_diameter / 2 if other.oil_bore_diameter else other.radius
    theirs = fatigue.fatigue_strength(other.tensile_strength, untreated.K, other.diameter, radius)
    return min(1.0, untreated.fatigue_strength / theirs)
