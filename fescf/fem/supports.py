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
            motions = self.motions(points)[list(self.free)].reshape(len(self.free), -1)
            forces[self.nodes] = (
                np.linalg.solve(motions @ motions.T, load[list(self.free)]) @ motions
            ).reshape(-1, 3)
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

    def modes(self, points: Floats) -> Floats:
        """(free degrees of freedom of the masters, unknowns), each of unit length."""
        modes = []
        for face in self.faces:
            for motion in face.motions(points)[list(face.free)]:
                modes.append(np.zeros_like(points))
                modes[-1][face.nodes] = motion / np.linalg.norm(motion)
        return np.array(modes).reshape(-1, points.size)
