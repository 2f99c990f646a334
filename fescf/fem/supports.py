"""Fixed unknowns, and faces tied rigidly to a master node."""

from dataclasses import dataclass

import numpy as np

from fescf.fem.mesh import Floats, Indices, Mask

# A master node's six degrees of freedom, and the forces and moments that go with them.
UX, UY, UZ, RX, RY, RZ = range(6)


@dataclass(frozen=True)
class RigidFace:
    nodes: Indices
    master: Floats  # position
    free: tuple[int, ...]  # the master's degrees of freedom that are not held

    def motions(self, points: Floats) -> Floats:
        """(6, face nodes, 3): the face's displacement for a unit motion of the master."""
        axes, arms = np.eye(3)[:, None], points[self.nodes] - self.master
        return np.concatenate([np.broadcast_to(axes, (3, *arms.shape)), np.cross(axes, arms)])

    def resultant(self, points: Floats, forces: Floats) -> Floats:
        """The force and the moment about the master, of nodal forces on the face."""
        return np.asarray(np.einsum("mnc,nc->m", self.motions(points), forces[self.nodes]))

    def forces(self, points: Floats, load: Floats) -> Floats:
        """Nodal forces that do the same work as `load` on the master's free degrees of freedom."""
        forces = np.zeros_like(points)
        if self.free:
            motions = self.motions(points)[list(self.free)]
            amounts = np.linalg.solve(np.einsum("anc,bnc->ab", motions, motions), load[list(self.free)])
            forces[self.nodes] = np.einsum("m,mnc->nc", amounts, motions)
        return forces


@dataclass(frozen=True)
class Supports:
    fixed: Mask  # (nodes, 3)
    faces: tuple[RigidFace, ...] = ()

    def free_unknowns(self) -> Mask:
        """Those that are neither fixed nor tied."""
        free = ~self.fixed
        for face in self.faces:
            free[face.nodes] = False
        return free.ravel()

    def hold(self, points: Floats) -> bool:
        """Whether they leave the model no rigid motion."""
        fixed, size = self.fixed.copy(), np.ptp(points)
        # What each held unknown sees of a translation and a rotation about the first point.
        seen = []
        for face in self.faces:
            fixed[face.nodes] = False
            rotation = np.cross((face.master - points[0]) / size, np.eye(3))
            both = np.block([[np.eye(3), rotation], [np.zeros((3, 3)), np.eye(3)]])
            seen.append(np.delete(both, list(face.free), axis=0))
        nodes, axes = np.nonzero(fixed)
        along = np.eye(3)[axes]
        rows = np.vstack([*seen, np.hstack([along, np.cross((points[nodes] - points[0]) / size, along)])])
        return bool(np.linalg.matrix_rank(np.einsum("ra,rb->ab", rows, rows), rtol=1e-12) == 6)
