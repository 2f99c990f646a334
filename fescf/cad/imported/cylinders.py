"""Finds the cylinders of a body by fitting its faces' points, whatever their type and however split."""

from dataclasses import dataclass, replace

import numpy as np

from fescf.cad.imported.skin import Skin, frame_along
from fescf.fem.mesh import Floats

_ROUND = 1e-3  # how far a face may stray from its cylinder, over the radius
PARALLEL = 1 - 2e-6  # the cosine of about 0.1 degrees


@dataclass(frozen=True)
class Cylinder:
    point: Floats  # on the axis
    direction: Floats
    radius: float
    hollow: bool  # the air is inside
    faces: tuple[int, ...]
    area: float
    misfit: float  # the largest distance of a face's point

    def seen_from(self, origin: Floats, axes: Floats) -> "Cylinder":
        return replace(self, point=axes @ (self.point - origin), direction=axes @ self.direction)

    def local(self, points: Floats) -> Floats:
        """Along the axis, and two ways across it."""
        return np.asarray((points - self.point) @ frame_along(self.direction).T)

    @property
    def axial(self) -> bool:
        return bool(abs(self.direction[0]) > PARALLEL)


def cylinders_of(skin: Skin) -> list[Cylinder]:
    """Largest first. Faces on one surface make one cylinder, even far apart."""
    single = [found for face, part in skin.by_face() if (found := _fitted(face, part))]
    single.sort(key=lambda cylinder: -cylinder.area)
    points, directions = np.array([c.point for c in single]), np.array([c.direction for c in single])
    radii = np.array([-c.radius if c.hollow else c.radius for c in single])
    merged, left = [], np.ones(len(single), bool)
    for index, first in enumerate(single):
        if left[index]:
            off = np.linalg.norm(np.cross(points - first.point, first.direction), axis=1)
            same = (
                left & (np.abs(directions @ first.direction) > PARALLEL) & (off < 5 * _ROUND * first.radius)
            )
            same &= np.abs(radii - radii[index]) < _ROUND * first.radius
            left &= ~same
            parts = [single[other] for other in np.flatnonzero(same)]
            faces = tuple(face for part in parts for face in part.faces)
            merged.append(replace(first, faces=faces, area=sum(part.area for part in parts)))
    return sorted(merged, key=lambda cylinder: -cylinder.area)


def refitted(cylinder: Cylinder, skin: Skin) -> Cylinder:
    """To all the points of this skin, which fixes the axis better than one face does."""
    point, direction, radius, misfit = _least_squares(
        _some(skin.points, 600), cylinder.point, cylinder.direction, cylinder.radius
    )
    return replace(cylinder, point=point, direction=direction, radius=radius, misfit=misfit)


def _fitted(face: int, skin: Skin) -> Cylinder | None:
    area = float(skin.areas.sum())
    if len(skin.faces) < 3 or not area:
        return None
    spread, ways = np.linalg.eigh((skin.normals.T * skin.areas) @ skin.normals / area)
    if spread[1] < 1e-4 or spread[0] > min(0.02, 0.3 * spread[1]):
        return None
    axes, points = frame_along(ways[:, 0]), _some(skin.points, 200)
    middle = points.mean(axis=0)
    centre, radius = circle_through((points - middle) @ axes[1:].T)
    point, direction, radius, misfit = _least_squares(points, middle + centre @ axes[1:], axes[0], radius)
    if not misfit < _ROUND * min(radius, float(np.ptp(points, axis=0).max())):
        return None
    outwards = ((skin.corners[:, 0] - point) * skin.normals).sum(axis=1) @ skin.areas
    return Cylinder(point, direction, radius, bool(outwards < 0), (face,), area, misfit)


def _some(points: Floats, most: int) -> Floats:
    return points if len(points) <= most else points[np.linspace(0, len(points) - 1, most).astype(int)]


def circle_through(points: Floats) -> tuple[Floats, float]:
    """The centre and radius that fit points in a plane best."""
    middle = points.mean(axis=0)
    arms = points - middle
    terms = np.column_stack([2 * arms, np.ones(len(arms))])
    *centre, rest = np.linalg.lstsq(terms, (arms**2).sum(axis=1))[0]
    return middle + centre, float(np.sqrt(rest + np.dot(centre, centre)))


def _least_squares(
    points: Floats, point: Floats, direction: Floats, radius: float
) -> tuple[Floats, Floats, float, float]:
    """Gauss-Newton steps from a near guess."""
    for _ in range(8):
        axes = frame_along(direction)
        x, y, z = axes @ (points - point).T
        distance = np.maximum(np.hypot(y, z), 1e-300)
        y, z, misfit = y / distance, z / distance, distance - radius
        step = np.linalg.lstsq(np.column_stack([y, z, x * y, x * z, np.ones(len(x))]), misfit)[0]
        point, direction = point + step[:2] @ axes[1:], direction + step[2:4] @ axes[1:]
        direction, radius = direction / np.linalg.norm(direction), radius + float(step[4])
        if np.abs(step).max() < 1e-10 * abs(radius):
            break
    return point, direction, radius, float(np.abs(misfit).max())
