"""Results can be pickled, and say what they were solved with."""

import json
import pickle
from importlib import metadata

import pytest
from samples import CRANK_FILE, FE_VALUES, ROOT, crank_data, loads_data, made_up_factors

import fescf
from fescf.output.documents.result import to_json
from fescf.scf.result import Versions

FORMAT_1 = ROOT / "tests" / "format_1"


def copied(value):
    return pickle.loads(pickle.dumps(value))


@pytest.mark.parametrize("cached", [False, True])
def test_an_assessment_is_pickled_with_its_fields(fake_fe, cached):
    for _ in range(1 + cached):
        result = fescf.assess(crank_data(), loads_data())
    again = copied(result)
    assert again == result
    assert again.scf.solutions()["fillets"].span == 300
    assert fake_fe.calls == 1


def test_the_other_results_are_pickled():
    loads = fescf.compute_loads(CRANK_FILE, ROOT / "loadcases" / "in-line.toml")
    assert copied(loads).vibration.extremes == loads.vibration.extremes
    staircase = fescf.evaluate_staircase(ROOT / "loadcases" / "staircase.csv")
    sweep = fescf.run_sweep(crank_data(), loads_data(), vary={"web.width": [150, 160]}, scf="empirical")
    assert copied((staircase, sweep)) == (staircase, sweep)


def test_an_untrusted_result_travels_with_its_error(fake_fe):
    fake_fe.factors = made_up_factors(faults=("too coarse",))
    with pytest.raises(fescf.NotConvergedError) as caught:
        fescf.compute_scf(crank_data())
    assert copied(caught.value).result.factors == FE_VALUES


def test_a_saved_result_is_pickled_before_its_fields_are_read():
    saved = fescf.read_result(FORMAT_1 / "scf.json")
    assert copied(saved).solutions()["fillets"].span == saved.solutions()["fillets"].span


def test_the_solver_and_gmsh_are_in_the_cache_key(fake_fe, monkeypatch):
    fescf.compute_scf(crank_data())
    fescf.compute_scf(crank_data(), solver="scikit-fem")
    monkeypatch.setattr(
        metadata, "version", lambda name, real=metadata.version: real(name) + "1" * (name == "gmsh")
    )
    fescf.compute_scf(crank_data())
    assert fake_fe.calls == 3


def test_the_solver_and_the_libraries_are_named(fake_fe):
    versions = Versions(gmsh="1", scikit_fem="2", numpy="3", scipy="4")
    fake_fe.factors = made_up_factors().model_copy(update={"versions": versions})
    document = json.loads(to_json(fescf.compute_scf(crank_data(), solver="scikit-fem")))
    assert document["solver"] == "scikit-fem"
    assert document["versions"] == {"gmsh": "1", "scikit_fem": "2", "numpy": "3", "scipy": "4"}
    with pytest.raises(fescf.InputError, match='solver = "ccx": must be "fast" or "scikit-fem"'):
        fescf.compute_scf(crank_data(), solver="ccx")
