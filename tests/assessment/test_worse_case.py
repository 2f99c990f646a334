"""Where the input leaves a choice, the verdict takes the worse case and says so.

The sample throw has sigma_BFN = 56 and sigma_QFN = 6.667, and L1 = 70 mm. Its oil bore has sigma_v = 149.21
and sigma_DW = 301.11 with gamma_B = 3 and gamma_T = 4.
"""

import csv
import json
import tomllib

import pytest
from made_up_fields import NEGATIVE, POSITIVE, assess_by_fe
from reports import assert_steps_reproduce, report_of, text_of
from samples import ROOT, crank_data, loads_data

import fescf
from fescf.output.documents.result import to_json
from fescf.output.tables.assessment import verdict_line
from fescf.output.tables.sheet import shown_Q

PIN, JOURNAL, BORE = "crankpin_fillet", "journal_fillet", "oil_bore"
LAYER = {"method": "induction-hardening", "surface_hardness": 500, "depth": 1, "max_depth": 2}
FILLET = LAYER | {"ends_after_fillet": 10}
NITRIDED = {"method": "nitriding", "surface_hardness": 700, "core_hardness": 300, "depth": 0.5}
TEST = {"origin": "this-design", "bending": 500, "torsion": 300}
REUSED = TEST | {
    "origin": "similar-crank",
    "similar_crank": {"radius": 9, "depth": 1, "initiation": "surface"},
}
SOFT_Q = 301.11 / 149.21


def close(value):
    return pytest.approx(value, rel=2e-4)


def assess(loads=None, **changes):
    crank = crank_data(measured_factors={"gamma_B": 3, "gamma_T": 4}, **changes)
    return fescf.assess(crank, loads_data(alternating=loads or {}), scf="empirical")


def warning(result, word):
    return next((text for text in result.warnings if word in text), None)


def example(name, **changes):
    """Each change updates a table, and None removes a key."""
    path = ROOT / f"{name}.toml"
    data = tomllib.loads(path.read_text(encoding="utf-8"))
    if "pressure" in data:
        data["pressure"]["file"] = str(path.parent / data["pressure"]["file"])
    for table, keys in changes.items():
        data[table] = {key: value for key, value in (data.get(table, {}) | keys).items() if value is not None}
    return data


@pytest.mark.parametrize(
    ("layer", "test"),
    [
        (FILLET, None),
        (LAYER | {"ends_before_fillet": 6}, None),
        (FILLET | {"transition_deduction": 0}, None),
        (FILLET | {"oil_bore_left_soft": False}, None),
        (FILLET, {PIN: TEST}),
        (FILLET, {BORE: {"origin": "similar-crank", "torsion": 400}}),
    ],
)
def test_a_hardened_pin_is_hardened_at_its_oil_bore(layer, test, tmp_path):
    result = assess(treatment={PIN: layer}, tested=test)
    assert result.Q[BORE] == close(0.8 * SOFT_Q)
    assert warning(result, "oil_bore_left_soft = true")
    assert result.crank.treatment.oil_bore is None
    assert_steps_reproduce(report_of(result, tmp_path))


@pytest.mark.parametrize(
    ("treatment", "test", "Q"),
    [
        ({PIN: FILLET | {"oil_bore_left_soft": True}}, None, SOFT_Q),
        ({JOURNAL: FILLET}, None, SOFT_Q),
        ({PIN: NITRIDED}, None, SOFT_Q),
        ({PIN: FILLET}, {BORE: TEST}, 300 / 149.21),
    ],
)
def test_other_outlets_take_no_layer(treatment, test, Q):
    result = assess(treatment=treatment, tested=test)
    assert result.Q[BORE] == close(Q)
    assert not warning(result, "oil_bore_left_soft")


def test_the_pins_layer_never_raises_the_oil_bores_q(tmp_path):
    deep = LAYER | {"depth": 14, "max_depth": 14}
    assert assess(treatment={BORE: deep}).Q[BORE] > 1.05 * SOFT_Q
    result = assess(treatment={PIN: deep | {"ends_after_fillet": 10}})
    assert result.Q[BORE] == close(SOFT_Q)
    assert_steps_reproduce(report_of(result, tmp_path))


def test_another_treatment_of_the_outlet_does_not_hide_the_pins_layer():
    assert warning(assess(treatment={PIN: FILLET, BORE: NITRIDED}), "is not calculated")


@pytest.mark.parametrize(
    ("treatment", "message"),
    [
        ({JOURNAL: FILLET | {"oil_bore_left_soft": True}}, "belongs under"),
        ({PIN: FILLET | {"oil_bore_left_soft": True}, BORE: LAYER}, "hardens it"),
        ({PIN: NITRIDED | {"oil_bore_left_soft": True}}, "no use for"),
        ({PIN: FILLET | {"oil_bore_left_soft": "no"}}, "oil_bore_left_soft"),
    ],
)
def test_a_soft_outlet_that_contradicts_the_file_is_refused(treatment, message):
    with pytest.raises(fescf.InputError, match=message):
        assess(treatment=treatment)


