"""The rule's formulas against values worked out term by term from its text."""

import math
from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fescf.rule import empirical, fatigue, nominal

D = empirical.Related(s=0.2, w=0.5, b=1.5, d_G=0.4, d_H=0.3, t_H=0.02, t_G=0.01)
FILLET_FORMULAS = empirical.alpha_B, empirical.torsion_factor, empirical.beta_B, empirical.beta_Q
seeded = settings(derandomize=True, deadline=None, database=None)


@pytest.mark.parametrize(
    ("formula", "terms"),
    [
        (empirical.alpha_B, (2.6914, 0.837602, 1.325527, 1.003875, 0.997335, 0.977882, 1.020178, 1.0732)),
        (empirical.torsion_factor, (0.8, 2.057254, 1.055575, 1.105731)),
        (empirical.beta_B, (2.7146, 0.902414, 1.328792, 1.00575, 1.011561, 0.9398, 0.945767, 1.0732)),
        (empirical.beta_Q, (3.0128, 1.193632, 0.939585, 1.0, 0.981654, 0.791587, 1.0732)),
    ],
)
def test_fillet_factors(formula, terms):
    assert formula(D, 0.05) == pytest.approx(math.prod(terms), rel=5e-6)


def test_oil_bore_factors():
    assert empirical.gamma_B(0.2) == pytest.approx(3 - 1.176 + 1.384)
    assert empirical.gamma_T(0.2) == pytest.approx(4 - 1.2 + 1.2)


@pytest.mark.parametrize("formula", FILLET_FORMULAS)
def test_s_below_minus_a_half_counts_as_minus_a_half(formula):
    def at(s):
        return formula(replace(D, s=s, t_H=0, t_G=0), 0.05)

    assert at(-0.9) == at(-0.5) != at(-0.49)


def test_a_recess_never_lowers_a_factor():
    assert empirical.f_recess(replace(D, s=-0.5)) == pytest.approx(1.006)
    assert empirical.f_recess(replace(D, s=-0.7)) == 1


def test_range_limits_survive_rounding():
    assert 3.3 / 3 < 1.1
    assert empirical.in_range("b", 3.3 / 3)
    assert not empirical.in_range("b", 1.099999)
    assert empirical.in_range("s", -5)


def test_nominal_stresses():
    assert nominal.web_bending_stress(3500, 150, 50, 0.8) == pytest.approx(44.8)
    assert nominal.web_compressive_stress(60000, 150, 50, 0.8) == pytest.approx(6.4)
    # W_e = pi / 32 * 937 500 = 92 038.8 mm³
    assert nominal.pin_bending_stress(2000, 100, 50) == pytest.approx(21.7300, rel=1e-5)
    assert nominal.torsional_stress(6000, 100, 50) == pytest.approx(32.5949, rel=1e-5)


def test_fatigue_strength():
    # 1.05 * 459.3 * (0.264 + 1.073 / 3 - 0.043878 + 0.196 / 4)
    assert fatigue.fatigue_strength(1000, 1.05, 243, 16) == pytest.approx(302.278, rel=1e-5)
    assert fatigue.fatigue_strength(1000, 1, 243, 0.5) == fatigue.fatigue_strength(1000, 1, 243, 2)


@seeded
@given(st.floats(0.01, 500), st.floats(0, 500))
def test_oil_bore_stress_equals_the_printed_form(bending, torsion):
    printed = bending / 3 * (1 + 2 * math.sqrt(1 + 9 / 4 * (torsion / bending) ** 2))
    assert fatigue.oil_bore_equivalent_stress(bending, torsion) == pytest.approx(printed)
    assert fatigue.oil_bore_equivalent_stress(0, torsion) == torsion


@seeded
@given(st.floats(-1, 0.4), st.floats(0.25, 0.8), st.floats(1.1, 2.2), st.floats(0.03, 0.12))
def test_a_larger_fillet_lowers_every_factor(s, w, b, r):
    for formula in FILLET_FORMULAS:
        assert 0 < formula(replace(D, s=s, w=w, b=b), r + 0.01) < formula(replace(D, s=s, w=w, b=b), r)
