"""An input deck in those keywords and field widths that both Abaqus and CalculiX read."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from fescf import __version__
from fescf.cad.mirrors import Mirror
from fescf.cad.solid import Solid
from fescf.fem.mesh import Indices, Mesh
from fescf.fem.supports import RigidFace
from fescf.fem.surface import Surface
from fescf.files import atomic
from fescf.inputs.settings import Elasticity
from fescf.scf.model import load_cases
from fescf.scf.model.fields import Solution
from fescf.scf.model.load_cases import LoadCase
from fescf.scf.model.targets import Target, cases_of, targets_of
from fescf.scf.result import Purpose

MARK = "** Written by fescf"
_PREFACE = """** Units: mm, N, N/mm^2. x runs along the shaft, y towards the pin, z across the crank plane.
** Equations tie each end face rigidly to a master on the shaft's axis. A master is two nodes:
** MASTER_n carries its displacements and forces, and MASTER_n_ROTATION, in its degrees of
** freedom 1 to 3, its rotations and moments about x, y and z."""


def whole_throw(solution: Solution) -> Solution:
    """As `Solution.whole`, but the cut through the pin stays, as the section that takes the rod's force."""
    surfaces = dict(solution.mesh.surfaces)
    if Mirror.MID_SPAN in surfaces and "three_point" in solution.fields:
        surfaces["rod_section"] = surfaces[Mirror.MID_SPAN]
    return replace(solution, mesh=replace(solution.mesh, surfaces=surfaces)).whole()


def targets_in(solid: Solid, purpose: Purpose, solution: Solution) -> list[Target]:
    """The factors that can be read from this model."""
    targets = targets_of(solid, purpose)
    return [t for t in targets if t.notch.name in solution.mesh.surfaces and t.case.name in solution.fields]


def write_deck(
    name: str, solid: Solid, elasticity: Elasticity, purpose: Purpose, solution: Solution, path: Path
) -> Path:
    """The model exactly as `solution` holds it, whole or a symmetric part, with one step a load case."""
    mesh, targets = solution.mesh, targets_in(solid, purpose, solution)
    cases = cases_of(targets)
    faces = load_cases.supports(mesh, solution.span, cases[0]).faces
    parts = [_heading(name, mesh, targets), _mesh(mesh, faces), _material(elasticity)]
    parts += [_ties(mesh, end, face) for end, face in enumerate(faces)]
    parts += [_step(solution, case) for case in cases]
    with atomic(path) as temporary, temporary.open("w", encoding="ascii", newline="\n") as stream:
        stream.writelines(f"{line}\n" for part in parts for line in part)
    return path


def _real(value: float) -> str:
    """CalculiX reads only the first 20 characters of a field."""
    return f"{value:.12e}" if abs(value) > 1e-99 else "0."


def _master(mesh: Mesh, end: int, motion: int) -> tuple[int, int]:
    """The node and the degree of freedom that stand for one of a master's six motions."""
    return len(mesh.points) + 1 + 2 * end + motion // 3, motion % 3 + 1


def _heading(name: str, mesh: Mesh, targets: Sequence[Target]) -> Iterator[str]:
    yield f"{MARK} {__version__}"
    yield "*HEADING"
    # The first word keeps a name from being read as a keyword, and a last comma would join two lines.
    yield f"Throw: {name.encode('ascii', 'replace').decode()}"[:78].rstrip(", ")
    cuts = len(Mirror.cutting(mesh.surfaces))
    yield f"** {('The whole', 'Half of the', 'A quarter of the')[cuts]} throw (IACS UR M53 Appendix III)."
    yield _PREFACE
    yield "** A factor is the largest stress in its node set over its nominal stress; see factors.csv."
    for target in targets:
        step = cases_of(targets).index(target.case) + 1
        yield (
            f"**   {target.factor}: step {step}, {target.notch.name.upper()}, "
            f"{target.measure.__name__} / {target.nominal_stress:.7g}"
        )


def _node_set(name: str, nodes: Indices) -> Iterator[str]:
    yield f"*NSET, NSET={name}"
    numbers = (nodes + 1).tolist()
    for start in range(0, len(numbers), 10):
        yield ", ".join(map(str, numbers[start : start + 10]))