def test_the_hardened_example_fails_once_its_oil_bore_is_not_described():
    crank = example("geometry/induction-hardened", treatment={BORE: None})
    loads = {"web_bending_moment": 22440, "web_radial_force": 220000, "oil_bore_bending_moment": 21000}
    result = fescf.assess(crank, loads_data(alternating=loads | {"torque": 60000}), scf="empirical")
    assert result.Q[BORE] == pytest.approx(0.8 * 1.173, abs=1e-3)
    assert not result.accepted


@pytest.mark.parametrize(
    ("loads", "warns"),
    [
        ({"web_radial_force": 5000}, True),
        ({"web_radial_force": 0}, True),
        ({"web_bending_moment": 350}, True),
        ({"web_bending_moment": 3600}, False),
    ],
)
def test_a_moment_that_is_not_force_times_lever_warns(loads, warns):
    text = warning(assess(loads), "alternating.web_radial_force") or ""
    assert ("alternating.web_bending_moment" in text) == warns


@pytest.mark.parametrize("method", [1, 2])
@pytest.mark.parametrize(
    ("values", "forces", "factor"),
    [
        (NEGATIVE, 2, 2.0),
        (NEGATIVE, 1.01, 2.0),
        (NEGATIVE, 0.1, 2.5 - 0.05),
        (NEGATIVE, 10, 5 - 2.5),
        (POSITIVE, 2, 2.5 + 0.5),
        (POSITIVE, 0.99, 2.75),
    ],
)
def test_the_journal_fillet_takes_the_larger_of_both_methods(values, forces, factor, method, tmp_path):
    loads = loads_data(alternating={"web_radial_force": 50000 * forces})
    result = assess_by_fe(crank_data(), loads, values, method)
    assert result.checks[1].stresses.bending == close(factor * 56)
    assert {1: "beta_Q", 2: "beta_BQ"}[method] in json.loads(to_json(result))["factors"]
    markup = report_of(result, tmp_path)
    assert_steps_reproduce(markup[markup.index('id="loads"') :])
    assert ("less favourable one" in markup) == (result.checks[1].stresses.method != method)


@pytest.mark.parametrize(
    "tables",
    [
        {"treatment": {JOURNAL: FILLET}},
        {"tested": {JOURNAL: TEST}},
        {"treatment": {JOURNAL: NITRIDED | {"depth": 1}}, "tested": {JOURNAL: REUSED}},
        {"measured_factors": {"beta_B": 2.2}},
    ],
)
def test_more_force_earns_a_negative_beta_q_nothing(tables, tmp_path):
    crank = crank_data(**tables)
    right, doubled = (
        assess_by_fe(crank, loads_data(alternating={"web_radial_force": Q})) for Q in (5e4, 1e5)
    )
    assert doubled.Q[JOURNAL] == pytest.approx(right.Q[JOURNAL])
    assert (right.checks[1].stresses.method, doubled.checks[1].stresses.method) == (1, 2)
    markup = report_of(doubled, tmp_path)
    assert_steps_reproduce(markup[markup.index('id="loads"') :])


def test_a_given_maximum_torque_never_hides_a_larger_computed_one():
    crank = example("geometry/crosshead")

    def with_maximum(torque):
        return fescf.assess(
            crank, example("loadcases/crosshead", engine={"maximum_torque": torque}), scf="empirical"
        )

    computed = with_maximum(None)
    low, high = (with_maximum(share * computed.duty.maximum_torque) for share in (0.5, 1.1))
    assert low.conditions == computed.conditions != high.conditions
    assert warning(low, "engine.maximum_torque") and not warning(high, "engine.maximum_torque")


def test_nor_the_torque_of_one_throw():
    loads = example("loadcases/crosshead", engine={"maximum_torque": 2e5}, alternating={"torque": 1e5})
    del loads["torsion"]
    result = fescf.assess(example("geometry/crosshead"), loads, scf="empirical")
    assert result.duty.maximum_torque == max(point.torque.max() for point in result.duty.engine.points) > 2e5


@pytest.mark.parametrize(
    ("treatment", "tests", "place"),
    [
        ({JOURNAL: FILLET}, {JOURNAL: REUSED}, JOURNAL),
        ({JOURNAL: NITRIDED | {"depth": 1}}, {JOURNAL: REUSED}, JOURNAL),
        ({JOURNAL: FILLET}, {PIN: TEST}, JOURNAL),
        ({JOURNAL: FILLET}, {}, JOURNAL),
        ({PIN: FILLET}, {}, BORE),
    ],
)
def test_the_deduction_for_long_life_reaches_the_transition_zone(treatment, tests, place, tmp_path):
    """Three decades at 5 %."""
    short, long = (assess(treatment=treatment, tested=tests | {"service_cycles": N}) for N in (1e7, 1e10))
    assert long.Q[place] == close(0.85 * short.Q[place])
    assert_steps_reproduce(report_of(long, tmp_path))


