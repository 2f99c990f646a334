"""Q never rises when a load grows or a strength falls."""

import copy

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from made_up_fields import NEGATIVE, POSITIVE, assess_by_fe
from samples import crank_data, loads_data

import fescf

PIN, JOURNAL, BORE = PLACES = "crankpin_fillet", "journal_fillet", "oil_bore"
SEEDED = settings(derandomize=True, deadline=None, database=None, max_examples=40)
ROLLING = {"depth": 2, "angle_along": 80, "angle_around": 180}
L1 = 0.07  # m


def between(low, high):
    return st.integers(0, 1000).map(lambda step: low + (high - low) * step / 1000)


@st.composite
def place_tables(draw, place, fe):
    """A treatment and a test, either of which may be None."""
    depth = draw(between(0.3, 3))
    hardness = {"surface_hardness": draw(between(670, 850)), "depth": depth}
    ends = [{"ends_after_fillet": 10}]
    ends += [{"ends_at_angle": draw(between(10, 90))}, {"ends_before_fillet": 0.5}] * fe
    end = {"depth_in_bore": draw(between(0.3, 20))} if place == BORE else draw(st.sampled_from(ends))
    induction = {"method": "induction-hardening", "max_depth": 1.2 * depth} | hardness | end
    nitrided = {"method": "nitriding", "core_hardness": draw(between(250, 350))} | hardness
    treatment = draw(st.sampled_from([None, induction, nitrided, {"method": "cold-rolling"} | ROLLING]))
    rolled = treatment and treatment["method"] == "cold-rolling"
    origin = draw(st.sampled_from(["this-design", "similar-crank", *[None] * (not rolled)]))
    if not origin or (treatment == induction and "ends_before_fillet" in end):
        return treatment, None
    test = {"origin": origin, "bending": draw(between(300, 520)), "torsion": draw(between(180, 300))}
    if place != BORE and (rolled or not treatment) and draw(st.booleans()):
        del test["torsion"]
    if treatment and origin == "similar-crank":
        sizes = {"diameter": 90, "tensile_strength": 900} | (
            {"oil_bore_diameter": 8} if place == BORE else {}
        )
        other = ROLLING | sizes if rolled else {"depth": depth, "initiation": "surface"}
        test["similar_crank"] = other | {"radius": {PIN: 5, JOURNAL: 9, BORE: 2}[place]}
    return treatment, test


@st.composite
def cases(draw):
    values = draw(st.sampled_from([None, POSITIVE, NEGATIVE]))
    tables = {place: draw(place_tables(place, values is not None)) for place in PLACES}
    treatment, tested = ({p: pair[n] for p, pair in tables.items() if pair[n]} for n in range(2))
    if tested:
        tested["form"] = draw(st.sampled_from(["rev5", "earlier"]))
        tested["service_cycles"] = draw(st.sampled_from([1e7, 1e9]))
    material = {"tensile_strength": draw(between(700, 1500))}
    crank = crank_data(material=material, treatment=treatment or None, tested=tested or None)
    moment = draw(between(100, 8000))
    # With a negative beta_Q, less force than M / L1 truly means more stress, and so does far more.
    levers = between(1, 3) if values is NEGATIVE else between(0, 10)
    loads = {
        "web_bending_moment": moment,
        "web_radial_force": moment / L1 * draw(levers),
        "oil_bore_bending_moment": draw(between(0, 8000)),
        "torque": draw(between(100, 15000)),
    }
    return crank, loads, values, draw(st.sampled_from([1, 2]))


def Q(crank, loads, values, method):
    loads = loads_data(alternating=loads)
    if values:
        return assess_by_fe(crank, loads, values, method).Q
    return fescf.assess(crank, loads, scf="empirical").Q


def assert_no_rise(before, after):
    assert all(after[place] <= before[place] * (1 + 2e-9) for place in PLACES), (before, after)


@SEEDED
@given(cases(), between(1.001, 2))
def test_more_load_never_raises_q(case, scale):
    crank, loads, *factors = case
    before = Q(*case)
    for key, load in loads.items():
        assert_no_rise(before, Q(crank, loads | {key: load * scale}, *factors))


@SEEDED
@given(cases(), between(0.9, 0.999))
def test_less_strength_never_raises_q(case, scale):
    crank, *rest = case
    before = Q(*case)
    changes = [("material", None, "tensile_strength", scale), ("tested", None, "service_cycles", 10)]
    changes += [("tested", place, key, scale) for place in PLACES for key in ("bending", "torsion")]
    # A nitrided surface's strength does not follow from its hardness.
    quenched = [place for place, layer in crank.get("treatment", {}).items() if "max_depth" in layer]
    changes += [("treatment", place, "surface_hardness", scale) for place in quenched]
    for name, place, key, factor in changes:
        weaker = copy.deepcopy(crank)
        table = weaker.get(name, {}).get(place, {}) if place else weaker.get(name, {})
        if key in table:
            table[key] *= factor
            assert_no_rise(before, Q(weaker, *rest))


@pytest.mark.parametrize("angle", range(25, 60, 5))
def test_the_rules_point_does_not_move_into_the_hard_layer_as_a_load_grows(angle):
    """Torsion peaks at 27° and bending at 54°, so these layers end between the two."""
    layer = {"method": "induction-hardening", "surface_hardness": 700, "depth": 3, "max_depth": 3}
    crank = crank_data(treatment={PIN: layer | {"ends_at_angle": angle}})
    found = [Q(crank, {"torque": torque}, POSITIVE, 1)[PIN] for torque in range(6000, 30000, 100)[::4]]
    assert found == sorted(found, reverse=True)
    untreated = Q(crank_data(), {"torque": 29600}, POSITIVE, 1)[PIN]
    assert angle > 54 or found[-1] == pytest.approx(0.8 * untreated)
