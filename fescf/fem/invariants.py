"""Scalar measures of stress, each a function of the principal stresses (..., 3)."""

import numpy as np

from fescf.fem.mesh import Floats


def principal_stresses(stress: Floats) -> Floats:
    """Ascending, from components (..., 6) in the order xx, yy, zz, xy, yz, xz."""
    rows = stress.reshape(-1, 6)
    components = np.array(rows.T, float, order="C")
    mean = components[:3].mean(axis=0)
    components[:3] -= mean
    radius = np.sqrt(np.einsum("c,cn,cn->n", [1, 1, 1, 2, 2, 2], components, components) * 2 / 3)
    xx, yy, zz, xy, yz, xz = components / np.where(radius > 0, radius, 1)
    # The cosine of three times the Lode angle, from the deviator's determinant.
    cosine = 4 * (xx * (yy * zz - yz * yz) - xy * (xy * zz - yz * xz) + xz * (xy * yz - yy * xz))
    angle = np.arccos(np.clip(cosine, -1, 1)) / 3
    along, across = radius * np.cos(angle), radius * np.sin(angle) * np.sqrt(3)
    principal = np.column_stack([mean - (along + across) / 2, mean - (along - across) / 2, mean + along])
    # The closed form loses half its digits where two of them nearly meet.
    close = np.abs(cosine) > 1 - 1e-6
    principal[close] = np.linalg.eigvalsh(rows[close][:, [[0, 3, 5], [3, 1, 4], [5, 4, 2]]])
    return principal.reshape(*stress.shape[:-1], 3)


def von_mises(principal: Floats) -> Floats:
    return np.asarray(np.sqrt(((principal - np.roll(principal, 1, axis=-1)) ** 2).sum(axis=-1) / 2))


def largest_shear(principal: Floats) -> Floats:
    """tau_equiv of M53 Appendix III 3.1."""
    return np.asarray(np.ptp(principal, axis=-1) / 2)


def largest_principal(principal: Floats) -> Floats:
    """By magnitude (LR guidance Ch 4, 3.2.4)."""
    return np.asarray(np.abs(principal).max(axis=-1))
