"""Scalar measures of stress, each a function of the principal stresses (..., 3)."""

import numpy as np

from fescf.fem.mesh import Floats


def principal_stresses(stress: Floats) -> Floats:
    """Ascending, from components (..., 6) in the order xx, yy, zz, xy, yz, xz."""
    return np.linalg.eigvalsh(stress[..., [[0, 3, 5], [3, 1, 4], [5, 4, 2]]]).astype(float)


def von_mises(principal: Floats) -> Floats:
    return np.asarray(np.sqrt(((principal - np.roll(principal, 1, axis=-1)) ** 2).sum(axis=-1) / 2))


def largest_shear(principal: Floats) -> Floats:
    """tau_equiv of M53 Appendix III 3.1."""
    return np.asarray(np.ptp(principal, axis=-1) / 2)


def largest_principal(principal: Floats) -> Floats:
    """By magnitude (LR guidance Ch 4, 3.2.4)."""
    return np.asarray(np.abs(principal).max(axis=-1))
