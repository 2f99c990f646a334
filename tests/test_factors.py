import numpy as np
import pytest
from throws import STUBBY, coarse_mesh, solved, throw, values

from fescf.cad.plan import Domain
from fescf.errors import FeError, InputError
from fescf.fem.assembly import Material
from fescf.fem.validity import repaired
from fescf.inputs.settings import Elasticity
from fescf.scf import load_cases, memory, schedule
from fescf.scf.fields import Solution
from fescf.scf.mesh_checks import notch_checks, web_check
from fescf.scf.reading import read
from fescf.scf.solving import solve
from fescf.scf.targets import fillet_targets

STEEL = Material(2.05e5, 0.3)


@pytest.fixture(scope="module")
def stubby():
    return solved(throw())


def _coarse_solution(**loads):
    targets = fillet_targets(throw(), **loads)
    cases = list(dict.fromkeys(target.case for target in targets))
    return solve(repaired(coarse_mesh(throw())[0])[0], 230, STEEL, cases)[0], targets, cases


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
    checks = [*notch_checks(mesh, [fillet_targets(throw())[0].notch]), web_check(mesh, throw())]
    assert not any(check.met for check in checks)


def test_the_quarter_gives_the_whole_throws_fields():
    quarter, _, cases = _coarse_solution()
    mirrored = quarter.whole()
    mesh = mirrored.mesh
    section = quarter.mesh.mirrored(2, 0)[0].surfaces["mirror_x"]
    whole, _ = solve(
        type(mesh)(mesh.points, mesh.cells, {**mesh.surfaces, "rod_section": section}), 230, STEEL, cases
    )
    for case in cases:
        ours, theirs = (solution.fields[case.name].stress for solution in (mirrored, whole))
        assert np.abs(ours - theirs).max() < 1e-3 * np.abs(theirs).max(), case.name


def test_the_whole_model_gives_the_same_factors(stubby):
    quarter, (whole, _) = stubby[0], solved(throw(), model="whole")
    assert whole.runs[0].model == "whole"
    assert whole.volume == pytest.approx(quarter.volume, rel=1e-6)
    for peak in quarter.peaks:
        allowed = peak.error_estimate if peak.factor == "beta_Q" else 0.005
        assert whole.peak(peak.factor).value == pytest.approx(peak.value, rel=allowed)


@pytest.mark.parametrize("scale", [0.3, 10])
def test_factors_do_not_depend_on_size_or_stiffness(stubby, scale):
    resized = {table: {key: scale * size for key, size in sizes.items()} for table, sizes in STUBBY.items()}
    factors, _ = solved(throw(resized), Elasticity(youngs_modulus=7e4 * scale))
    assert values(factors) == pytest.approx(values(stubby[0]), rel=1e-4)
    assert factors.volume == pytest.approx(scale**3 * stubby[0].volume)


def test_factors_do_not_depend_on_the_load():
    found = []
    for loads in {"moment": 1e-3, "force": 1e9}, {"moment": 5e9, "force": 2.0}:
        solution, targets, _ = _coarse_solution(**loads)
        found.append([read(solution, STEEL, target).value for target in targets])
    assert found[0] == pytest.approx(found[1], rel=1e-8)


def test_a_wrong_load_fails_the_equilibrium_check(monkeypatch):
    correct = load_cases.nodal_loads
    monkeypatch.setattr(load_cases, "nodal_loads", lambda *arguments: 1.01 * correct(*arguments))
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
    expected = memory.expected_elements(throw(), Domain(True, True), schedule.sizing(1))
    assert 0.6 < expected / stubby[0].runs[0].levels[1].elements < 1.6


def test_fields_survive_saving(stubby, tmp_path):
    solution = stubby[1]["fillets"]
    solution.save(tmp_path / "fields.npz")
    again = Solution.load(tmp_path / "fields.npz")
    assert np.array_equal(again.mesh.cells, solution.mesh.cells)
    assert np.array_equal(again.fields["torsion"].stress, solution.fields["torsion"].stress)
    assert again.fields["torsion"].parity == (-1, -1)
