"""Grids of points on a notch's surface, with the normals that lead into the metal."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from fescf.cad.fillets import FilletNotch
from fescf.cad.outlets import OutletNotch
from fescf.fem.mesh import Floats, Mask

_AROUND_SHAFT, _AROUND_BORE = 2.5, 4  # degrees between points


@dataclass(frozen=True)
class SurfaceGrid:
    """Arrays are (positions, round the notch, ...)."""

    points: Floats
    normals: Floats
    fine: Mask  # where the rule prescribes the element size


def on_fillet(
    fillet: FilletNotch, shaft_radius: float, positions: Sequence[float], half: bool
) -> SurfaceGrid:
    """`half` leaves out the side of negative z."""
    contour = np.array([_on_contour(fillet, shaft_radius, position) for position in positions])
    depth, radius, turn, rounded = contour.T[..., None]
    around = np.arange(0 if half else -180, 180.1, _AROUND_SHAFT)
    normals = fillet.vectors(-np.sin(turn), -np.cos(turn), around)
    return SurfaceGrid(fillet.points(depth, radius, around), normals, (rounded > 0) & (np.abs(around) <= 90))


def _on_contour(
    fillet: FilletNotch, shaft_radius: float, position: float
) -> tuple[float, float, float, bool]:
    """Depth in front of the web face, radius, turn, and whether the point is in the fillet itself."""
    if position < 0:
        return fillet.profile.length - position, shaft_radius, 0, False
    for arc in fillet.profile.arcs:
        length = arc.radius * (arc.end - arc.start)
        if position <= length + 1e-9:
            turn = arc.start + position / arc.radius
            return *arc.at(turn), turn, True
        position -= length
    return 0, fillet.profile.outer_radius + position, math.pi / 2, False


def in_outlet(notch: OutletNotch, positions: Sequence[float]) -> SurfaceGrid:
    """On the rounding and down the wall, at these depths below the pin's surface."""
    outlet, rounding = notch.outlet, notch.rounding(32)
    centres = np.array([ball.centre for ball in outlet.balls(rounding.shape[1])])
    normals = (centres - rounding) / outlet.bore.outlet_radius
    to_axis = outlet.pin_diameter / 2 / math.cos(math.radians(outlet.inclination))
    wall = rounding[-1] + np.linspace(0, to_axis, 200)[1:, None, None] * np.array(outlet.direction)
    lines = np.concatenate(
        [np.vstack([rounding, wall]), np.vstack([normals, normals[[-1] * len(wall)]])], axis=2
    )
    found = []
    for line in lines.transpose(1, 0, 2)[:: round(rounding.shape[1] * _AROUND_BORE / 360)]:
        below = outlet.pin_diameter / 2 - np.hypot(line[:, 1] - outlet.eccentricity, line[:, 2])
        down = slice(int(below.argmax()) + 1)
        found.append([np.interp(positions, below[down], values[down]) for values in line.T])
    points, normals = np.split(np.array(found).transpose(2, 0, 1), 2, axis=2)
    fine = notch.in_fine_zone(points.reshape(-1, 3)).reshape(points.shape[:2])
    return SurfaceGrid(points, normals / np.linalg.norm(normals, axis=2, keepdims=True), fine)
