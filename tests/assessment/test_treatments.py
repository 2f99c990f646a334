"""Hand calculations on the sample throw with measured factors.

Crankpin fillet: sigma_BH = 168, tau_H = 45.837, sigma_DW = 311.06. Journal fillet: sigma_BG = 154,
tau_G = 31.831, sigma_DW = 294.11. Oil bore: sigma_BO = 61.115, sigma_TO = 122.23, sigma_v = 149.21,
sigma_DW = 301.11.
"""

import json
from math import hypot, sqrt

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from samples import MEASURED, ROOT, crank_data, loads_data

import fescf
from fescf.output.documents.result import to_json
from fescf.output.summary import summary
from fescf.output.tables.assessment import verdict_line
from fescf.output.tables.terminal import print_summary
from fescf.rule import treatment as rule

BORE = {"method": "induction-hardening", "surface_hardness": 500, "depth": 1, "max_depth": 2}
FILLET = BORE | {"ends_after_fillet": 10}
NITRIDED = {"method": "nitriding", "surface_hardness": 700, "core_hardness": 300, "depth": 0.5}
ROLLED = {"depth": 2, "angle_along": 80, "angle_around": 180}
PEENED = {
    "ball_diameter": 8,
    "angle_along": 80,
    "angle_around": 180,
    "feed": 0.5,
    "force": 8000,
    "core_hardness": 250,
}
OWN = {"origin": "this-design", "bending": 500, "torsion": 300}
PIN = "crankpin_fillet"


def close(value):
    return pytest.approx(value, rel=2e-4)


def assess(place=PIN, treatment=None, test=None, options=None, loads=None, **changes):
    tables = {
        "treatment": treatment and {place: treatment},
        "tested": test and {place: test} | (options or {}),
    }
    crank = crank_data(measured_factors=MEASURED, **tables, **changes)
    return fescf.assess(crank, loads_data(alternating=loads or {}), scf="empirical")


def zones(result):
    return {point.zone: point for point in result.credits[0].points}


def test_formulas():
    assert rule.local_bending_factor(4, 2.5, 5, 40, 30) == close(3 * 0.367879 + 1 - 0.501187)  # 0.1^0.3
    assert rule.local_torsion_factor(4, 2, 4, 100) == close(3 * 0.606531 + 1 - 0.2)
    assert rule.local_compression_factor(3, 2.5, 5) == close(2 * 0.367879 + 1)
    assert rule.local_gamma_B(3, 2, 8) == close(2 * 0.367879 + 1)
    assert rule.local_gamma_T(4, 2, 8) == close(3 * 0.606531 + 1)
    assert rule.induction_surface_strength(560) == 480
    hardness = [rule.nitrided_hardness(t, 0.5, 700, 300) for t in (0, 0.5, 1)]
    assert hardness == close([700, 350, 300 + 400 / 8**4])
    deductions = [rule.end_zone_deduction(distance, 2) for distance in (0, 2, 2.1, 4, 4.1, 5.9, 6)]
    assert deductions == [0.2, 0.2, 0.12, 0.12, 0.06, 0.06, 0]


def test_passes_at_the_surface_and_fails_in_the_transition_zone(capsys):
    """At 1 mm: alpha_B = 2 e^-0.4 + 1 - 0.037139^0.34641; alpha_T = 0.5 e^-0.2 + 1 - 0.02^0.8165."""
    result = assess(PIN, FILLET, loads={"web_bending_moment": 6300})  # sigma_BFN = 100.8
    surface, transition = zones(result).values()
    assert close(450 / hypot(312.4, sqrt(3) * 45.837)) == surface.Q > 1.15
    assert (
        close(0.8 * 311.06 / hypot(2.02106 * 100.8 + 10, sqrt(3) * 1.36836 * 30.558)) == transition.Q < 1.15
    )
    saved = json.loads(to_json(result))
    assert saved["Q"][PIN] == transition.Q
    assert saved["treatments"][0]["governing"]["depth"] == 1
    print_summary(summary(result))
    assert "Crankpin fillet: transition zone, depth 1 mm." in capsys.readouterr().out


def test_the_verdict_names_the_place_and_the_depth():
    both = {PIN: FILLET, "journal_fillet": FILLET | {"depth": 4, "max_depth": 5}}
    loads = loads_data(alternating={"web_bending_moment": 6300})
    result = fescf.assess(crank_data(measured_factors=MEASURED, treatment=both), loads, scf="empirical")
    assert [check.passed for check in result.checks] == [False, True, True]
    assert verdict_line(result).startswith("NOT ACCEPTED")
    assert "crankpin fillet: transition zone, depth 1 mm" in verdict_line(result)
    saved = json.loads(to_json(result))
    assert (saved["governing"], saved["governing_zone"], saved["governing_depth"]) == (PIN, "transition", 1)


