"""The whole throw under the rod forces at one crank angle. Lengths in mm, forces in N.

The throw rests on its two bearing centres, and the second journal's end holds the torque. The radial
force is symmetric about the crank plane and the tangential force antisymmetric, so each is solved on
half the throw, if its shape allows. Their sum has no symmetry, and is formed on the whole.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from fescf.cad.meshing.mesher import Mesher
from fescf.cad.meshing.plan import Domain
from fescf.cad.mirrors import Mirror
from fescf.cad.solid import Solid
from fescf.errors import FeError
from fescf.fem.mesh import Floats, Mesh
from fescf.fem.problem import Material, Problem, Traction
from fescf.fem.supports import RX, UY, UZ
from fescf.fem.surface import Surface
from fescf.inputs.settings import SolverName
from fescf.results import Progress
from fescf.scf.model import load_cases
from fescf.scf.model.attempts import on_a_sound_mesh
from fescf.scf.model.fields import Field, Solution
from fescf.scf.model.solving import Solve, checked_equilibrium, load_solver
from fescf.scf.refinement import memory, schedule


@dataclass(frozen=True)
class PinForce:
    x: float
    radial: float  # towards the shaft axis
    tangential: float  # in the sense of rotation


@dataclass(frozen=True, eq=False)
class StaticField:
    mesh: Mesh  # the whole throw
    displacement: Floats
    stress: Floats
    equilibrium_error: float


def solve_static(
    solid: Solid, material: Material, forces: Sequence[PinForce], solver: SolverName, progress: Progress
) -> list[StaticField]:
    """On a coarse mesh, and on one of the rule's fineness."""
    sizings = schedule.sizing(0), schedule.sizing(1)
    domain = Domain(solid.undrilled_mirrors - {Mirror.MID_SPAN}, solid.always_drilled)
    if short := memory.shortage(memory.expected_elements(solid, domain, sizings[-1]), solver):
        raise FeError(f"The throw cannot be solved: {short}.")

    def solve_on(mesh: Mesh) -> StaticField:
        progress(f"Solving {len(mesh.cells):,} elements")
        return _solve(solve, mesh, solid, material, forces)

    solve = load_solver(solver, progress)
    progress("Meshing the throw")
    with Mesher(solid) as mesher:
        return [on_a_sound_mesh(solve_on, mesher, domain, sizing, progress)[0] for sizing in sizings]


def _solve(
    solve: Solve, mesh: Mesh, solid: Solid, material: Material, forces: Sequence[PinForce]
) -> StaticField:
    span, places = solid.span, np.array([force.x for force in forces])
    parts = {UY: -np.array([f.radial for f in forces]), UZ: np.array([f.tangential for f in forces])}
    # Solved at unit size, whatever the load.
    scale = max(sum(np.abs(part).sum() for part in parts.values()), 1e-300)
    parts = {axis: part / scale for axis, part in parts.items()}
    cases = [load_cases.LoadCase("three_point", 1, (1, across), None) for across in (1, -1)]
    problems = [
        Problem(
            load_cases.supports(mesh, span, case), np.zeros(6), _pin_load(mesh, solid, axis, places, part)
        )
        for case, (axis, part) in zip(cases, parts.items(), strict=True)
    ]
    fields, errors = {}, []
    for axis, case, problem, found in zip(
        parts, cases, problems, solve(mesh, material, problems), strict=True
    ):
        reactions = np.zeros((2, 6))
        reactions[:, axis] = -parts[axis] @ (1 - places / span), -parts[axis] @ places / span
        reactions[1, RX] = -parts[axis].sum() * solid.crankpin.axis * (axis == UZ)
        misfit = load_cases.imbalance(mesh, case, problem.supports, found.forces, reactions)
        errors.append((misfit / np.repeat([1, span / 2], 3)).max())
        fields[str(axis)] = Field(scale * found.displacement, scale * found.stress, scale, case.parity)
    whole = Solution(mesh, fields, span).whole()
    radial, tangential = whole.fields.values()
    moved, stress = radial.displacement + tangential.displacement, radial.stress + tangential.stress
    return StaticField(whole.mesh, moved, stress, checked_equilibrium(errors))


def _pin_load(mesh: Mesh, solid: Solid, axis: int, places: Floats, forces: Floats) -> Traction:
    """The model's share of the rods' resultant and couple, over the pin's section at the rod centre."""
    section = Surface.of(mesh.points, mesh.surfaces["rod_section"])
    y, z = section.positions[..., 1] - solid.crankpin.axis, section.positions[..., 2]
    shapes = np.array([np.ones_like(y), y, z])
    products = np.einsum("afq,bfq,fq->ab", shapes, shapes, section.areas)
    if Mirror.CRANK_PLANE in mesh.surfaces:
        products[2, :2] = products[:2, 2] = 0  # the other half cancels them
    # Linear tractions with a unit force through the pin's axis, or a unit couple, wherever a bore lies.
    unit = np.linalg.inv(products) * load_cases.share(mesh)
    terms = np.zeros((3, 3))  # of each component: the constant, and the slopes in y and z
    terms[axis] = forces.sum() * unit[0]
    terms[0] = -(forces @ (places - solid.rod_centre)) * unit[axis]
    return Traction("rod_section", terms[:, 0] - terms[:, 1] * solid.crankpin.axis, terms * [0, 1, 1])
