import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fescf.errors import FeError
from fescf.fem.element import NODES, determinants
from fescf.fem.fast import solver
from fescf.fem.fast.assembly import quadratic_assembly
from fescf.fem.fast.numbering import Renumbered
from fescf.fem.invariants import largest_principal, largest_shear, principal_stresses, von_mises
from fescf.fem.mesh import Mesh
from fescf.fem.recovery import SurfaceFit
from fescf.fem.stress import element_stress
from fescf.fem.surface import Surface
from fescf.fem.validity import jacobian_ratios, repaired
from validation.specimens import STEEL, gmsh_model, meshed


@pytest.fixture(scope="module")
def ball():
    with gmsh_model() as occ:
        occ.addSphere(0, 0, 0, 10)
        return meshed("4", lambda low, high: "outside")


def test_a_patch_of_curved_elements_carries_a_constant_stress(ball):
    tensor = np.array([[100.0, 20, -30], [20, -50, 45], [-30, 45, 70]])
    poisson = STEEL.poisson_ratio
    strain = ((1 + poisson) * tensor - poisson * np.trace(tensor) * np.eye(3)) / STEEL.youngs_modulus
    mesh, outside = Renumbered.of(ball), Surface.of(ball.points, ball.surfaces["outside"])
    assembly, moved = quadratic_assembly(mesh, STEEL), mesh.points @ strain
    assembly.fill((0, len(moved)))
    forces = outside.forces(outside.normals @ tensor, len(moved))
    assert (assembly.matrix @ moved)[mesh.new] == pytest.approx(forces, abs=1e-8)
    unaveraged = element_stress(ball, STEEL, moved[mesh.new], ball.cells).T
    for stress in unaveraged, solver._nodal_stress(mesh, STEEL, moved):
        assert np.abs(stress - [100, -50, 70, 20, 45, -30]).max() < 1e-9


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
        solver.solve(folded, STEEL, [])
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