def test_journal_fillet_takes_its_own_sizes():
    """e^(-2/9) = 0.80074, 0.037139^0.37947 = 0.28661; e^(-1/9) = 0.89484, (1/60)^0.74536 = 0.04728."""
    at = zones(assess("journal_fillet", FILLET))["transition"].stresses
    assert at.bending == close((1.5 * 0.80074 + 1 - 0.28661) * 56 + (1.1 * 0.80074 + 1) * 6.6667)
    assert at.torsion == close((0.8 * 0.89484 + 1 - 0.04728) * 17.684)


def test_oil_bore_shallow_and_deep():
    shallow, deep = assess("oil_bore", BORE), assess("oil_bore", BORE | {"depth_in_bore": 10})
    assert shallow.Q["oil_bore"] == close(0.8 * 301.11 / 149.21)
    assert close(0.8 * 301.11 / (149.21 * (1 - 20 / 100))) == zones(deep)["end_of_hardening"].Q
    bending, torsion = (2 * 0.60653 + 1) * 20.372, (3 * 0.77880 + 1) * 30.558
    assert deep.Q["oil_bore"] == close(0.8 * 301.11 / (bending / 3 + hypot(2 * bending / 3, torsion)))


def test_nitriding():
    """At 0.6 mm: alpha_B = 2 e^-0.24 + 1 - 0.022283^0.34641; alpha_T = 0.5 e^-0.12 + 1 - 0.012^0.8165."""
    points = zones(assess(PIN, NITRIDED))
    assert points["surface"].strength == 450
    assert (points["transition"].depth, points["transition"].hardness) == close((0.6, 320.03))
    assert close(311.06 / hypot(2.30552 * 56 + 10, sqrt(3) * 1.41644 * 30.558)) == points["transition"].Q


def test_hardening_far_from_the_fillet_changes_nothing():
    assert assess(PIN, BORE | {"ends_before_fillet": 6}).Q[PIN] == assess().Q[PIN]


def test_tested_fillet_in_both_forms():
    assert assess(PIN, None, OWN).Q[PIN] == close(1 / hypot(178 / 500, 45.837 / 300))
    assert assess(PIN, None, OWN, {"form": "earlier"}).Q[PIN] == close(1 / hypot(168 / 500, 45.837 / 300))
    assert assess(PIN, FILLET, OWN).Q[PIN] == assess(PIN, None, OWN).Q[PIN]


def test_tested_oil_bore_in_both_forms():
    assert assess("oil_bore", None, OWN).Q["oil_bore"] == close(300 / 149.21)
    earlier = assess("oil_bore", None, OWN, {"form": "earlier"})
    assert earlier.Q["oil_bore"] == close(1 / hypot(61.115 / 500, 122.23 / 300))


def test_deduction_for_long_life():
    plain = assess(PIN, None, OWN).Q[PIN]
    assert assess(PIN, None, OWN, {"service_cycles": 1e10}).Q[PIN] == close(0.85 * plain)
    assert assess(PIN, None, OWN, {"service_cycles": 1e9, "deduction_per_decade": 0.02}).Q[PIN] == close(
        0.96 * plain
    )


@pytest.mark.parametrize(
    ("treatment", "share", "torsion_share"),
    [({"method": "cold-rolling"}, 1.6, 1.4), ({"method": "stroke-peening"}, 0.9, 0.9), (None, 1.6, 1 / 1.05)],
)
def test_torsion_that_was_not_tested(treatment, share, torsion_share):
    result = assess(PIN, treatment, {"origin": "this-design", "bending": share * 311.06})
    assert result.credits[0].tested.torsion == close(torsion_share * 311.06 / sqrt(3))


def reuse(method, **changes):
    sizes = {"radius": 5, "diameter": 100, "tensile_strength": 785}
    own, other = {
        "hardened": (FILLET, {"radius": 5, "depth": 1, "initiation": "surface"}),
        "rolled": ({"method": "cold-rolling"} | ROLLED, ROLLED | sizes),
        "peened": ({"method": "stroke-peening"} | PEENED, PEENED | sizes),
    }[method]
    return assess(PIN, own, OWN | {"origin": "similar-crank", "similar_crank": other | changes})


