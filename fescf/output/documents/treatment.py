"""The treated and tested places, as parts of the JSON document."""

from dataclasses import asdict
from typing import Any

from fescf.assessment.treatments.credit import Credit
from fescf.assessment.treatments.hardened import LayerPoint
from fescf.assessment.verdict import Assessment


def treatments_part(assessment: Assessment) -> dict[str, Any]:
    worst = assessment.credit(assessment.governing)
    return {
        "governing_zone": worst.governing.zone if worst else "surface",
        "governing_depth": worst.governing.depth if worst else 0,
        "treatments": [_credit(credit) for credit in assessment.credits],
    }


def _credit(credit: Credit) -> dict[str, Any]:
    plain, found = credit.untreated, credit.survey
    return {
        "place": plain.stresses.place,
        "web": plain.stresses.web,
        "method": credit.treatment.method if credit.treatment else None,
        "untreated": {"fatigue_strength": plain.fatigue_strength, "Q": plain.Q},
        "tested": asdict(credit.tested) if credit.tested else None,
        "governing": _point(credit.governing),
        "points": [_point(point) for point in credit.points],
        "stress_source": ("fe" if found.fe else "empirical") if found else None,
        "bore_case": found.bore_case if found else None,
        "life_share": found.layer.life_share if found else None,
        "below": [_point(point) for point in found.below] if found else [],
        "along": [_point(point) for point in found.along] if found else [],
        "formula_factors": found.formula if found else {},
    }


def _point(point: LayerPoint) -> dict[str, Any]:
    return {
        "zone": point.zone,
        "depth": point.depth,
        "position": point.position,
        "bending": point.stresses.bending,
        "torsion": point.stresses.torsion,
        "equivalent": point.stresses.equivalent,
        "hardness": point.hardness,
        "fatigue_strength": point.strength,
        "Q": point.Q,
    }
