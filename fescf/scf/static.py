"""The whole throw under the rod forces at one crank angle. Lengths in mm, forces in N.

The throw rests on its two bearing centres, and the second journal's end holds the torque. The radial
force is symmetric about the crank plane and the tangential force antisymmetric, so each is solved on
half the throw, if its shape allows. Their sum has no symmetry, and is formed on the whole.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np
from threadpoolctl import threadpool_limits

from fescf.cad.mesher import Mesher
from fescf.cad.plan import Domain, Sizing
from fescf.errors import FeError
from fescf.fem.assembly import Material
from fescf.fem.mesh import Floats, Mesh
from fescf.fem.solver import Solver, System
from fescf.fem.stress import nodal_stresses
from fescf.fem.supports import RX, UY, UZ
from fescf.fem.surface import Surface
from fescf.fem.validity import repaired
from fescf.inputs.geometry import Geometry
from fescf.scf import load_cases, memory, schedule
from fescf.scf.fields import Field, Solution
from fescf.scf.solving import LARGEST_EQUILIBRIUM_ERROR
from fescf.scf.symmetry import smallest_domain

_ATTEMPTS = 3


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
    geometry: Geometry, material: Material, forces: Sequence[PinForce], progress: Callable[[str], None]
) -> list[StaticField]:
    """On a coarse mesh, and on one of the rule's fineness."""
    sizings = schedule.sizing(0), schedule.sizing(1)
    domain = replace(smallest_domain(geometry, oil_bore=False, rod=True), mirror_x=False)
    if short := memory.shortage(memory.expected_elements(geometry, domain, sizings[-1])):
        raise FeError(f"The throw cannot be solved: {short}.")
    progress("Meshing the throw")
    fields = []
    with Mesher() as mesher:
        for sizing in sizings:
            mesh = _mesh(mesher, geometry, domain, sizing)
            progress(f"Solving {len(mesh.cells):,} elements")
            with threadpool_limits(1):
                fields.append(_solve(mesh, geometry, material, forces))
    return fields


def _mesh(mesher: Mesher, geometry: Geometry, domain: Domain, sizing: Sizing) -> Mesh:
    mesher.request(geometry, domain, sizing)
    try:
        return repaired(mesher.result()[0])[0]
    except FeError:
        if sizing.attempt + 1 == _ATTEMPTS:
            raise
    return _mesh(mesher, geometry, domain, replace(sizing, attempt=sizing.attempt + 1))


def _solve(mesh: Mesh, geometry: Geometry, material: Material, forces: Sequence[PinForce]) -> StaticField:
    span, system = geometry.throw.bearing_span, System(mesh, material)
    places = np.array([force.x for force in forces])
    parts = {UY: -np.array([f.radial for f in forces]), UZ: np.array([f.tangential for f in forces])}
    scale = max(sum(np.abs(part).sum() for part in parts.values()), 1e-300)
    fields, errors = {}, []
    for axis, part in parts.items():
        case = load_cases.LoadCase("three_point", 1, (1, 1 if axis == UY else -1), None)
        held = load_cases.supports(mesh, span, case)
        # Solved at unit size, whatever the load.
        moved = scale * Solver(system, held).solve(_pin_load(mesh, geometry, axis, places, part / scale))
        expected = np.zeros((2, 6))
        expected[:, axis] = -part @ (1 - places / span), -part @ places / span
        expected[1, RX] = -part.sum() * geometry.throw.eccentricity * (axis == UZ)
        on_nodes = system.nodal_forces(moved) / load_cases.share(mesh)
        reactions = [face.resultant(mesh.points, on_nodes) for face in held.faces]
        misfit = (reactions - expected) / np.repeat([scale, scale * span / 2], 3)
        errors.append(float(np.abs(misfit[:, sorted(case.motions_in(mesh))]).max()))
        fields[str(axis)] = Field(moved, nodal_stresses(mesh, material, [moved])[0], scale, case.parity)
    if not max(errors) < LARGEST_EQUILIBRIUM_ERROR:
        raise FeError(f"Loads and reactions are out of balance by {max(errors):.2%}.")
    whole = Solution(mesh, fields, span).whole()
    radial, tangential = whole.fields.values()
    return StaticField(
        whole.mesh,
        radial.displacement + tangential.displacement,
        radial.stress + tangential.stress,
        max(errors),
    )


def _pin_load(mesh: Mesh, geometry: Geometry, axis: int, places: Floats, forces: Floats) -> Floats:
    """The model's share of the rods' resultant and couple, over the pin's section at the rod centre."""
    section = Surface.of(mesh.points, mesh.surfaces["rod_section"])
    y, z = section.positions[..., 1] - geometry.throw.eccentricity, section.positions[..., 2]
    shapes, halved = np.array([np.ones_like(y), y, z]), "mirror_z" in mesh.surfaces
    products = np.einsum("afq,bfq,fq->ab", shapes, shapes, section.areas)
    if halved:
        products[2, :2] = products[:2, 2] = 0  # the other half cancels them
    # Linear tractions with a unit force through the pin's axis, or a unit couple, wherever a bore lies.
    unit = np.tensordot(np.linalg.inv(products), shapes, 1)
    traction = np.zeros_like(section.positions)
    traction[..., axis] = forces.sum() * unit[0]
    traction[..., 0] = -(forces @ (places - geometry.rod_centre)) * unit[axis]
    return section.forces(traction * load_cases.share(mesh), len(mesh.points))
