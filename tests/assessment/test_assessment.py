import json
import pickle

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from samples import FE_VALUES, MEASURED, crank_data, loads_data, made_up_factors

import fescf
from fescf.output.documents.result import to_json
from fescf.output.summary import sheets
from fescf.output.tables.sheet import shown_Q

WIDE_WEB = {"width": 230}


def sources(assessment):
    return {name: factor.source for name, factor in assessment.factors[0].items()}


def test_worked_example(fake_fe):
    """sigma_BFN = 56, sigma_QFN = 6.667, sigma_BON = 20.372; tau_N = 30.558 (pin), 17.684 (journal)."""
    result = fescf.assess(crank_data(measured_factors=MEASURED), loads_data())
    assert (
        pytest.approx(
            {
                "crankpin_fillet": 1.05
                * 369
                * (0.264 + 0.427169 + 0.111661)
                / (178**2 + 3 * 45.8366**2) ** 0.5,
                "journal_fillet": 1.05
                * 369
                * (0.264 + 0.411873 + 0.083227)
                / (164**2 + 3 * 31.8310**2) ** 0.5,
                "oil_bore": 369 * (0.264 + 0.427169 + 0.124841) / (20.3718 + 128.8428),
            },
            rel=1e-5,
        )
        == result.Q
    )
    assert result.accepted
    assert fake_fe.calls == 0


def test_crosshead_two_stroke_changes_the_web_stresses_only():
    loads = loads_data(engine={"cycle": "two-stroke", "type": "crosshead"})
    pin, journal, bore = fescf.assess(crank_data(measured_factors=MEASURED), loads).checks
    assert (pin.stresses.bending, pin.stresses.additional) == pytest.approx((0.8 * 168, 30))
    assert journal.stresses.bending == pytest.approx(0.8 * 154)
    assert bore.stresses.equivalent == pytest.approx(149.2146, rel=1e-5)


@pytest.mark.parametrize(("forging", "Ks"), [("free-form", [1, 1, 1]), ("cast-cold-rolled", [0.93] * 3)])
def test_forging(forging, Ks):
    result = fescf.assess(crank_data(material={"forging": forging}), loads_data(), scf="empirical")
    assert [check.K for check in result.checks] == Ks


def test_measured_comes_before_fe_and_fe_before_the_formula(fake_fe):
    fake_fe.factors = made_up_factors(FE_VALUES | {"gamma_T": 4.2})
    found = sources(fescf.assess(crank_data(measured_factors={"alpha_T": 2}), loads_data()))
    assert [found[name] for name in ("alpha_T", "alpha_B", "gamma_T", "gamma_B")] == [
        "measured",
        "fe",
        "fe",
        "empirical",
    ]


def test_method_2(fake_fe):
    result = fescf.assess(crank_data(), loads_data(), method=2)
    assert result.checks[1].stresses.bending == pytest.approx(2.75 * 56)
    assert not result.warnings
    other_lever = loads_data(alternating={"web_radial_force": 80000})
    assert "5600 N·m" in fescf.assess(crank_data(), other_lever, method=2).warnings[0]
    with pytest.raises(fescf.InputError, match="no empirical formula"):
        fescf.assess(crank_data(), loads_data(), scf="empirical", method=2)


def test_out_of_range_needs_fe(fake_fe):
    with pytest.raises(fescf.InputError, match=r"b = B/D = 2.3 \(range 1.1 to 2.2\).*--scf fe"):
        fescf.assess(crank_data(web=WIDE_WEB), loads_data(), scf="empirical")
    saved = json.loads(to_json(fescf.assess(crank_data(web=WIDE_WEB), loads_data())))
    assert saved["out_of_range"] == ["b"]
    assert set(saved["empirical_invalid"]) == {"alpha_B", "alpha_T", "beta_B", "beta_T", "beta_Q"}


def test_an_invalid_gamma_is_refused_also_with_fe(fake_fe):
    with pytest.raises(fescf.InputError, match="gamma_B, gamma_T cannot be used: d_o"):
        fescf.assess(crank_data(oil_bore={"diameter": 21}), loads_data())


def test_a_shape_beyond_the_formulas_is_refused():
    with pytest.raises(
        fescf.InputError, match=r"empirical beta_B, beta_T, beta_Q cannot be used: .*undercut"
    ):
        fescf.assess(crank_data(journal={"undercut": 1}), loads_data(), scf="empirical")


def notes(result):
    return " ".join(note for sheet in sheets(result) for note in sheet.notes)


