"""A free chain of inertias, torsional springs and dampers, in SI units."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import NDArray

from fescf.engine.linkage import Floats
from fescf.inputs.loads.torsion import Torsion

Complexes = NDArray[np.complex128]


@dataclass(frozen=True, eq=False)
class Shaftline:
    inertias: Floats
    springs: Floats
    stiffness: Floats  # matrix
    damping: Floats  # matrix
    frequencies: Floats  # undamped, in rad/s, without the rigid turns

    @classmethod
    def of(cls, torsion: Torsion) -> Self:
        masses = torsion.masses
        inertias = np.array([mass.inertia for mass in masses])
        springs = np.array([mass.stiffness or 0 for mass in masses[:-1]], float)
        nodes, root = np.eye(len(masses)), np.sqrt(inertias)
        twist = np.diff(nodes, axis=0)
        scaled = [
            np.sqrt(k) * (nodes[b] / root[b] - nodes[a] / root[a]) for (a, b), k in torsion.springs.items()
        ]
        # Singular values keep a soft coupling's frequency accurate beside a stiff crankshaft's.
        _, omega, shapes = np.linalg.svd(scaled, full_matrices=False)
        damping = (shapes * root).T * (2 * torsion.damping_ratio * omega) @ (shapes * root)
        damping += twist.T * [mass.shaft_damping for mass in masses[:-1]] @ twist
        damping += np.diag([mass.damping for mass in masses])
        return cls(inertias, springs, twist.T * springs @ twist, damping, omega[::-1])

    def resonances(self) -> tuple[Floats, Floats]:
        """Each damped mode's frequency and damping ratio. A strong damper moves a mode.

        A massless node has a root at infinity, so the roots s are sought as z = shift / (s - shift).
        """
        count, shift = len(self.inertias), self.frequencies[0]
        M, C = np.diag(self.inertias) * shift**2, self.damping * shift
        forces = -np.linalg.solve(self.stiffness + C + M, np.hstack([M, C + 2 * M]))
        z = np.linalg.eigvals(np.vstack([np.eye(count, 2 * count, count), forces]))
        roots = shift * (1 + 1 / z[np.abs(z) > 1e-6])
        roots = roots[roots.imag > 1e-3 * shift]
        return np.abs(roots), -roots.real / np.abs(roots)

    def transfer(self, omega: Floats, driven: list[int]) -> Complexes:
        """(*omega.shape, shafts, driven): each spring's torque for a unit harmonic torque on a mass."""
        w = omega[..., None, None]
        dynamic = self.stiffness - w**2 * np.diag(self.inertias) + 1j * w * self.damping
        turns = np.linalg.solve(dynamic, np.eye(len(self.inertias))[:, driven])
        return np.asarray(-self.springs[:, None] * np.diff(turns, axis=-2), complex)