@pytest.mark.parametrize(
    ("method", "key", "allowed", "refused"),
    [
        ("hardened", "radius", 5 / 1.3, 3.8),
        ("hardened", "depth", 1 / 0.7, 1.45),
        ("hardened", "initiation", "surface", "transition"),
        ("rolled", "angle_around", 120, 181),
        ("rolled", "angle_along", 80 / 1.15, 69),
        ("rolled", "depth", 1, 2.1),
        ("peened", "ball_diameter", 8.05, 9),
        ("peened", "feed", 0.505, 0.6),
        ("peened", "force", 8100, 9000),
        ("peened", "core_hardness", 252, 300),
    ],
)
def test_similarity_limits(method, key, allowed, refused):
    assert "another crank" in reuse(method, **{key: allowed}).warnings[0]
    with pytest.raises(fescf.InputError, match=key.removeprefix("core_")):
        reuse(method, **{key: refused})


def test_a_reused_surface_strength_leaves_the_transition_to_the_formula():
    points = zones(reuse("hardened"))
    assert close(1 / hypot(178 / 500, 45.837 / 300)) == points["surface"].Q
    assert points["transition"].strength == close(0.8 * 311.06)


def test_only_the_gain_is_carried_over_from_a_smaller_crank():
    """Half the size: sigma_DW = 1.05 * 369 * (0.264 + 0.490688 + 0.157912) = 353.59."""
    half = reuse("peened", radius=2.5, diameter=50, ball_diameter=4, feed=0.25, force=2000)
    assert half.credits[0].tested.bending == close(500 * 311.06 / 353.59)


@pytest.mark.parametrize(
    ("place", "treatment", "test", "message"),
    [
        (PIN, {"method": "induction-hardening"}, None, "needs surface_hardness, depth, max_depth"),
        (PIN, BORE, None, "where the hardening ends"),
        (PIN, FILLET | {"ends_at_angle": 80}, None, "exactly one"),
        (PIN, FILLET | {"max_depth": 0.5}, None, "less than depth"),
        (PIN, FILLET | {"surface_hardness": 52}, None, "in HV"),
        (PIN, BORE | {"ends_before_fillet": 5.9}, None, r"3\.2\.8.*--scf fe"),
        (PIN, BORE | {"ends_at_angle": 80}, None, "--scf fe"),
        (PIN, NITRIDED | {"surface_hardness": 599}, None, "only from 600 HV"),
        (PIN, NITRIDED | {"core_hardness": 650}, None, "by more than 50 HV"),
        (PIN, NITRIDED | {"depth": 500}, None, "too little core"),
        (PIN, NITRIDED | {"ball_diameter": 5}, None, "no use for ball_diameter"),
        (PIN, {"method": "cold-rolling"}, None, r"Add \[tested.crankpin_fillet\]"),
        (PIN, NITRIDED, {"origin": "this-design", "bending": 500}, "torsion is missing"),
        (PIN, NITRIDED, OWN | {"origin": "similar-crank"}, "needs .tested.crankpin_fillet.similar_crank"),
        ("oil_bore", FILLET, None, "is for a fillet"),
    ],
)
def test_missing_or_contradictory_data_is_refused(place, treatment, test, message):
    with pytest.raises(fescf.InputError, match=message):
        assess(place, treatment, test)


@pytest.mark.parametrize(
    ("name", "accepted"), [("four-stroke", False), ("induction-hardened", True), ("nitrided", True)]
)
def test_examples_pass_only_with_their_treatment(name, accepted):
    result = fescf.assess(
        ROOT / "geometry" / f"{name}.toml", ROOT / "loadcases" / "highly-rated.toml", scf="empirical"
    )
    assert result.accepted == accepted


def test_a_saved_assessment_opens_whole_with_its_plots(tmp_path):
    result = reuse("hardened")
    names = {path.name for path in fescf.write_result(result, tmp_path)}
    assert {"strength_crankpin_fillet.png", "local_factors_crankpin_fillet.png"} < names
    assert fescf.read_result(tmp_path) == result


@settings(derandomize=True, deadline=None, database=None, max_examples=40)
@given(
    st.sampled_from([PIN, "journal_fillet", "oil_bore"]), st.floats(0.1, 5), st.floats(1.01, 2), st.booleans()
)
def test_a_deeper_layer_never_lowers_q_and_no_point_lies_below_it(place, depth, more, nitrided):
    layer = NITRIDED if nitrided else (BORE if place == "oil_bore" else FILLET) | {"max_depth": 10}
    thin, thick = (assess(place, layer | {"depth": t}) for t in (depth, depth * more))
    assert thick.Q[place] >= thin.Q[place]
    assert min(point.Q for point in thin.credits[0].survey.below) >= thin.Q[place] - 1e-9
