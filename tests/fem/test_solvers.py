"""What every solver must get right, against closed forms and statics."""

from dataclasses import replace

import numpy as np
import pytest
from blocks import LENGTH, SIDE, STEEL, bar, ends

from fescf.errors import FeError
from fescf.fem import scikit_fem
from fescf.fem.fast import solver
from fescf.fem.problem import Material, Problem, Traction
from fescf.fem.supports import Supports

pytestmark = pytest.mark.parametrize("solve", [scikit_fem.solve, solver.solve], ids=["scikit-fem", "fast"])


def test_a_linear_traction_gives_the_stress_of_pure_bending(solve):
    mesh = bar()
    x, y, z = mesh.points.T
    fixed = np.column_stack([x == 0, (x == 0) & (y == 0) & (z == 0), (x == 0) & (z == 0)])
    traction = Traction("far", np.array([30.0, 0, 0]), np.outer([1, 0, 0], [0, 8.0, 0]))
    (response,) = solve(mesh, STEEL, [Problem(Supports(fixed), np.zeros(6), traction)])
    assert response.stress == pytest.approx(np.outer(30 + 8 * y, np.eye(6)[0]), abs=0.02)
    assert response.displacement[:, 0] == pytest.approx((30 + 8 * y) * x / STEEL.youngs_modulus, abs=2e-6)


def test_a_master_stretches_and_bends_a_bar_as_beam_theory_says(solve):
    mesh, force, moment = bar(), 700.0, 5000.0
    # Without lateral contraction, the rigid ends disturb nothing.
    (response,) = solve(mesh, Material(1e5, 0), [Problem(ends(mesh), np.array([-force, 0, 0, 0, 0, moment]))])
    expected = force / SIDE**2 + moment * mesh.points[:, 1] / (SIDE**4 / 12)
    assert response.stress[:, 0] == pytest.approx(expected, abs=0.01)


def test_the_bearings_share_a_load_on_an_inner_section(solve):
    mesh = bar()
    supports = ends(mesh, (0, 3, 4, 5), (4, 5))
    traction = Traction("middle", np.array([0, -2.0, 0]), np.outer([0, 0, 1], [0, 3.0, 0]))
    (response,) = solve(mesh, STEEL, [Problem(supports, np.zeros(6), traction)])
    near, far = (face.resultant(mesh.points, response.forces) for face in supports.faces)
    assert near == pytest.approx([0, SIDE**2, 0, 0, 0, 0], abs=0.1)
    assert far == pytest.approx([0, SIDE**2, 0, -3 * SIDE**4 / 12, 0, 0], abs=0.1)


def test_curved_elements_carry_a_masters_load_to_the_far_end(solve):
    mesh, load = bar(warp=1.5), np.array([10.0, 20, 30, 400, 500, 600])
    supports = ends(mesh)
    (response,) = solve(mesh, STEEL, [Problem(supports, load)])
    near, far = (face.resultant(mesh.points, response.forces) for face in supports.faces)
    assert near == pytest.approx(load, rel=1e-3)
    assert -far == pytest.approx([*load[:3], *load[3:] + np.cross([-LENGTH, 0, 0], load[:3])], rel=1e-3)


def test_no_load_moves_nothing(solve):
    mesh = bar()
    (response,) = solve(mesh, STEEL, [Problem(ends(mesh), np.zeros(6))])
    assert not response.displacement.any()


def test_an_inverted_element_is_refused(solve):
    mesh = bar()
    with pytest.raises(FeError, match="inverted"):
        solve(replace(mesh, points=mesh.points * [1, 1, -1]), STEEL, [Problem(ends(mesh), np.ones(6))])


def test_a_model_that_nothing_holds_is_refused(solve, monkeypatch):
    monkeypatch.setattr(scikit_fem, "_MOST_ITERATIONS", 2000)
    mesh = bar((2, 1, 1))
    with pytest.raises(FeError, match=r"free to move|residual"):
        solve(mesh, STEEL, [Problem(ends(mesh, far=(0, 1)), np.ones(6))])
