"""Tested strengths and the points of a hardened layer, written out (LR guidance Ch 2 and Ch 3)."""

from collections.abc import Iterator

from fescf.assessment.fatigue_tests.tested import TestedStrength
from fescf.assessment.treatments.credit import Credit
from fescf.assessment.treatments.hardened import LayerPoint, Survey, transition_deduction
from fescf.assessment.verdict import Assessment
from fescf.assessment.working.steps import STRESS, Pad, Working
from fescf.assessment.working.symbols import SYMBOLS, equivalent_stress, fatigue_strength
from fescf.inputs.crank.crank import Crank
from fescf.rule.treatment import NITRIDED_STRENGTH


def treated_workings(pad: Pad, assessment: Assessment, credit: Credit, title: str) -> Iterator[Working]:
    """`pad` holds the working of the untreated place."""
    if (tests := assessment.crank.tested) and tests.service_cycles and (credit.tested or credit.survey):
        pad.given(N=tests.service_cycles, δ=tests.decade_deduction)
        pad.step("Ch 2, 5.1.4", "k_life", "1 - δ * log(N / 10^7)", tests.life_share)
    if credit.tested:
        _tested(pad, assessment.crank, credit, credit.tested)
        yield pad.finish(f"{title}, by the tested strength")
    if credit.survey:
        pad.given(W=assessment.crank.distinct_sides[credit.survey.layer.web or 0].web.thickness)
        pad.given(S=assessment.crank.overlap)
        for point in credit.points:
            pad.given(t=point.depth)
            _stresses(pad, credit, credit.survey, point)
            formula = equivalent_stress(point.stresses.place, "σ_t", "τ_t")
            pad.step("5.2", "σ_vt", formula, point.stresses.equivalent, STRESS)
            _strength(pad, assessment.crank, credit, credit.survey, point)
            if point.stresses.equivalent > 1e-6:
                pad.step("Ch 3, 3.4", "Q", "σ_DWt / σ_vt", point.Q)
            along = "" if point.position is None else f", at {point.position:.3g} mm along"
            zone = point.zone.replace("_", " ")
            yield pad.finish(f"{title}: {zone}, depth t = {point.depth:.4g} mm{along}")
    elif not credit.tested:
        pad.step("Ch 3, 4.1.5", "Q", "σ_DW / σ_v", credit.governing.Q)
        yield pad.finish(f"{title}, which the hardening does not reach")


def _tested(pad: Pad, crank: Crank, credit: Credit, tested: TestedStrength) -> None:
    at = credit.untreated.stresses
    names, tests, test = SYMBOLS[at.place], crank.tested, crank.test_at(at.place)
    assert tests and test
    pad.given(σ_test=test.bending or 0, τ_test=test.torsion or 0)
    size, life = "", " * k_life" if tests.service_cycles else ""
    if (other := test.similar_crank) and other.diameter and other.tensile_strength:
        radius = other.oil_bore_diameter / 2 if other.oil_bore_diameter else other.radius
        pad.given(σ_Btest=other.tensile_strength, D_test=other.diameter, R_test=max(radius, 2))
        theirs = fatigue_strength("σ_Btest", "D_test", "R_test")
        pad.step("6", "σ_DWtest", theirs, None, STRESS, "the tested crank, untreated")
        pad.step("Ch 3, 6.2.6, 6.3.3", "k_size", "min(1, σ_DW / σ_DWtest)", tested.size_share)
        size = " * k_size"
    if tested.bending is None:
        pad.step("Ch 2, 4.3", "σ_DWOT", f"τ_test{size}{life}", tested.torsion, STRESS, "principal stress")
        pad.step("App. IV 4.3, Rev.5", "Q", "σ_DWOT / σ_v", tested.Q)
        return
    pad.step("Ch 2, 4.3", "σ_DWT", f"σ_test{size}{life}", tested.bending, STRESS)
    if tested.torsion_source == "tested":
        clause, torsion = "Ch 2, 4.3", f"τ_test{size}"
    elif tested.torsion_source == "no-credit":
        clause, torsion = "Ch 2, 3.5.2", f"min(σ_test{size}, σ_DW / max(K, 1)) / sqrt(3)"
    else:
        clause, torsion = "Ch 3, 6.2.2, 6.3.2", "σ_DW / sqrt(3) * (1 + min(g, 2 / 3 * g))"
        pad.step(clause, "g", f"σ_test{size} / σ_DW - 1", remark="the gain in bending")
    pad.step(clause, "τ_DWT", torsion + life, tested.torsion, STRESS)
    formula = _gough_pollard(crank, names.bending, names.torsion)
    pad.step("App. IV 4.3, Rev.5" if tests.form == "rev5" else "Ch 2, 4.3.1", "Q", formula, tested.Q)


def _gough_pollard(crank: Crank, bending: str, torsion: str) -> str:
    if crank.tested and crank.tested.form == "rev5":
        bending = f"({bending} + σ_add)"
    return f"1 / sqrt(({bending} / σ_DWT)^2 + ({torsion} / τ_DWT)^2)"


