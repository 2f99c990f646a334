"""The load cases of M53 Appendix III 3, on the whole throw or on a symmetric part of it.

All are statically determinate. So each is stated by what acts on the two end faces, and a part of
the throw carries exactly its share.
"""

from dataclasses import dataclass

import numpy as np

from fescf.fem.mesh import Floats, Mesh
from fescf.fem.supports import RX, RY, RZ, UX, UY, UZ, RigidFace, Supports
from fescf.fem.surface import Surface
from fescf.scf.result import LoadCaseName

# The master's motions that are symmetric (+1) or antisymmetric (-1) about the crank plane.
_ACROSS = {1: {UX, UY, RZ}, -1: {UZ, RX, RY}}
# Those that stay free in half a throw: the rest hold it against rigid motion.
_ALONG = {1: {UX, RY, RZ}, -1: {RX, RY, RZ}}


@dataclass(frozen=True)
class LoadCase:
    name: LoadCaseName
    load: float  # N·mm, or N for the rod's force
    parity: tuple[int, int]  # about the pin's middle, and about the crank plane
    moment: tuple[float, float, float] | None  # its direction on the first end; None for the rod's force
    rod_share: float = 0.5  # the part of that force which the first bearing carries

    def end_loads(self) -> Floats:
        """(2, 6): the loads or reactions on the whole throw's two masters, by statics."""
        loads = np.zeros((2, 6))
        if self.moment is None:
            loads[:, UY] = self.load * self.rod_share, self.load * (1 - self.rod_share)
        else:
            loads[:, RX:] = np.outer([self.load, -self.load], self.moment)
        return loads

    def free_motions(self, mesh: Mesh) -> tuple[tuple[int, ...], ...]:
        """For each end face in the model, the master's degrees of freedom that are not held."""
        if "mirror_x" in mesh.surfaces:
            ends = [_ALONG[self.parity[0]]]
        elif self.moment is None:
            ends = [{UX, RX, RY, RZ}, {RY, RZ}]
        else:
            ends = [set(range(6)), set()]
        return tuple(tuple(sorted(free & self.motions_in(mesh))) for free in ends)

    def motions_in(self, mesh: Mesh) -> set[int]:
        return _ACROSS[self.parity[1]] if "mirror_z" in mesh.surfaces else set(range(6))


def share(mesh: Mesh) -> float:
    """The part of each end face that the model holds."""
    return 0.5 if "mirror_z" in mesh.surfaces else 1.0


def supports(mesh: Mesh, span: float, case: LoadCase) -> Supports:
    fixed = np.zeros(mesh.points.shape, bool)
    for cut, axis, parity in ("mirror_x", 0, case.parity[0]), ("mirror_z", 2, case.parity[1]):
        if cut in mesh.surfaces:
            fixed[mesh.nodes_of(cut)] |= (np.arange(3) == axis) == (parity > 0)
    faces = [
        RigidFace(mesh.nodes_of(f"end_{end}"), np.array([end * span, 0, 0]), free)
        for end, free in enumerate(case.free_motions(mesh))
    ]
    return Supports(fixed, tuple(faces))


def nodal_loads(mesh: Mesh, case: LoadCase, held: Supports) -> Floats:
    if case.moment is not None:
        return held.faces[0].forces(mesh.points, share(mesh) * case.end_loads()[0])
    halved = "mirror_x" in mesh.surfaces
    section = Surface.of(mesh.points, mesh.surfaces["mirror_x" if halved else "rod_section"])
    density = np.full_like(section.areas, 1 / section.areas.sum())
    if "mirror_z" not in mesh.surfaces:
        # A bore off the crank plane moves the centroid, but the rod still acts through the pin's axis.
        z = section.positions[..., 2]
        centroid = (z * density * section.areas).sum()
        density -= centroid * (z - centroid) / ((z - centroid) ** 2 * section.areas).sum()
    force = case.load * share(mesh) * (0.5 if halved else 1)
    return section.forces(density[..., None] * [0, -force, 0], len(mesh.points))


def equilibrium_error(mesh: Mesh, span: float, case: LoadCase, held: Supports, forces: Floats) -> float:
    """How far the forces on the end faces are from what statics demands, over the load."""
    arm = span / 2
    as_moment = np.array([arm, arm, arm, 1, 1, 1])
    errors = [
        (face.resultant(mesh.points, forces) / share(mesh) - expected) * as_moment
        for face, expected in zip(held.faces, case.end_loads(), strict=False)
    ]
    moment = case.load * (arm if case.moment is None else 1)
    return float(np.abs(np.array(errors)[:, sorted(case.motions_in(mesh))]).max() / moment)
