import numpy as np
import pytest
import skfem
from hypothesis import given, settings
from hypothesis import strategies as st
from skfem.models.elasticity import linear_elasticity

from fescf.errors import FeError
from fescf.fem import solver
from fescf.fem.assembly import CURVED_ORDER, stiffness
from fescf.fem.element import NODES, determinants
from fescf.fem.invariants import largest_principal, largest_shear, principal_stresses, von_mises
from fescf.fem.mesh import Mesh
from fescf.fem.recovery import SurfaceFit
from fescf.fem.solver import Solver, System
from fescf.fem.stress import nodal_stresses
from fescf.fem.supports import RigidFace, Supports
from fescf.fem.surface import Surface
from fescf.fem.validity import jacobian_ratios, repaired
from validation.specimens import STEEL, gmsh_model, meshed


@pytest.fixture(scope="module")
def ball():
    with gmsh_model() as occ:
        occ.addSphere(0, 0, 0, 10)
        return meshed("4", lambda low, high: "outside")


def test_the_matrix_is_that_of_scikit_fems_own_form(ball):
    mesh = skfem.MeshTet2(ball.points.T.copy(), ball.cells.T.copy())
    basis = skfem.Basis(mesh, skfem.ElementVector(skfem.ElementTetP2()), intorder=CURVED_ORDER)
    theirs = linear_elasticity(STEEL.lam, STEEL.mu).assemble(basis).toarray()
    # scikit-fem numbers the nodes anew.
    nodes = np.linalg.norm(basis.doflocs.T[::3, None] - ball.points, axis=2).argmin(axis=1)
    order = (3 * nodes[:, None] + np.arange(3)).ravel()
    ours = stiffness(ball, STEEL).toarray()[np.ix_(order, order)]
    assert np.abs(ours - theirs).max() < 1e-11 * np.abs(theirs).max()


def test_patch_of_curved_elements_carries_a_constant_stress(ball):
    tensor = np.array([[100.0, 20, -30], [20, -50, 45], [-30, 45, 70]])
    outside = Surface.of(ball.points, ball.surfaces["outside"])
    fixed = np.zeros(ball.points.shape, bool)
    corners = np.unique(ball.cells[:, :4])
    for pick, held in (
        (ball.points[corners, 0].argmin(), 0),
        (ball.points[corners, 0].argmax(), 1),
        (ball.points[corners, 1].argmax(), 2),
    ):
        fixed[corners[pick], held:] = True
    forces = outside.forces(outside.normals @ tensor, len(ball.points))
    moved = Solver(System(ball, STEEL), Supports(fixed)).solve(forces, tolerance=1e-11)
    (stress,) = nodal_stresses(ball, STEEL, [moved])
    assert np.abs(stress - [100, -50, 70, 20, 45, -30]).max() < 1e-6


def _tied_problem(ball):
    x = ball.points[:, 0]
    caps = [np.unique(ball.cells[(sign * x[ball.cells] > 4).all(axis=1)]) for sign in (1, -1)]
    fixed = np.zeros(ball.points.shape, bool)
    fixed[caps[1]] = True
    face = RigidFace(caps[0], np.array([10.0, 0, 0]), tuple(range(6)))
    return Supports(fixed, (face,)), face.forces(ball.points, np.array([1.0, 2, 3, 40, 50, 60]))


@pytest.mark.parametrize("dissect_from", [0, 10**6])
def test_the_iteration_matches_a_direct_solve_of_the_eliminated_system(ball, monkeypatch, dissect_from):
    monkeypatch.setattr("fescf.fem.coarse._DISSECT_FROM", dissect_from)
    supports, forces = _tied_problem(ball)
    system = System(ball, STEEL)
    ties = np.vstack([np.eye(ball.points.size)[supports.free_unknowns()], supports.modes(ball.points)]).T
    direct = ties @ np.linalg.solve(ties.T @ (system.matrix @ ties), ties.T @ forces.ravel())
    moved = Solver(system, supports).solve(forces)
    assert np.abs(moved.ravel() - direct).max() < 1e-4 * np.abs(direct).max()
    reaction = supports.faces[0].resultant(ball.points, system.nodal_forces(moved))
    assert reaction == pytest.approx([1, 2, 3, 40, 50, 60], rel=1e-3)


def test_an_unfinished_solve_is_refused(ball, monkeypatch):
    supports, forces = _tied_problem(ball)
    tied = Solver(System(ball, STEEL), supports)
    with pytest.raises(FeError, match="residual"):
        tied.solve(forces, tolerance=0.5)
    monkeypatch.setattr(solver, "_MOST_ITERATIONS", 2)
    with pytest.raises(FeError, match="did not converge"):
        tied.solve(forces)


@settings(derandomize=True, deadline=None, max_examples=200)
@given(st.integers(0, 2**31), st.floats(0, 0.3))
def test_a_positive_jacobian_bound_means_no_inversion_anywhere(seed, bow):
    random = np.random.default_rng(seed)
    element = (NODES.T + bow * random.uniform(-1, 1, (10, 3)))[None]
    sampled = determinants(element, random.dirichlet([0.3] * 4, 500)[:, 1:].T)
    bound = jacobian_ratios(element)[0]
    assert bound <= 0 or sampled.min() / sampled.max() >= bound - 1e-12


def test_an_inverted_element_is_repaired_or_refused():
    points = NODES.T.copy()
    points[4] = [0.5, 0.45, 0.45]
    folded = Mesh(points, np.arange(10)[None], {})
    with pytest.raises(FeError, match="inverted"):
        stiffness(folded, STEEL)
    mended, moved = repaired(folded)
    assert moved.tolist() == [4]
    assert determinants(mended.points[None], NODES).min() > 0
    with pytest.raises(FeError, match="cannot be repaired"):
        repaired(Mesh(NODES.T * [1, 1, -1], np.arange(10)[None], {}))


def test_the_fit_finds_a_peak_under_noise():
    with gmsh_model() as occ:
        occ.addBox(-10, -10, -1, 20, 20, 1)
        mesh = meshed("1", lambda low, high: "top" if low[2] > -0.1 else "rest")
    top = Surface.of(mesh.points, mesh.surfaces["top"])
    exact = np.exp(-((top.positions[..., :2] - [1.3, -2.1]) ** 2).sum(axis=-1) / 60)
    noisy = exact + np.random.default_rng(1).uniform(-0.01, 0.01, exact.shape)
    maximum = SurfaceFit(mesh.points, top, noisy, []).maximum()
    assert noisy.max() > 1.005
    assert maximum.value == pytest.approx(1, abs=0.003)
    assert maximum.position[:2] == pytest.approx([1.3, -2.1], abs=0.5)


def test_measures_of_pure_shear():
    principal = principal_stresses(np.array([0, 0, 0, 0, 10.0, 0]))
    measures = von_mises(principal), largest_shear(principal), largest_principal(principal)
    assert measures == pytest.approx((10 * 3**0.5, 10, 10))
