"""The exported files, as CalculiX, Gmsh and a CSV reader see them."""

import csv
import re
import subprocess
import sys

import meshio
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from programs import needs
from samples import CRANK_FILE, LOADS_FILE
from throws import PLAIN_VOLUME, STUBBY, coarse_mesh, domain
from typer.testing import CliRunner

import fescf
from fescf.cad.built.dimensions import solid_of
from fescf.cli.app import make_app
from fescf.fem.mesh import EDGES
from fescf.fem.problem import Material
from fescf.output.exports.deck import whole_throw
from fescf.output.exports.spreadsheet import write_csv
from fescf.output.rendering.pictures import PictureError
from fescf.scf.model.solving import solve
from fescf.scf.model.targets import cases_of, targets_of
from validation import calculix

NAME = "=1+1, *STEP é,"


def run(*arguments):
    return CliRunner().invoke(make_app(), ["export", *map(str, arguments)])


def rows_of(path):
    with path.open(encoding="utf-8-sig", newline="") as stream:
        return list(csv.DictReader(stream))


@pytest.fixture(scope="module")
def saved(tmp_path_factory):
    def no_pictures(*_, **__):
        raise PictureError("left out")

    folder = tmp_path_factory.mktemp("saved")
    with pytest.MonkeyPatch.context() as patch, pytest.warns(match="left out"):
        patch.setattr("fescf.output.rendering.pictures.start_drawing", no_pictures)
        fescf.write_result(fescf.compute_scf(STUBBY | {"name": NAME}), folder)
    return folder


@pytest.fixture(scope="module")
def exported(saved, tmp_path_factory):
    folder = tmp_path_factory.mktemp("whole")
    ran = run(saved, "--out", folder)
    assert ran.exit_code == 0, ran.output
    assert "Meshing" not in ran.output
    return folder


@needs("ccx")
def test_calculix_repeats_the_factors_from_the_exported_files_alone(saved, tmp_path):
    assert run(saved / "result.json", "--out", tmp_path, "--symmetric").exit_code == 0
    deck = (tmp_path / "fillets.inp").read_text()
    calculix.run_ccx(tmp_path / "fillets.inp")
    nodes = int(re.search(r"NSET=MASTER_0\n(\d+)", deck)[1]) - 1
    steps = re.findall(r"\*\* (\w+):.*\n\*STEP", deck)
    stresses = dict(zip(steps, calculix.read_frd(tmp_path / "fillets.frd", nodes)[1], strict=True))
    rows = [row for row in rows_of(tmp_path / "factors.csv") if row["deck"]]
    assert {row["factor"] for row in rows} == {"alpha_B", "alpha_T", "beta_B", "beta_T", "beta_BQ"}
    for row in rows:
        listed = re.search(rf"NSET={row['node_set']}\n([^*]*)", deck)[1]
        stress = stresses[row["load_case"]][np.array(re.findall(r"\d+", listed), int) - 1]
        low, middle, high = np.linalg.eigvalsh(stress[:, [[0, 3, 5], [3, 1, 4], [5, 4, 2]]]).T
        measures = {
            "von Mises stress": np.sqrt(((high - low) ** 2 + (high - middle) ** 2 + (middle - low) ** 2) / 2),
            "largest shear stress": (high - low) / 2,
        }
        factor = measures[row["stress"]].max() / float(row["nominal_stress"])
        assert factor == pytest.approx(float(row["fe"]), rel=0.01)
        # The same mesh and the same extrapolation leave only the solvers' own errors.
        assert factor == pytest.approx(float(row["largest_nodal_value"]), rel=1e-3)


@needs("ccx")
@pytest.mark.parametrize(
    ("purpose", "changes", "part", "mirrored"),
    [
        ("fillets", {}, domain(True, True), True),
        ("fillets", {"throw": STUBBY["throw"] | {"rod_centre": 105}}, domain(False, True), False),
        ("oil_bore", {"oil_bore": calculix.THROW["oil_bore"]}, domain(True, True, True, False), True),
    ],
)
def test_calculix_finds_the_same_stress_at_every_node(purpose, changes, part, mirrored):
    crank = fescf.read_crank(
        STUBBY | changes | {"material": {"youngs_modulus": 1.7e5, "poisson_ratio": 0.25}}
    )
    mesh, _ = coarse_mesh(crank.geometry, part)
    # Only on straight edges is every quadrature rule exact, and the two solvers' matrices the same.
    mesh.points[mesh.cells[:, 4:]] = mesh.points[mesh.cells[:, EDGES]].mean(axis=2)
    targets = targets_of(solid_of(crank), purpose, part.mirrors)
    solution = solve(mesh, 230, Material(1.7e5, 0.25), cases_of(targets)).solution
    solution = whole_throw(solution) if mirrored else solution
    answer = calculix.solve(crank, solution, purpose)
    assert answer.stresses.keys() == solution.fields.keys()
    for case, field in solution.fields.items():
        assert np.abs(answer.stresses[case] - field.stress).max() < 0.001 * np.abs(field.stress).max()
        if not mirrored:  # else the supports differ by a rigid motion
            error = np.abs(answer.displacements[case] - field.displacement).max()
            assert error < 0.001 * np.abs(field.displacement).max()


