import json

import numpy as np
import pytest
from engines import ANGLES, AREA, CURVE, MASS, ROD, RODS, SPEED, E, curve_data, engine_data
from hypothesis import given, settings
from hypothesis import strategies as st
from samples import ROOT, crank_data, loads_data
from typer.testing import CliRunner

import fescf
from fescf.cli.app import make_app
from validation import paper

THETA = np.radians(np.arange(14400) / 20)


def rated(crank=None, **tables):
    return fescf.compute_loads(crank or crank_data(), engine_data(**tables)).points[0]


def linkage(vee):
    """The pin, A's piston pin, B's big end and B's piston pin, as points of the complex plane."""
    pin, axis = E * np.exp(1j * THETA), np.exp(1j * np.radians(vee["angle"]))
    first = pin.real + np.sqrt(ROD**2 - pin.imag**2)
    turn = np.exp(1j * np.radians(vee.get("link_angle", 0)))
    joint = pin + vee.get("link_radius", 0) * (first - pin) / ROD * turn
    local = joint / axis
    return (
        pin,
        first,
        joint,
        axis * (local.real + np.sqrt(vee.get("link_rod_length", ROD) ** 2 - local.imag**2)),
    )


@pytest.mark.parametrize("rods", RODS)
def test_crank_work_equals_the_indicated_work(rods):
    point = rated(vee=RODS[rods])
    _, first, _, second = linkage(RODS[rods] or RODS["forked"])
    indicated = 0
    for height, nominal in zip((first, abs(second))[: len(point.rods)], (0, 420), strict=False):
        top = np.degrees(THETA[np.argmax(height * (abs(np.degrees(THETA) - nominal) < 30))])
        p = np.interp(np.degrees(THETA) - top, ANGLES, CURVE, period=720)
        indicated -= p @ (np.roll(height, -1) - np.roll(height, 1)) / 2 * AREA / 1e3
    assert indicated > 1000
    # The top dead centre is found here only to 0.025°, and one degree is worth about 5 % of the work.
    assert point.torque.mean() * 4 * np.pi == pytest.approx(indicated, rel=1e-3 if "art" in rods else 1e-6)


def test_in_line_forces_match_the_slider_crank_formulas():
    ratio, omega = E / ROD, SPEED * np.pi / 30
    swing = np.arcsin(ratio * np.sin(THETA))
    shape = np.cos(THETA + swing) / np.cos(swing) + ratio * np.cos(THETA) ** 2 / np.cos(swing) ** 3
    piston = (
        np.interp(np.degrees(THETA), ANGLES, CURVE, period=720) * AREA - MASS * E / 1e3 * omega**2 * shape
    )
    radial, tangential = (piston * f(THETA + swing) / np.cos(swing) for f in (np.cos, np.sin))
    point = rated(crank_data(oil_bore={"angle": 30}))
    assert np.allclose(point.rods[0].radial, radial, atol=0.01)
    assert np.allclose(point.web_moments[1], radial / 2 * 0.070, atol=0.01)
    assert np.allclose(point.outlet_moments[0], 0.075 * (tangential * 0.75**0.5 + radial / 2), atol=0.01)


def test_the_link_rods_force_matches_the_free_body_of_the_master_rod():
    pin, first, joint, second = linkage(RODS["articulated"])
    rod = rated(vee=RODS["articulated"]).rods[1]
    along = (joint - second) / 275
    push = along * rod.piston / -(along * np.exp(-1j * np.pi / 3)).real
    guide = -(np.conj(joint - pin) * push).imag / (first - pin).real
    on_pin = (push + 1j * guide) * np.exp(-1j * THETA)
    assert np.allclose([rod.radial, rod.tangential], [-on_pin.real, on_pin.imag], atol=1e-3)
    height = abs(second) / 1e3
    acceleration = (np.roll(height, 1) - 2 * height + np.roll(height, -1)) / THETA[1] ** 2
    assert np.allclose(rod.piston - rod.pressure * AREA, MASS * acceleration * (50 * np.pi) ** 2, atol=0.1)


def test_an_articulated_rod_tends_to_a_forked_one():
    forked = rated(vee=RODS["forked"]).web_forces[0]
    links = [RODS["articulated"] | {"link_radius": r, "link_rod_length": ROD - r} for r in (80, 8, 0.8, 0)]
    errors = [abs(rated(vee=link).web_forces[0] - forked).max() / np.ptp(forked) for link in links]
    assert errors[0] > 5 * errors[1] > 25 * errors[2] > 0
    assert errors[3] < 1e-9


@pytest.mark.parametrize("spacing", [50, -50])
def test_the_worse_of_two_like_webs_governs(spacing):
    vee = RODS["adjacent"] | {"rod_spacing": spacing, "reciprocating_mass": 2}
    a, b = (rod.radial for rod in rated(vee=vee).rods)
    forces = np.ptp(a * 175 + b * 125) / 600, np.ptp(a * 125 + b * 175) / 600
    assert abs(forces[0] / forces[1] - 1) > 0.01
    (web,) = fescf.assess(crank_data(), engine_data(vee=vee), scf="empirical").duty.webs
    assert (web.radial_force, web.bending_moment) == pytest.approx((max(forces), max(forces) * 0.070))


