"""Each number against what the other inputs imply."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from fescf.assessment.plausibility.joints import joint_doubts
from fescf.inputs.crank import Crank
from fescf.inputs.doubts import refuse
from fescf.inputs.loads import Loads

if TYPE_CHECKING:
    from fescf.assessment.verdict import Assessment

_SUSPICIOUS_STRESS = 0.5  # N/mm²; a real load in kN or kN·m gives less


def refuse_impossible(crank: Crank, loads: Loads) -> None:
    """Raises InputError for numbers that no engine can have together."""
    refuse(joint_doubts(crank))


def unlikely(assessment: "Assessment") -> Iterator[str]:
    for check in assessment.checks:
        at = check.stresses
        nominal = {
            "oil_bore_bending_moment" if at.web is None else "web_bending_moment": at.nominal_bending,
            "web_radial_force": at.nominal_compressive,
            "torque": at.nominal_torsion,
        }
        for key, stress in nominal.items():
            if stress and stress < _SUSPICIOUS_STRESS and getattr(assessment.loads.alternating, key):
                yield (
                    f"alternating.{key} gives a nominal stress under {_SUSPICIOUS_STRESS} N/mm². "
                    "Check that it is in N or N·m, with no point between the thousands."
                )
