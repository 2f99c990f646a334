"""Solves load cases on one mesh."""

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

LARGEST_EQUILIBRIUM_ERROR = 1e-3


def solve(mesh: Mesh, span: float, material: Material, cases: Sequence[LoadCase]) -> tuple[Solution, float]:
    """The fields, and the largest error in the equilibrium of loads and reactions."""
    cut = {"mirror_x", "mirror_z"} & set(mesh.surfaces)
    kinds = {case: (case.free_motions(mesh), case.parity if cut else None) for case in cases}
    # One BLAS thread gives the same digits on every machine size, and is no slower on these small blocks.
    with threadpool_limits(1):
        system = System(mesh, material)
        held = {kind: load_cases.supports(mesh, span, case) for case, kind in kinds.items()}
        solvers = {kind: Solver(system, supports) for kind, supports in held.items()}

        def solve_case(case: LoadCase) -> tuple[Floats, float]:
            supports = held[kinds[case]]
            moved = solvers[kinds[case]].solve(load_cases.nodal_loads(mesh, case, supports))
            return moved, load_cases.equilibrium_error(mesh, span, case, supports, system.nodal_forces(moved))

        displacements, errors = zip(*in_parallel(solve_case, cases), strict=True)
        stresses = nodal_stresses(mesh, material, displacements)
    if not max(errors) < LARGEST_EQUILIBRIUM_ERROR:
        raise FeError(f"loads and reactions are out of balance by {max(errors):.2%}")
    fields: dict[str, Field] = {
        case.name: Field(displacement, stress, case.load, case.parity)
        for case, displacement, stress in zip(cases, displacements, stresses, strict=True)
    }
    return Solution(mesh, fields, span), max(errors)