def test_an_off_centre_rod_loads_the_nearer_web_more():
    crank = crank_data(throw={"rod_centre": 135}, oil_bore=None)
    swing = np.ptp(rated().rods[0].radial) / 2
    webs = fescf.assess(crank, engine_data(), scf="empirical").duty.webs
    assert [web.radial_force for web in webs] == pytest.approx([0.55 * swing, 0.45 * swing])


def test_the_worse_outlet_of_an_inclined_bore_governs():
    crank = crank_data(oil_bore={"angle": 90, "position": -12, "inclination": 10})
    swing, nearer = np.ptp(rated().rods[0].radial) / 2, 150 - abs(100 * np.tan(np.radians(10)) - 12)
    assert rated(crank).outlet_half_ranges == pytest.approx([swing * 0.138 / 2, swing * nearer / 2e3])
    measured = crank | {"measured_factors": {"gamma_B": 3, "gamma_T": 4}}
    duty = fescf.assess(measured, engine_data(), scf="empirical").duty
    assert duty.oil_bore_bending_moment == pytest.approx(swing * nearer / 2e3)


def test_the_worst_operating_point_governs():
    overload = {"name": "overload", "speed": 900, "pressure": {"values": (1.2 * CURVE).tolist()}}
    both = fescf.assess(crank_data(), engine_data(operating_points=[overload]), scf="empirical")
    alone = engine_data({"speed": 900}, pressure=curve_data(1.2 * CURVE))
    assert pytest.approx(fescf.assess(crank_data(), alone, scf="empirical").Q) == both.Q
    assert both.duty.webs[0].case.startswith("overload")


@settings(derandomize=True, max_examples=15, deadline=None)
@given(
    st.integers(-1000, 1000), st.sampled_from([("bar", 10), ("kPa", 1e3), ("Pa", 1e6), ("psi", 145.0377377)])
)
def test_window_unit_and_reference_do_not_matter(shift, unit):
    curve = curve_data((np.roll(CURVE, shift) + 0.101325) * unit[1], ANGLES - 100)
    curve |= {"unit": unit[0], "reference": "absolute", "firing_tdc": shift - 100}
    assert np.allclose(rated(pressure=curve).web_forces, rated().web_forces, atol=0.01)


def test_a_nominal_stress_and_an_axial_stress_replace_their_defaults():
    given = {"nominal_torsional_stress": 20, "referred_to": "journal"}
    loads = engine_data({"type": "crosshead", "axial_vibration_stress": 7}, alternating=given)
    duty = fescf.assess(crank_data(), loads, scf="empirical").duty
    assert (duty.torque, duty.sigma_add) == pytest.approx((6785.84, 17))  # 20 π 120³ / 16


@pytest.mark.parametrize(
    ("loads", "message"),
    [
        (engine_data({"rod_length": 80}), "rod_length = 80 is too short"),
        (engine_data({"bore": None}), "needs engine.bore"),
        (engine_data({"axial_vibration_stress": 5}), "crosshead engines only"),
        (engine_data(alternating={"web_radial_force": 1}), "gives it too"),
        (engine_data(alternating={}), "torque is missing"),
        (engine_data(vee=RODS["forked"] | {"firing_interval": 300}), "60° or 420°"),
        (engine_data(vee=RODS["adjacent"] | {"rod_spacing": 120}), "off the pin"),
        (engine_data(vee=RODS["forked"] | {"rods": "adjacent"}), "needs vee.rod_spacing"),
        (loads_data(vee=RODS["forked"]), "needs a pressure curve"),
    ],
)
def test_contradictions_are_refused(loads, message):
    with pytest.raises(fescf.InputError, match=message):
        fescf.assess(crank_data(), loads, scf="empirical")


def test_the_single_cylinder_papers_forces():
    """Worked by hand from sin φ = sin 35° / 5."""
    assert list(paper.computed().values())[:5] == pytest.approx([11.54, 6.59, 11.62, 7.71, 8.69], abs=0.005)


@pytest.mark.parametrize(("crank", "loads"), [("four-stroke", "in-line"), ("vee",) * 2, ("crosshead",) * 2])
def test_examples_are_accepted_and_reopen_without_their_curve(crank, loads, tmp_path):
    fescf.write_examples(tmp_path)
    files = tmp_path / "geometry" / f"{crank}.toml", tmp_path / "loadcases" / f"{loads}.toml"
    result = fescf.assess(*files, scf="empirical")
    assert result.accepted and all(
        "no [oil_bore]" in text or "The slowest of" in text for text in result.warnings
    )
    assert "cycle_1.png" in [path.name for path in fescf.write_result(result, tmp_path / "out")]
    for curve in tmp_path.rglob("*.csv"):
        curve.unlink()
    assert fescf.read_result(tmp_path / "out") == result


def test_the_loads_command(tmp_path):
    words = ["loads", str(ROOT / "geometry/vee.toml"), str(ROOT / "loadcases/vee.toml")]
    assert "web 2" in CliRunner().invoke(make_app(), [*words, "--out", str(tmp_path)]).stdout
    point = json.loads((tmp_path / "loads.json").read_text())["operating_points"][0]
    moments = point["cycle"]["web_bending_moments"][1]
    assert np.ptp(moments) / 2 == pytest.approx(point["webs"][1]["bending_moment"], rel=1e-3)
    (tmp_path / "loads.json").write_text("{}")
    assert CliRunner().invoke(make_app(), [*words, "--out", str(tmp_path)]).exit_code == 2
    assert (tmp_path / "loads.json").read_text() == "{}"