def _stresses(pad: Pad, credit: Credit, found: Survey, point: LayerPoint) -> None:
    at, surface = point.stresses, credit.untreated.stresses
    clause, names, remark = "Ch 3, 3.1.5", SYMBOLS[at.place], ""
    if at == surface:
        bending, torsion = names.bending, names.torsion
    elif found.fe:
        pad.found(k_B=at.bending / (surface.bending or 1), k_T=at.torsion / (surface.torsion or 1))
        remark = "each k is the share of the surface's peak, from the FE field"
        bending, torsion = f"k_B * {names.bending}", f"k_T * {names.torsion}"
    elif point.position is not None:
        pad.given(t_H=point.position)
        clause = "Ch 3, 3.3.5"
        bending, torsion = (f"(1 - 2 * t_H / D) * {peak}" for peak in (names.bending, names.torsion))
    else:
        bending, torsion = _local_factors(pad, found, point), f"{names.letter}_Tt * τ_N"
    pad.step(clause, "σ_t", bending, at.bending, STRESS, remark)
    pad.step(clause, "τ_t", torsion, at.torsion, STRESS)


def _local_factors(pad: Pad, found: Survey, point: LayerPoint) -> str:
    """Equations 3.1 to 3.4. Returns the formula of the bending stress."""
    at = point.stresses
    if at.place == "oil_bore":
        pad.step("Ch 3, eq. 3.3", "γ_Bt", "(γ_B - 1) * exp(-4 * t / D_o) + 1")
        pad.step("Ch 3, eq. 3.4", "γ_Tt", "(γ_T - 1) * exp(-2 * t / D_o) + 1")
        return "γ_Bt * σ_BON"
    pad.given(R=found.layer.radius)
    names = SYMBOLS[at.place]
    B, T = ("β_BQ" if "beta_BQ" in found.formula else f"{names.letter}_B"), f"{names.letter}_T"
    fading = f"({B} - 1) * exp(-2 * t / R) + 1 - (2 * t / sqrt(W^2 + S^2))^(0.6 / sqrt({B}))"
    pad.step("Ch 3, eq. 3.1", f"{B}t", f"max({fading}, 0)")
    fading = f"({T} - 1) * exp(-t / R) + 1 - (2 * t / {names.diameter})^(1 / sqrt({T}))"
    pad.step("Ch 3, eq. 3.2", f"{T}t", f"max({fading}, 0)")
    if at.nominal_compressive is None:
        return f"{B}t * σ_BFN"
    pad.step("a reading", "β_Qt", "min(β_Q, (β_Q - 1) * exp(-2 * t / R) + 1)")
    return "abs(β_Bt * σ_BFN + β_Qt * σ_QFN)"


def _strength(pad: Pad, crank: Crank, credit: Credit, found: Survey, point: LayerPoint) -> None:
    treatment, remark = found.layer.treatment, ""
    nitrided = treatment.method == "nitriding"
    pad.given(HV=treatment.surface_hardness or 0)
    core = "σ_DW * k_life" if found.layer.life_share < 1 else "σ_DW"
    if point.zone == "unhardened_surface":
        clause, formula = "6", "σ_DW"
    elif point.zone == "end_of_hardening":
        left = point.strength / credit.untreated.fatigue_strength / found.layer.life_share
        pad.found(δ=round(1 - left, 12))
        clause, formula = "Ch 3, Table 2.4.1", f"{core} * (1 - δ)"
    elif point.zone in ("transition", "core"):
        pad.given(δ=transition_deduction(found.layer))
        clause, formula = ("Ch 3, 5.2.5", core) if nitrided else ("Ch 3, 4.2.7", f"{core} * (1 - δ)")
    elif credit.tested:
        clause, formula, remark = "Ch 2, 5.1.2", "σ_DWOT", "the equivalent stress that the test allows"
        if credit.tested.bending is not None:
            pad.step("Ch 2, 4.3", "Q_test", _gough_pollard(crank, "σ_t", "τ_t"))
            formula = "Q_test * σ_vt"
    else:
        induction = "Ch 3, 4.2.3", "400 + 0.5 * (HV - 400)"
        clause, formula = ("Ch 3, 5.2.2", f"{NITRIDED_STRENGTH:g}") if nitrided else induction
    if nitrided and point.zone == "hard_layer":
        pad.given(HV_core=treatment.core_hardness or 0, t_N=treatment.depth or 0)
        hardness = "HV_core + (HV - HV_core) * (50 / (HV - HV_core))^({}^2)"
        pad.step("Ch 3, 5.1.3", "HV_t", hardness.format("(t / t_N)"), point.hardness, "HV")
        pad.step("Ch 3, 5.1.3", "HV_end", hardness.format("1.2"), None, "HV")
        clause, formula = "a reading", f"{core} + (HV_t - HV_end) / (HV - HV_end) * ({formula} - {core})"
    pad.step(clause, "σ_DWt", formula, point.strength, STRESS, remark)