def _mesh(mesh: Mesh, faces: Sequence[RigidFace]) -> Iterator[str]:
    yield "*NODE, NSET=THROW_NODES"
    for number, point in enumerate(mesh.points.tolist(), 1):
        yield f"{number}, {', '.join(map(_real, point))}"
    for end, face in enumerate(faces):
        for motion, suffix in (0, ""), (3, "_ROTATION"):
            yield f"*NODE, NSET=MASTER_{end}{suffix}"
            yield f"{_master(mesh, end, motion)[0]}, {', '.join(map(_real, face.master))}"
    yield from _node_set("MASTERS", len(mesh.points) + np.arange(2 * len(faces)))
    yield "*ELEMENT, TYPE=C3D10, ELSET=THROW"
    for number, cell in enumerate((mesh.cells + 1).tolist(), 1):
        yield f"{number}, {', '.join(map(str, cell))}"
    tied = np.concatenate([face.nodes for face in faces])
    for name in mesh.surfaces:
        # A tied node cannot be held as well; there the master keeps the symmetry.
        nodes = np.setdiff1d(mesh.nodes_of(name), tied) if name in tuple(Mirror) else mesh.nodes_of(name)
        yield from _node_set(name.upper(), nodes)


def _material(elasticity: Elasticity) -> Iterator[str]:
    yield "*MATERIAL, NAME=STEEL"
    yield "*ELASTIC"
    yield f"{_real(elasticity.youngs_modulus)}, {_real(elasticity.poisson_ratio)}"
    yield "*SOLID SECTION, ELSET=THROW, MATERIAL=STEEL"


def _ties(mesh: Mesh, end: int, face: RigidFace) -> Iterator[str]:
    """As equations, because the two solvers' keywords for a rigid body treat its rotations differently."""
    yield f"** END_{end} follows its master: u = u_master + rotation x arm"
    yield "*EQUATION"
    motions = face.motions(mesh.points)
    noise = 1e-9 * np.abs(motions).max()
    for node, shares in zip((face.nodes + 1).tolist(), motions.transpose(1, 2, 0).tolist(), strict=True):
        for axis, row in enumerate(shares, 1):
            terms = [(node, axis, 1.0)]
            terms += [(*_master(mesh, end, motion), -c) for motion, c in enumerate(row) if abs(c) > noise]
            yield str(len(terms))
            yield ", ".join(f"{number}, {freedom}, {_real(c)}" for number, freedom, c in terms)


def _step(solution: Solution, case: LoadCase) -> Iterator[str]:
    mesh = solution.mesh
    problem = load_cases.problem(mesh, solution.span, case)
    yield f"** {case.name}: {case.load:.10g} {'N mm' if case.moment else 'N'} on the whole throw"
    yield from ("*STEP", "*STATIC", "*BOUNDARY, OP=NEW")
    for mirror in solution.mirrors:
        yield from (
            f"{mirror.upper()}, {n}, {n}" for n in np.flatnonzero(load_cases.held_axes(mirror, case)) + 1
        )
    for end, face in enumerate(problem.supports.faces):
        for motion in sorted(set(range(6)) - set(face.free)):
            yield f"MASTER_{end}{'_ROTATION' * (motion > 2)}, {motion % 3 + 1}, {motion % 3 + 1}"
    yield "*CLOAD, OP=NEW"
    loads: Iterable[tuple[object, int, float]]
    if traction := problem.traction:
        section = Surface.of(mesh.points, mesh.surfaces[traction.surface])
        forces = section.forces(traction.constant + section.positions @ traction.gradient.T, len(mesh.points))
        loads = ((node + 1, axis + 1, forces[node, axis]) for node, axis in np.argwhere(forces))
    else:
        loads = (
            ("MASTER_0_ROTATION", axis, moment) for axis, moment in enumerate(problem.master_load[3:], 1)
        )
    yield from (f"{node}, {freedom}, {_real(load)}" for node, freedom, load in loads if load)
    yield from ("*NODE PRINT, NSET=MASTERS", "U", "*NODE FILE", "U", "*EL FILE", "S", "*END STEP")
