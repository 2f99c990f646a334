"""Estimates each factor's error from two meshes, and decides whether it can be trusted."""

from collections.abc import Sequence

import numpy as np

from fescf.fem.mesh import Floats
from fescf.scf.model.targets import Target
from fescf.scf.refinement.reading import Reading
from fescf.scf.result import Peak

NORMAL_STRESS_LIMIT, JUMP_LIMIT = 0.03, 0.05  # M53 Appendix III 2.3.1 and 2.3.2
SINGULAR = "the peak lies at a sharp re-entrant edge, where stress has no limit. Round that edge"
# A place whose stress comes this near the peak's could be the true peak, if its elements are this coarse
# (edge length over radius). By whether the peak is narrow.
_RIVALS = {True: ((0.98, 0.26), (0.996, 0.2)), False: ((0.98, 0.26),)}


def _left(levels: int) -> float:
    """The part of the last change that is taken to remain, by Richardson's argument.

    From the first mesh to the second, elements at a peak shrink to a half or a quarter; later, by a quarter.
    """
    return 0.08 if levels == 2 else 0.6


def error_estimate(history: Sequence[Reading]) -> float:
    """Two values can agree by chance. Then the loads' work and the scatter still show the error."""
    before, last = history[-2:]
    change, softening = abs(before.value / last.value - 1), abs(before.work / last.work - 1)
    of_softening, floor = (0.2, 0.001) if len(history) == 2 else (0.8, 0.0004)
    return _left(len(history)) * change + of_softening * softening + 0.45 * last.scatter + floor


def judge(
    target: Target, history: Sequence[Reading], tolerance: float, straightened: Floats, sharp: Floats
) -> Peak:
    """`straightened` holds the nodes that a repair has moved, and `sharp` those on re-entrant edges."""
    last = history[-1]
    error = error_estimate(history)
    faults = []
    if (np.linalg.norm(sharp - last.position, axis=1) < 1.5 * last.size).any():
        faults.append(SINGULAR)
    if not last.normal_stress_ratio < NORMAL_STRESS_LIMIT:
        faults.append(f"the normal stress is {last.normal_stress_ratio:.1%} of the largest, not under 3 %")
    if not last.averaging_jump <= JUMP_LIMIT:
        faults.append(f"unaveraged stresses differ by {last.averaging_jump:.1%}, more than 5 %")
    if not error < tolerance:
        faults.append(f"the estimated error is {error:.2%}, not under {tolerance:.2%}")
    height, coarseness = last.ridge[:, 4], last.ridge[:, 3] / target.notch.nearest(last.ridge[:, :3])[2]
    if any(((height > near) & (coarseness > coarse)).any() for near, coarse in _RIVALS[target.narrow]):
        faults.append("a stress nearly as high as the peak lies in coarse elements")
    if not abs(last.nodal_value / last.value - 1) < 0.02:
        faults.append(f"the largest nodal value, {last.nodal_value:.3f}, is more than 2 % off")
    if (np.linalg.norm(straightened - last.position, axis=1) < 2 * last.size).any():
        faults.append("the peak lies by an element that had to be straightened")
    x, y, z = last.position.tolist()
    return Peak(
        factor=target.factor,
        place=target.notch.number,
        surface=target.notch.name,
        load_case=target.case.name,
        value=last.value,
        nodal_value=last.nodal_value,
        nominal_stress=target.nominal_stress,
        position=(x, y, z),
        angle_around=float(target.notch.around(last.position[None])[0]),
        angle_along=float(np.degrees(target.notch.nearest(last.position[None])[1][0])),
        normal_stress_ratio=last.normal_stress_ratio,
        averaging_jump=last.averaging_jump,
        error_estimate=error,
        history=tuple(reading.value for reading in history),
        faults=tuple(faults),
    )