def test_service_cycles_that_would_do_nothing_are_refused():
    with pytest.raises(fescf.InputError, match="holds no test"):
        assess(tested={"service_cycles": 1e10})


def test_an_angle_left_out_is_stated_with_the_worst_q():
    loads = fescf.read_loads(ROOT / "loadcases" / "in-line.toml").model_copy(update={"torsion": None})
    loads = loads.model_copy(update={"alternating": loads.alternating.model_copy(update={"torque": 3e4})})

    def at(angle):
        return fescf.assess(
            example("geometry/four-stroke", oil_bore={"angle": angle}), loads, scf="empirical"
        )

    left_out = at(None)
    assert left_out.crank.oil_bore.angle == 0 and left_out.Q == at(0).Q
    assert not warning(at(0), "oil_bore.angle")
    text = warning(left_out, "oil_bore.angle")
    worst = int(text.split("worst ψ, ")[1].split("°")[0])
    assert f"Q is {shown_Q(at(worst).Q[BORE])}" in text
    assert at(worst).Q[BORE] <= min(at(angle).Q[BORE] for angle in (*range(0, 360, 30), worst - 1, worst + 1))


def test_with_typed_loads_too_and_after_saving_and_in_a_sweep(tmp_path):
    """50 kN at 150 mm from the bearing gives 7500 N·m."""
    result = assess(oil_bore={"angle": None})
    in_plane = assess({"oil_bore_bending_moment": 7500}).Q[BORE]
    assert f"7500 N·m and, with the same factors, Q is {shown_Q(in_plane)}" in warning(
        result, "oil_bore.angle"
    )
    (tmp_path / "result.json").write_text(to_json(result))
    assert json.loads(to_json(result))["inputs"]["crank"]["oil_bore"]["angle"] == 0
    reopened = fescf.read_result(tmp_path)
    assert reopened == result
    assert warning(fescf.assess(reopened.crank, reopened.loads, scf="empirical"), "oil_bore.angle")
    for key, warns in ("oil_bore.diameter", True), ("oil_bore.angle", False):
        sweep = fescf.run_sweep(result.crank, result.loads, vary={key: [9]}, scf="empirical")
        assert bool(warning(sweep.points[0], "oil_bore.angle")) == warns


def test_a_position_left_out_is_stated_where_a_rod_is_worse():
    def at(position):
        crank = example("geometry/vee", oil_bore={"position": position, "angle": 90})
        return fescf.assess(crank, ROOT / "loadcases" / "vee.toml", scf="empirical")

    text = warning(at(None), "oil_bore.position")
    under_rod = at(float(text.split("rod, at ")[1].split()[0]))
    assert f"Q is {shown_Q(under_rod.Q[BORE])}" in text and not warning(under_rod, "oil_bore.position")


def test_the_defaults_of_a_shrink_fit_are_listed():
    loads = loads_data(engine={"maximum_torque": 1e6})
    result = fescf.assess(
        example("geometry/crosshead", shrink_fit={"friction": None}), loads, scf="empirical"
    )
    assert json.loads(to_json(result))["defaults"]["shrink_fit.friction"] == 0.2
    assert "shrink_fit.friction" in result._repr_html_()


def test_what_was_not_assessed_stands_beside_the_verdict(tmp_path):
    assert json.loads(to_json(assess()))["not_assessed"] == []
    assert "Not assessed" not in verdict_line(assess())
    crank = crank_data(oil_bore=None, throw={"construction": "semi-built", "eccentricity": 140})
    result = fescf.assess(crank, loads_data(), scf="empirical")
    assert json.loads(to_json(result))["not_assessed"] == ["oil_bore", "shrink_fit"]
    assert verdict_line(result).endswith("required). Not assessed: oil bore, shrink fit.")
    assert verdict_line(result) in text_of(report_of(result, tmp_path))
    assert verdict_line(result) in result._repr_html_()
    sweep = fescf.run_sweep(crank, loads_data(), vary={"web.width": [150]}, scf="empirical", out=tmp_path)
    assert "not assessed: oil bore, shrink fit" in sweep._repr_html_()
    with (tmp_path / "sweep.csv").open(encoding="utf-8-sig") as rows:
        assert next(csv.DictReader(rows))["not_assessed"] == "oil_bore shrink_fit"
    assert json.loads((tmp_path / "sweep.json").read_bytes())["points"][0]["not_assessed"][1] == "shrink_fit"
