"""A free chain of inertias and torsional springs, in SI units."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import NDArray

from fescf.engine.linkage import Floats
from fescf.inputs.torsion import Torsion

Complexes = NDArray[np.complex128]


@dataclass(frozen=True, eq=False)
class Shaftline:
    inertias: Floats
    springs: Floats
    stiffness: Floats  # matrix
    damping: Floats  # matrix
    frequencies: Floats  # undamped, in rad/s, without the rigid turn

    @classmethod
    def of(cls, torsion: Torsion) -> Self:
        masses = torsion.masses
        inertias = np.array([mass.inertia for mass in masses])
        springs = np.array([mass.stiffness for mass in masses[:-1]], float)
        twist = np.diff(np.eye(len(masses)), axis=0)
        root = np.sqrt(inertias)
        # Singular values keep a soft coupling's frequency accurate beside a stiff crankshaft's.
        _, omega, shapes = np.linalg.svd(np.sqrt(springs)[:, None] * twist / root, full_matrices=False)
        damping = (shapes * root).T * (2 * torsion.damping_ratio * omega) @ (shapes * root)
        damping += twist.T * [mass.shaft_damping for mass in masses[:-1]] @ twist
        damping += np.diag([mass.damping for mass in masses])
        return cls(inertias, springs, twist.T * springs @ twist, damping, omega[::-1])

    def resonances(self) -> tuple[Floats, Floats]:
        """Each damped mode's frequency and damping ratio. A strong damper moves a mode."""
        count = len(self.inertias)
        forces = -np.hstack([self.stiffness, self.damping]) / self.inertias[:, None]
        roots = np.linalg.eigvals(np.vstack([np.eye(count, 2 * count, count), forces]))
        roots = roots[roots.imag > 1e-3 * self.frequencies[0]]
        return np.abs(roots), -roots.real / np.abs(roots)

    def transfer(self, omega: Floats, driven: list[int]) -> Complexes:
        """(*omega.shape, shafts, driven): each spring's torque for a unit harmonic torque on a mass."""
        w = omega[..., None, None]
        dynamic = self.stiffness - w**2 * np.diag(self.inertias) + 1j * w * self.damping
        turns = np.linalg.solve(dynamic, np.eye(len(self.inertias))[:, driven])
        return np.asarray(-self.springs[:, None] * np.diff(turns, axis=-2), complex)