def test_the_default_deck_is_the_whole_throw_within_the_limits_of_both_solvers(exported):
    deck = (exported / "fillets.inp").read_text(encoding="ascii")
    assert "MIRROR" not in deck
    sets = set(re.findall(r"NSET=(\w+)", deck))
    assert sets >= {"END_0", "END_1", "MASTER_0", "MASTER_1_ROTATION", "ROD_SECTION", "JOURNAL_FILLET_0"}
    lines = deck.splitlines()
    assert lines.count("*STEP") == lines.count("*END STEP") == 3
    assert lines[2] == "Throw: =1+1, *STEP ?"
    assert max(map(len, lines)) <= 256
    data = [line.split(",") for line in lines[3:] if not line.startswith("*")]
    assert max(map(len, data)) <= 16
    assert max(len(field) for fields in data for field in fields) <= 20
    forces = np.loadtxt(deck.split("*CLOAD, OP=NEW\n")[-1].split("*")[0].splitlines(), delimiter=",")
    assert set(forces[:, 1]) == {2}
    assert forces[:, 2].sum() == pytest.approx(-10_000)


def test_gmsh_reads_the_mesh_and_the_solid_with_the_throws_volume(exported):
    code = """import gmsh
gmsh.initialize(readConfigFiles=False)
gmsh.option.setNumber("General.Terminal", 0)
gmsh.open("fillets.msh")
print(*(gmsh.model.getPhysicalName(*group) for group in gmsh.model.getPhysicalGroups()))
at, weights = gmsh.model.mesh.getIntegrationPoints(11, "Gauss3")
print((gmsh.model.mesh.getJacobians(11, at)[1].reshape(-1, len(weights)) @ weights).sum())
gmsh.open("throw.step")
print(sum(gmsh.model.occ.getMass(*solid) for solid in gmsh.model.getEntities(3)))"""
    names, *volumes = subprocess.check_output(
        [sys.executable, "-c", code], cwd=exported, text=True
    ).splitlines()
    assert set(names.split()) >= {"end_0", "end_1", "crankpin_fillet_0", "fescf_throw"}
    assert list(map(float, volumes)) == pytest.approx([PLAIN_VOLUME] * 2, rel=1e-3)
    # A node has one number in the deck, the mesh and the fields.
    points = meshio.read(exported / "fillets.vtu").points
    assert np.allclose(meshio.read(exported / "fillets.msh", "gmsh").points, points)


def test_a_name_is_no_formula_in_the_table_of_factors(exported):
    assert {row["crank"] for row in rows_of(exported / "factors.csv")} == {f"'{NAME}"}


@settings(derandomize=True, deadline=None)
@given(st.text(' \t\r\n=+-@;,"aé1'), st.floats(-1e6, 1e6))
def test_no_text_becomes_a_formula_and_numbers_stay_numbers(tmp_path_factory, text, number):
    path = write_csv(tmp_path_factory.getbasetemp() / "cells.csv", ["text", "number"], [[text, number]])
    (row,) = rows_of(path)
    assert not re.search(r"(^|;)\s*[=+@-]", row["text"])
    assert row["text"].replace("'", "").split() == text.split()
    assert float(row["number"]) == pytest.approx(number, rel=1e-9)


@pytest.mark.parametrize("name", ["fillets.inp", "oil_bore.msh", "factors.csv", "throw.step"])
def test_a_users_own_file_is_kept_and_nothing_is_solved(fake_fe, tmp_path, name):
    (tmp_path / name).write_text("mine")
    ran = run(CRANK_FILE, "--out", tmp_path)
    assert (ran.exit_code, fake_fe.calls, (tmp_path / name).read_text()) == (2, 0, "mine")
    assert "fescf did not write it" in ran.output


def test_an_earlier_export_is_replaced_and_its_leftovers_are_named(saved, exported, tmp_path):
    for name in "factors.csv", "fillets.inp", "fillets.msh", "throw.step":
        (tmp_path / name).write_bytes((exported / name).read_bytes())
    (tmp_path / "oil_bore.inp").write_bytes((exported / "fillets.inp").read_bytes())
    ran = run(saved, "--out", tmp_path, "--symmetric")
    assert (ran.exit_code, "not part of this export: oil_bore.inp" in ran.output) == (0, True)
    assert "MIRROR_Z" in (tmp_path / "fillets.inp").read_text()


def test_a_result_without_fe_is_refused(tmp_path):
    fescf.write_result(fescf.assess(CRANK_FILE, LOADS_FILE, scf="empirical"), tmp_path)
    ran = run(tmp_path, "--out", tmp_path / "decks")
    assert (ran.exit_code, "has no mesh" in ran.output) == (2, True)
