"""The quick part of the validation studies."""

import pytest

import fescf
from validation import bars, handbook, le10, reference_throws
from validation.random_throws import random_throw


@pytest.mark.parametrize("bore", [0, 60])
def test_round_bar_matches_the_closed_forms(bore):
    assert [row.error for row in bars.rows(bore)] == pytest.approx([0, 0], abs=0.002)


def test_nafems_le10():
    assert le10.row().passed


def test_a_shoulder_matches_the_handbook_and_a_plane_solution():
    bending, torsion = handbook.notch_rows("shoulder", 20, 6)
    assert bending.passed
    assert torsion.passed
    assert handbook.second_opinion("shoulder", 20, 6, bending).passed


def test_fillets_match_an_independent_solver():
    assert all(row.passed for row in reference_throws.fillet_rows("narrow-web"))


def test_an_oil_bore_matches_an_independent_solver():
    assert all(row.passed for row in reference_throws.oil_bore_rows(90))


AWKWARD = {
    "the web is exactly as wide as the journal": 1011,
    "the fillet ends exactly on the web's rim": 1012,
    "a thin web with no overlap to speak of": 3,
    "a recess is a hair deeper than its radius": 16,
    "the first two meshing algorithms fail": 1033,
    "the first meshes miss the averaging criterion": 1040,
}


@pytest.mark.parametrize("case", AWKWARD)
def test_an_awkward_throw_finishes(case):
    factors = fescf.compute_scf(random_throw(AWKWARD[case])).fe
    assert not factors.warnings
    for peak in factors.peaks:
        assert peak.factor == "beta_Q" or peak.value == pytest.approx(peak.history[0], rel=0.1)