def test_a_shape_that_the_formulas_pass_over_is_noted():
    result = fescf.assess(crank_data(oil_bore={"end": "blind", "depth": 40}), loads_data(), scf="empirical")
    assert "note: the formula ignores that the oil bore does not go through" in notes(result)
    assert list(json.loads(to_json(result))["empirical_notes"]) == ["gamma_B", "gamma_T"]


def test_the_tables_name_the_outlet_that_is_used(fake_fe):
    first = made_up_factors(FE_VALUES | {"gamma_B": 3.1, "gamma_T": 4})
    second = made_up_factors({"gamma_B": 3, "gamma_T": 4.2}, place=1)
    fake_fe.factors = first.model_copy(update={"peaks": first.peaks + second.peaks})
    shown = notes(fescf.compute_scf(crank_data()))
    assert "gamma_B of outlet 1, gamma_T of outlet 2" in shown
    assert "more than 2r from every fillet" in shown


def test_reduced_web_without_overlap():
    crank = crank_data(throw={"eccentricity": 130}, crankpin={"recess": 15})
    pin = fescf.assess(crank, loads_data(), scf="empirical").checks[0].stresses
    assert pin.nominal_bending == pytest.approx(3500e3 / (150 * 40**2 / 6))


def test_two_webs_are_assessed_apart(fake_fe):
    crank = crank_data(second_web={"thickness": 40, "width": 150})
    second = made_up_factors(FE_VALUES | {"alpha_B": 2.5}, place=1)
    fake_fe.factors = second.model_copy(update={"peaks": fake_fe.factors.peaks + second.peaks})
    saved = json.loads(to_json(fescf.assess(crank, loads_data())))
    pins = [check for check in saved["checks"] if check["place"] == "crankpin_fillet"]
    assert [pin["bending"] for pin in pins] == pytest.approx([3 * 56, 2.5 * 87.5])
    assert [web["fe"]["alpha_B"] for web in saved["webs"]] == [3, 2.5]
    assert saved["fe"]["alpha_B"] == 3
    assert saved["Q"]["crankpin_fillet"] == saved["webs"][1]["Q"]["crankpin_fillet"] < pins[0]["Q"]


def test_semi_built_has_no_journal_fillet():
    crank = crank_data(oil_bore=None, throw={"construction": "semi-built", "eccentricity": 140})
    result = fescf.assess(crank, loads_data(), scf="empirical")
    assert list(sources(result)) == ["alpha_B", "alpha_T"]
    assert result.Q["journal_fillet"] is result.Q["oil_bore"] is None
    assert "fillets only" in result.warnings[0]


def test_unconverged_factors_are_never_returned(fake_fe):
    fake_fe.factors = made_up_factors(faults=("still changing",))
    with pytest.raises(fescf.NotConvergedError, match="alpha_B: still changing") as raised:
        fescf.compute_scf(crank_data())
    assert isinstance(pickle.loads(pickle.dumps(raised.value)), fescf.FeError)
    with pytest.raises(fescf.FeError):
        fescf.assess(crank_data(), loads_data())


@pytest.mark.parametrize(
    ("crank", "alternating", "message"),
    [
        ({"material": None}, {}, "material.tensile_strength and material.forging"),
        ({}, {"oil_bore_bending_moment": None}, "needs alternating.oil_bore_bending_moment"),
        ({}, {"oil_bore_bending_moment": 0, "torque": 0}, "both 0"),
    ],
)
def test_incomplete_input_is_refused_before_solving(fake_fe, crank, alternating, message):
    with pytest.raises(fescf.InputError, match=message):
        fescf.assess(crank_data(**crank), loads_data(alternating=alternating))
    assert fake_fe.calls == 0


def test_a_load_in_the_wrong_unit_warns():
    result = fescf.assess(crank_data(), loads_data(alternating={"torque": 6.0}), scf="empirical")
    assert "alternating.torque" in result.warnings[0]


def test_a_failing_q_is_not_rounded_up_to_the_limit():
    assert shown_Q(1.14999) == "1.149"


@settings(derandomize=True, deadline=None, database=None, max_examples=40)
@given(st.sampled_from(list(loads_data()["alternating"])), st.floats(1.01, 10))
def test_more_load_never_raises_q(key, scale):
    before = fescf.assess(crank_data(), loads_data(), scf="empirical")
    more = loads_data(alternating={key: loads_data()["alternating"][key] * scale})
    after = fescf.assess(crank_data(), more, scf="empirical")
    assert after.Q != before.Q
    assert all(after.Q[place] <= Q for place, Q in before.Q.items())
    assert after.accepted == (min(after.Q.values()) >= 1.15)
