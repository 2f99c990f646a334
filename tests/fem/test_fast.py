"""The fast solver and its kernels, against the scikit-fem solver and SciPy."""

import multiprocessing
import threading
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np
import pytest
from blocks import STEEL, bar, ends, mixed_problems
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import sparse

from fescf.errors import FeError
from fescf.fem import scikit_fem, threads
from fescf.fem.fast import coarsening, solver
from fescf.fem.fast.assembly import quadratic_assembly
from fescf.fem.fast.blocks import product
from fescf.fem.fast.matrix import Matrix, inverted
from fescf.fem.fast.numbering import Renumbered
from fescf.fem.problem import Material, Problem

seeded = settings(derandomize=True, deadline=None, max_examples=25)


@pytest.fixture(scope="module")
def curved():
    return bar((8, 3, 3), warp=1.5)


def _random_blocks(random, rows, columns):
    present = np.kron(random.random((rows, columns)) < 0.4, np.ones((3, 3)))
    return present * random.normal(size=present.shape)


def _stresses(mesh):
    return np.array([response.stress for response in solver.solve(mesh, STEEL, mixed_problems(mesh))])


def test_the_matrix_is_that_of_scikit_fems_own_form(curved):
    renumbered, model = Renumbered.of(curved), scikit_fem._Model(curved, STEEL)
    assert 0 < renumbered.curved().mean() < 1
    assembly = quadratic_assembly(renumbered, STEEL)
    for rows in (0, 100), (100, len(curved.points)):
        assembly.fill(rows)
    order = model.dofs[renumbered.old].ravel()
    theirs = model.stiffness()[order][:, order]
    assert abs(assembly.matrix.full() - theirs).max() < 1e-11 * abs(theirs).max()


@pytest.mark.parametrize("material", [STEEL, Material(70_000, 0.45)])
def test_the_fields_are_those_of_the_scikit_fem_solver(curved, material, monkeypatch):
    monkeypatch.setattr(coarsening, "_DIRECT_ROWS", 6)  # as many levels as a large mesh has
    problems = mixed_problems(curved)
    ours = solver.solve(curved, material, problems, tolerance=1e-9)
    for fast, plain in zip(ours, scikit_fem.solve(curved, material, problems), strict=True):
        for name, expected in vars(plain).items():
            assert getattr(fast, name) == pytest.approx(expected, abs=1e-6 * np.abs(expected).max())


@pytest.mark.parametrize("poisson_ratio", [0, 0.3, 0.49])
def test_the_error_in_energy_is_about_the_tolerance(curved, poisson_ratio):
    material, problems = Material(2e5, poisson_ratio), mixed_problems(curved)
    exact = solver.solve(curved, material, problems, tolerance=1e-10)
    for rough, fine in zip(solver.solve(curved, material, problems), exact, strict=True):
        error = np.vdot(rough.displacement - fine.displacement, rough.forces - fine.forces)
        assert np.sqrt(error / np.vdot(fine.displacement, fine.forces)) < 2 * solver.TOLERANCE


def test_a_finer_mesh_needs_no_more_iterations(monkeypatch):
    monkeypatch.setattr(solver, "_MOST_ITERATIONS", 16)
    for divisions in (8, 2, 2), (32, 8, 8):
        mesh = bar(divisions)
        supports = ends(mesh)
        (response,) = solver.solve(mesh, STEEL, [Problem(supports, np.ones(6))])
        assert supports.faces[0].resultant(mesh.points, response.forces) == pytest.approx(1, abs=0.01)


def test_problems_that_differ_in_their_masters_share_the_levels(curved):
    held = [problem.supports for problem in mixed_problems(curved)]
    _, (cantilever, beam, on_rollers) = solver._prepared(Renumbered.of(curved), STEEL, held)
    assert cantilever is beam is not on_rollers


def test_an_unfinished_solve_is_refused(curved, monkeypatch):
    with pytest.raises(FeError, match="residual"):
        solver.solve(curved, STEEL, mixed_problems(curved), tolerance=0.5)
    monkeypatch.setattr(solver, "_MOST_ITERATIONS", 2)
    with pytest.raises(FeError, match="did not converge"):
        _stresses(curved)


