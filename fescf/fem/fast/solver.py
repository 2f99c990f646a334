"""The fast solver's entry. For now it hands each problem to the two-level solver of `fem/solver.py`."""

from collections.abc import Sequence

from threadpoolctl import threadpool_limits

from fescf.fem.mesh import Mesh
from fescf.fem.problem import Material, Problem, Response
from fescf.fem.solver import Solver, System
from fescf.fem.stress import nodal_stresses
from fescf.fem.surface import Surface


def solve(mesh: Mesh, material: Material, problems: Sequence[Problem]) -> list[Response]:
    with threadpool_limits(1):
        system, moved = System(mesh, material), []
        for problem in problems:
            forces = problem.supports.faces[0].forces(mesh.points, problem.master_load)
            if traction := problem.traction:
                face = Surface.of(mesh.points, mesh.surfaces[traction.surface])
                forces += face.forces(traction.constant + face.positions @ traction.gradient.T, len(forces))
            moved.append(Solver(system, problem.supports).solve(forces))
        stresses = nodal_stresses(mesh, material, moved)
    return [Response(u, stress, system.nodal_forces(u)) for u, stress in zip(moved, stresses, strict=True)]
