from dataclasses import replace

import numpy as np
import pytest
from throws import STUBBY, coarse_mesh, domain, solved, throw, values

from fescf.cad.built.dimensions import solid_of
from fescf.errors import FeError, InputError
from fescf.fem.problem import Material
from fescf.fem.validity import repaired
from fescf.inputs.settings import Elasticity
from fescf.output.exports.deck import whole_throw
from fescf.scf.model import load_cases
from fescf.scf.model import targets as target_module
from fescf.scf.model.fields import Solution
from fescf.scf.model.solving import solve
from fescf.scf.model.targets import cases_of, targets_of
from fescf.scf.refinement import memory, schedule
from fescf.scf.refinement.mesh_checks import notch_checks, web_check
from fescf.scf.refinement.reading import read

STEEL = Material(2.05e5, 0.3)
SOLID = solid_of(throw())


@pytest.fixture(scope="module")
def stubby():
    return solved(throw())


def _coarse_solution():
    targets = targets_of(SOLID, "fillets")
    return solve(repaired(coarse_mesh(throw())[0])[0], 230, STEEL, cases_of(targets)), targets


def test_the_mesh_meets_the_rule(stubby):
    factors, _ = stubby
    (run,) = factors.runs
    assert len(run.mesh_checks) == 5
    assert all(check.met for check in run.mesh_checks)
    for peak in factors.peaks:
        assert peak.normal_stress_ratio < 0.03
        assert peak.averaging_jump < 0.05
        assert len(peak.history) == len(run.levels) > 1


def test_a_coarse_mesh_fails_every_recommendation():
    mesh, _ = coarse_mesh(throw())
    checks = [*notch_checks(mesh, SOLID.fillets[:1]), web_check(mesh, SOLID)]
    assert not any(check.met for check in checks)


def test_the_quarter_gives_the_whole_throws_fields():
    found, targets = _coarse_solution()
    quarter, cases = found.solution, cases_of(targets)
    mirrored = whole_throw(quarter)
    whole = solve(mirrored.mesh, 230, STEEL, cases).solution
    for case in cases:
        ours, theirs = (solution.fields[case.name].stress for solution in (mirrored, whole))
        assert np.abs(ours - theirs).max() < 1e-3 * np.abs(theirs).max(), case.name


def test_the_whole_model_gives_the_same_factors(stubby):
    quarter, (whole, _) = stubby[0], solved(throw(), model="whole")
    assert whole.runs[0].model == "whole"
    assert whole.volume == pytest.approx(quarter.volume, rel=1e-6)
    for peak in quarter.peaks:
        other = whole.peak(peak.factor)
        # The two may lie on either side of the true beta_Q.
        allowed = peak.error_estimate + other.error_estimate if peak.factor == "beta_Q" else 0.005
        assert other.value == pytest.approx(peak.value, rel=allowed)


@pytest.mark.parametrize("scale", [0.3, 10])
def test_factors_do_not_depend_on_size_or_stiffness(stubby, scale):
    resized = {table: {key: scale * size for key, size in sizes.items()} for table, sizes in STUBBY.items()}
    factors, _ = solved(throw(resized), Elasticity(youngs_modulus=7e4 * scale))
    assert values(factors) == pytest.approx(values(stubby[0]), rel=1e-4)
    assert factors.volume == pytest.approx(scale**3 * stubby[0].volume)


def test_factors_do_not_depend_on_the_load(monkeypatch):
    found = []
    for moment, force in (1e-3, 1e9), (5e9, 2.0):
        monkeypatch.setattr(target_module, "MOMENT", moment)
        monkeypatch.setattr(target_module, "FORCE", force)
        solution, targets = _coarse_solution()
        found.append([read(solution, STEEL, target).value for target in targets])
    assert found[0] == pytest.approx(found[1], rel=1e-8)


def test_a_wrong_load_fails_the_equilibrium_check(monkeypatch):
    correct = load_cases.problem

    def wrong(*arguments):
        problem = correct(*arguments)
        return replace(problem, master_load=1.01 * problem.master_load)

    monkeypatch.setattr(load_cases, "problem", wrong)
    with pytest.raises(FeError, match=r"out of balance by 1\.00%"):
        _coarse_solution()


def test_a_tolerance_out_of_reach_is_reported():
    factors, _ = solved(throw(), levels=(0, 1), tolerance=0.001)
    assert any("estimated error" in fault for fault in factors.faults)
    assert not factors.peak("beta_Q").passed
    assert "Refinement stopped" in factors.warnings[0]


def test_a_mesh_too_large_for_memory_is_refused_beforehand(monkeypatch):
    monkeypatch.setattr("fescf.scf.run.Mesher", None)
    with pytest.raises(InputError, match=r"fillet_radius = 0\.2.*GB of memory"):
        solved(throw(crankpin={"fillet_radius": 0.2}, journal={"fillet_radius": 0.2}), model="whole")


def test_the_expected_mesh_size_is_near_the_real_one(stubby):
    expected = memory.expected_elements(SOLID, domain(True, True), schedule.sizing(1))
    assert 0.6 < expected / stubby[0].runs[0].levels[1].elements < 1.6


def test_fields_survive_saving(stubby, tmp_path):
    solution = stubby[1]["fillets"]
    solution.save(tmp_path / "fields.npz")
    again = Solution.load(tmp_path / "fields.npz")
    assert np.array_equal(again.mesh.cells, solution.mesh.cells)
    assert np.array_equal(again.fields["torsion"].stress, solution.fields["torsion"].stress)
    assert again.fields["torsion"].parity == (-1, -1)


def test_scikit_fem_gives_the_same_factors():
    found, targets = _coarse_solution()
    theirs = solve(found.solution.mesh, 230, STEEL, cases_of(targets), "scikit-fem")
    for target in targets:
        assert read(found, STEEL, target).value == pytest.approx(read(theirs, STEEL, target).value, rel=5e-4)
