"""What a surface treatment or a fatigue test makes of the rule's plain check at one place."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from fescf.assessment.factors import Factor
from fescf.assessment.hardened import Point, Survey, survey, transition_deduction
from fescf.assessment.layers import layers
from fescf.assessment.places import Check
from fescf.assessment.tested import TestedStrength, by_test
from fescf.inputs.crank import Crank
from fescf.inputs.treatment import Treatment
from fescf.results import ScfResult
from fescf.rule.treatment import TRANSITION_DEDUCTION

_SAME_SIZE = 1.2  # elements under the surface count as of its size up to this ratio
_TO_CONFIRM = {
    None: "material, cleanliness, manufacture, size effect and stress direction (LR guidance Ch 2, 5.1.1)",
    True: "material and surface hardness (LR guidance Ch 2, 5.1.2)",
    False: "material, and that the formed zone covers the stress peak (LR guidance Ch 3, 6.2.6 and 6.3.3)",
}


@dataclass(frozen=True)
class Credit:
    untreated: Check
    treatment: Treatment | None
    tested: TestedStrength | None
    survey: Survey | None  # None where no layer is calculated
    points: tuple[Point, ...]  # the weakest of each zone

    @property
    def governing(self) -> Point:
        return min(self.points, key=lambda point: point.Q)

    @property
    def rests_on_test(self) -> bool:
        return self.tested is not None and self.governing.zone == "surface"

    @property
    def check(self) -> Check:
        """At the governing point."""
        point = self.governing
        return Check(point.stresses, self.untreated.K, point.strength, point.Q)


def credit_for(
    crank: Crank, untreated: Check, factors: Mapping[str, Factor], scf: ScfResult | None
) -> Credit | None:
    at = untreated.stresses
    treatment, tested = crank.treatment_at(at.place), by_test(crank, untreated)
    if not (treatment or tested):
        return None
    # Tested strengths enter as the equivalent stress that they bear in this mix of bending and torsion.
    strength = tested.Q * at.equivalent if tested else None
    for layer in layers(crank):
        if (layer.place, layer.web) == (at.place, at.web):
            values = {name: factor.value for name, factor in factors.items()}
            found = survey(crank, layer, untreated, values, scf, strength)
            return Credit(untreated, treatment, tested, found, found.key_points)
    point = Point(
        "surface" if tested else "unhardened_surface", 0, None, at, strength or untreated.fatigue_strength
    )
    return Credit(untreated, treatment, tested, None, (point,))


def credit_cautions(crank: Crank, credit: Credit) -> Iterator[str]:
    place, treatment, found = credit.untreated.stresses.place, credit.treatment, credit.survey
    name, test = place.replace("_", " "), crank.test_at(place)
    if test and test.origin == "similar-crank":
        what = _TO_CONFIRM[treatment.hardens if treatment else None]
        yield f"The {name}'s test is of another crank. Confirm the likeness of {what}."
    if test and test.bending and credit.tested and credit.tested.bending is None:
        yield f"The Rev.5 form does not use tested.{place}.bending."
    if not found:
        return
    layer = found.layer
    if layer.end is not None and transition_deduction(layer) < TRANSITION_DEDUCTION:
        yield (
            f"treatment.{place}.transition_deduction is under {TRANSITION_DEDUCTION}, which needs residual "
            "stresses known to be below 300 N/mm² (LR guidance Ch 3, 4.2.7)."
        )
    if found.fe and (growth := max(found.fe.element_sizes) / found.fe.element_sizes[0]) > _SAME_SIZE:
        yield (
            f"The elements under the {name} grow to {growth:.2f} times their size at the surface, where "
            "LR guidance Ch 3, 3.2.1 and 3.3.1 ask for the same size."
        )
    if not found.fe and layer.end is not None and place != "oil_bore":
        yield f"Without FE, the web face where the {name}'s hardening ends is not examined. Use --scf fe."
