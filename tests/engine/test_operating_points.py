"""The torsional sweep over several operating points."""

import numpy as np
import pytest
from engines import ANGLES, CURVE, THREE_THROWS, curve_data, engine_data, model, vibration
from hypothesis import given, settings
from hypothesis import strategies as st
from samples import crank_data

import fescf
from validation.synthetic_curves import pressure

LINE = model(THREE_THROWS, damping_ratio=0.01)


def point(speed, values=CURVE):
    return {"speed": speed, "pressure": curve_data(values)}


def burning(charge, heat, start):
    return pressure(ANGLES, 720, 4, 14, charge, heat, start) / 10


def torque(*points, torsion=LINE, **tables):
    return vibration(torsion, operating_points=points, **tables).vibration.governing.torque


def test_the_curve_with_the_highest_peak_need_not_excite_most():
    sharp = np.where(ANGLES == 0, 2 * CURVE.max(), CURVE / 2)  # a spike where the rod has no lever
    assert torque(pressure=curve_data(sharp)) < 0.6 * torque()
    assert torque(point(1500, sharp)) == pytest.approx(torque())
    assert torque(point(1500), pressure=curve_data(sharp)) == pytest.approx(torque())


@pytest.mark.parametrize(
    ("speed", "keys", "key"),
    [(1650, {}, None), (1650, {"highest_speed": 1550}, "highest_speed"), (400, {}, "lowest_speed")],
)
def test_a_point_outside_the_range_is_swept(speed, keys, key):
    alone = vibration(LINE | {"lowest_speed": speed}, {"speed": speed}, pressure=curve_data(1.2 * CURVE))
    found = vibration(LINE | keys, operating_points=[point(speed, 1.2 * CURVE)])
    at = found.vibration.speeds == speed
    assert found.vibration.misfiring[at] == pytest.approx(alone.vibration.misfiring, rel=0.013)
    assert [f"torsion.{key}" in text for text in found.warnings if "beyond" in text] == [True] * bool(key)


def test_between_two_points_the_pressure_is_linear_in_speed():
    other = burning(1.5, 20, -15)
    found = vibration(LINE, operating_points=[point(500, other)]).vibration
    mixed = curve_data(0.25 * other + 0.75 * CURVE)
    alone = vibration(LINE | {"lowest_speed": 1250}, {"speed": 1250}, pressure=mixed).vibration
    assert np.interp(1250, found.speeds, found.normal) == pytest.approx(alone.normal[0], rel=0.005)


def test_a_point_in_a_barred_range_stays_barred_with_a_warning():
    free = vibration(LINE).vibration
    resonance = point(free.governing.speed) | {"name": "critical"}
    found = vibration(LINE | {"barred_ranges": [[1100, 1199]]}, operating_points=[resonance])
    assert 1100 < free.governing.speed < 1199 <= found.vibration.governing.speed
    assert found.vibration.maximum_torque == pytest.approx(free.maximum_torque, rel=1e-4)
    assert any('"critical" lies in torsion.barred_ranges' in text for text in found.warnings)


CURVES = st.builds(burning, st.floats(1, 3), st.floats(0, 40), st.floats(-20, 10))
SPEEDS = st.sampled_from([500, 1500, 1600]) | st.floats(500, 1800)


@settings(max_examples=15, derandomize=True, deadline=None)
@given(st.lists(st.builds(point, SPEEDS, CURVES), min_size=1, max_size=4), CURVES, st.booleans())
def test_an_added_point_never_lowers_the_torque_nor_raises_Q(points, slowest, barred):
    """The slowest point stays: a slower one would replace the curve assumed below it."""
    torsion = LINE | {"highest_speed": 1600, "barred_ranges": [[700, 900]] * barred}
    before, after = (
        fescf.assess(
            crank_data(),
            engine_data(torsion=torsion, alternating={}, operating_points=[point(500, slowest), *some]),
            scf="empirical",
        )
        for some in (points[:-1], points)
    )
    searched = 1 - 1e-6  # the search for a peak has a finite step
    assert after.duty.torque >= searched * before.duty.torque
    assert after.duty.maximum_torque >= searched * before.duty.maximum_torque
    assert all(searched * after.Q[place] <= Q for place, Q in before.Q.items())


def test_a_weak_point_between_two_others_changes_nothing():
    speed = vibration(LINE).vibration.governing.speed
    assert 500 < speed < 1500
    assert torque(point(500), point(speed, CURVE / 2)) == pytest.approx(torque(), rel=1e-5)


@pytest.mark.parametrize("speeds", [[1400], [1400, 1390]])
def test_slow_points_that_lower_the_torque_draw_a_warning_with_the_torque_without_them(speeds):
    found = vibration(LINE, operating_points=[point(speed, CURVE / 4) for speed in speeds])
    (warning,) = [text for text in found.warnings if "The slowest of" in text]
    assert float(warning.split("±")[2].split()[0]) == pytest.approx(torque(), rel=1e-3)
    assert found.vibration.governing.torque < 0.9 * torque()
    assert not any(
        "The slowest of" in text for text in vibration(LINE, operating_points=[point(600)]).warnings
    )