def test_the_layout_of_the_meshs_arrays_does_not_matter(curved):
    points, cells = np.asfortranarray(curved.points), np.asfortranarray(curved.cells, np.int32)
    points.flags.writeable = False
    expected = _stresses(curved)
    assert _stresses(replace(curved, points=points, cells=cells)) == pytest.approx(expected, abs=1e-9)


def test_no_digit_depends_on_the_threads(curved, monkeypatch):
    expected = _stresses(curved)
    for count in 1, 3, 7:
        monkeypatch.setattr(threads, "thread_count", lambda count=count: count)
        assert np.array_equal(_stresses(curved), expected)
    with ThreadPoolExecutor(3) as pool:
        assert all(np.array_equal(each, expected) for each in pool.map(_stresses, [curved] * 3))


@pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")
@pytest.mark.parametrize("method", sorted({"fork", "spawn"} & set(multiprocessing.get_all_start_methods())))
def test_a_child_process_gets_the_same_digits(curved, method):
    problems = mixed_problems(curved)
    expected = solver.solve(curved, STEEL, problems)
    with multiprocessing.get_context(method).Pool(1) as pool:
        responses = pool.apply_async(solver.solve, (curved, STEEL, problems)).get(60)
    assert np.array_equal(responses[-1].stress, expected[-1].stress)


@seeded
@given(st.integers(0, 2**31), st.integers(1, 8))
def test_the_sweeps_are_block_gauss_seidel(seed, rows):
    random = np.random.default_rng(seed)
    half = _random_blocks(random, rows, rows)
    dense = half + half.T + 20 * np.eye(3 * rows)
    lower = dense * np.kron(np.tri(rows), np.ones((3, 3)))
    matrix, load = Matrix.of(sparse.bsr_array(dense, blocksize=(3, 3))), random.normal(size=(rows, 3))
    assert (matrix @ load).ravel() == pytest.approx(dense @ load.ravel())
    inverses = inverted(matrix.diagonal.reshape(-1, 3, 3)).reshape(-1, 9)
    moved, rest = np.zeros_like(load), load.copy()
    matrix.sweep(inverses, moved, rest)
    forward = np.linalg.solve(lower, load.ravel())
    residual = load.ravel() - dense @ forward
    assert moved.ravel() == pytest.approx(forward)
    assert rest.ravel() == pytest.approx(residual)
    matrix.sweep(inverses, moved, load.copy(), backward=True)
    assert moved.ravel() == pytest.approx(forward + np.linalg.solve(lower.T, residual))


@seeded
@given(st.integers(0, 2**31), *[st.integers(1, 6)] * 3)
def test_the_block_product_is_the_dense_one(seed, rows, inner, columns):
    random = np.random.default_rng(seed)
    left, right = _random_blocks(random, rows, inner), _random_blocks(random, inner, columns)
    result = product(*(sparse.bsr_array(factor, blocksize=(3, 3)) for factor in (left, right)))
    assert result.toarray() == pytest.approx(left @ right)


@seeded
@given(st.integers(0, 2**31), st.integers(1, 6))
def test_the_inverse_solves_whatever_a_singular_matrix_can_carry(seed, rank):
    factor = np.random.default_rng(seed).integers(-3, 4, (6, rank)).astype(float)
    matrix = factor @ factor.T
    assert matrix @ inverted(matrix[None])[0] @ matrix == pytest.approx(matrix, abs=1e-7)


@pytest.mark.parametrize(("setting", "expected"), [("1", 1), ("3,2", 3), ("64", 8), ("", 8), ("many", 8)])
def test_omp_num_threads_limits_the_threads(monkeypatch, setting, expected):
    monkeypatch.setattr("os.sched_getaffinity", lambda _: range(8), raising=False)
    monkeypatch.setenv("OMP_NUM_THREADS", setting)
    assert threads.thread_count() == expected


def test_an_error_in_one_job_ends_the_others():
    def endless():
        while True:
            yield

    def failing():
        yield
        raise FeError("failed")

    before = threading.active_count()
    with pytest.raises(FeError, match="failed"):
        threads.in_turns([endless(), failing(), endless()])
    assert threading.active_count() <= before
