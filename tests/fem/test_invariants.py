import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.spatial.transform import Rotation

from fescf.fem.invariants import principal_stresses

gaps = st.one_of(st.just(0.0), st.floats(-14, 2).map(lambda power: 10**power))


@settings(derandomize=True, deadline=None, max_examples=300)
@given(st.integers(-100, 100), gaps, gaps, st.integers(0, 2**31))
def test_principal_stresses_keep_their_digits_however_close_they_lie(lowest, first_gap, second_gap, seed):
    expected = np.cumsum([lowest, first_gap, second_gap])
    axes = Rotation.random(rng=seed).as_matrix()
    stress = (axes * expected @ axes.T)[[0, 1, 2, 0, 1, 0], [0, 1, 2, 1, 2, 2]]
    assert principal_stresses(stress) == pytest.approx(expected, rel=0, abs=1e-12 * np.abs(expected).max())


@pytest.mark.parametrize("shape", [(), (0,), (4, 2)])
def test_principal_stresses_keep_the_shape(shape):
    assert np.array_equal(principal_stresses(np.zeros((*shape, 6))), np.zeros((*shape, 3)))
