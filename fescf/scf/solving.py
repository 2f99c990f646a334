"""Solves load cases on one mesh."""

from collections import defaultdict
from collections.abc import Sequence

from threadpoolctl import threadpool_limits

from fescf.errors import FeError
from fescf.fem.assembly import Material
from fescf.fem.mesh import Floats, Mesh
from fescf.fem.solver import Solver, System
from fescf.fem.stress import nodal_stresses
from fescf.fem.threads import in_parallel
from fescf.scf import load_cases
from fescf.scf.fields import Field, Solution
from fescf.scf.load_cases import LoadCase
from fescf.scf.result import LoadCaseName

LARGEST_EQUILIBRIUM_ERROR = 1e-3


def solve(mesh: Mesh, span: float, material: Material, cases: Sequence[LoadCase]) -> tuple[Solution, float]:
    """The fields, and the largest error in the equilibrium of loads and reactions."""
    alike, cut = defaultdict(list), {"mirror_x", "mirror_z"} & set(mesh.surfaces)
    for case in cases:
        alike[case.free_motions(mesh), case.parity if cut else None].append(case)
    # One BLAS thread gives the same digits on every machine size, and is no slower on these small blocks.
    with threadpool_limits(1):
        system = System(mesh, material)

        def solve_alike(group: list[LoadCase]) -> dict[LoadCaseName, tuple[Floats, float]]:
            held = load_cases.supports(mesh, span, group[0])
            solver, found = Solver(system, held), {}
            for case in group:
                moved = solver.solve(load_cases.nodal_loads(mesh, case, held))
                forces = system.nodal_forces(moved)
                found[case.name] = moved, load_cases.equilibrium_error(mesh, span, case, held, forces)
            return found

        solved = {
            name: pair
            for found in in_parallel(solve_alike, list(alike.values()))
            for name, pair in found.items()
        }
        displacements, errors = zip(*(solved[case.name] for case in cases), strict=True)
        stresses = nodal_stresses(mesh, material, displacements)
    if not max(errors) < LARGEST_EQUILIBRIUM_ERROR:
        raise FeError(f"loads and reactions are out of balance by {max(errors):.2%}")
    fields: dict[str, Field] = {
        case.name: Field(displacement, stress, case.load, case.parity)
        for case, displacement, stress in zip(cases, displacements, stresses, strict=True)
    }
    return Solution(mesh, fields, span), max(errors)
