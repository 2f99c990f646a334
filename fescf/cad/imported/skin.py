"""A body's surface as triangles. They say roughly where things are, and the true faces say exactly."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import gmsh
import numpy as np

from fescf.fem.mesh import Floats, Indices, Mask

_TRIANGLE = 2
_FINENESS = {"StlLinearDeflectionRelative": 1, "StlLinearDeflection": 0.01, "StlAngularDeflection": 0.5}


@dataclass(frozen=True)
class Skin:
    corners: Floats  # (triangles, 3, 3), anticlockwise from outside; each lies exactly on its face
    faces: Indices  # each triangle's, as Gmsh's tag; a face's triangles follow each other
    origin: Floats = field(default_factory=lambda: np.zeros(3))  # of these coordinates, in the file's
    axes: Floats = field(default_factory=lambda: np.eye(3))  # as rows

    @cached_property
    def _spans(self) -> Floats:
        return np.cross(self.corners[:, 1] - self.corners[:, 0], self.corners[:, 2] - self.corners[:, 0]) / 2

    @cached_property
    def areas(self) -> Floats:
        return np.asarray(np.linalg.norm(self._spans, axis=1))

    @cached_property
    def normals(self) -> Floats:
        return self._spans / np.maximum(self.areas, 1e-300)[:, None]

    @cached_property
    def bounds(self) -> tuple[Floats, Floats]:
        """Of each triangle."""
        first, second, third = self.corners.transpose(1, 0, 2)
        return np.minimum(np.minimum(first, second), third), np.maximum(np.maximum(first, second), third)

    @property
    def volume(self) -> float:
        return float((self._spans * (self.corners[:, 0] - self.corners[0, 0])).sum() / 3)

    @property
    def points(self) -> Floats:
        return self.corners.reshape(-1, 3)

    def part(self, chosen: Mask | slice) -> "Skin":
        return replace(self, corners=self.corners[chosen], faces=self.faces[chosen])

    def between(self, low: float, high: float) -> "Skin":
        """The triangles that reach into this range of x."""
        return self.part((self.bounds[1][:, 0] > low) & (self.bounds[0][:, 0] < high))

    def of_faces(self, faces: Sequence[int] | Indices) -> "Skin":
        return self.part(np.isin(self.faces, faces))

    def by_face(self) -> Iterator[tuple[int, "Skin"]]:
        starts = np.flatnonzero(np.diff(self.faces, prepend=-1)).tolist()
        for start, end in zip(starts, [*starts[1:], len(self.faces)], strict=False):
            yield int(self.faces[start]), self.part(slice(start, end))

    def seen_from(self, origin: Floats, axes: Floats) -> "Skin":
        """In other coordinates, which are given in the present ones."""
        corners = ((self.points - origin) @ axes.T).reshape(-1, 3, 3)
        return Skin(corners, self.faces, self.origin + origin @ self.axes, axes @ self.axes)

    def project(self, face: int, points: Floats) -> tuple[Floats, Floats]:
        """The nearest points of a true face, and its normals there, which may point either way."""
        nearest, parameters = gmsh.model.getClosestPoint(2, face, (points @ self.axes + self.origin).ravel())
        normals = np.reshape(gmsh.model.getNormal(face, parameters), (-1, 3))
        return (np.reshape(nearest, (-1, 3)) - self.origin) @ self.axes.T, normals @ self.axes.T

    def crossings(self, start: Floats, direction: Floats) -> list[tuple[float, int]]:
        """How far along a line each face is crossed, with that face, in order."""
        flat = (self.corners - start) @ frame_along(direction).T
        y, z = flat[..., 1], flat[..., 2]
        weights = np.roll(y, 1, axis=1) * np.roll(z, 2, axis=1) - np.roll(y, 2, axis=1) * np.roll(
            z, 1, axis=1
        )
        total = weights.sum(axis=1)
        inside = (weights * total[:, None] >= -1e-9 * total[:, None] ** 2).all(axis=1)
        found = []
        for index in np.flatnonzero(inside & (np.abs(total) > 0.02 * self.areas)):
            distance, face = weights[index] @ flat[index, :, 0] / total[index], int(self.faces[index])
            for _ in range(3):
                point = start + distance * direction
                (nearest,), (normal,) = self.project(face, point[None])
                if abs(normal @ direction) > 0.05:
                    distance += (nearest - point) @ normal / (normal @ direction)
            found.append((float(distance), face))
        return sorted(found)


def frame_along(x: Floats, y: Floats | None = None) -> Floats:
    """Right-handed axes as rows, from a unit vector and, if it matters, a vector towards the second."""
    z = np.cross(x, np.eye(3)[np.abs(x).argmin()] if y is None else y)
    z /= np.linalg.norm(z)
    return np.array([x, np.cross(z, x), z])


def triangulate() -> None:
    """Every face of Gmsh's current model, by OpenCASCADE, which is quick and passes over flaws."""
    for key, value in _FINENESS.items():
        gmsh.option.setNumber(f"Mesh.{key}", value)
    gmsh.model.mesh.importStl()


def skin_of(faces: Sequence[int]) -> Skin:
    parts = []
    for face in faces:
        tags, coordinates, _ = gmsh.model.mesh.getNodes(2, face, returnParametricCoord=False)
        nodes, order = gmsh.model.mesh.getElementsByType(_TRIANGLE, face)[1], np.argsort(tags)
        points = np.reshape(coordinates, (-1, 3))[order]
        parts.append(points[np.searchsorted(np.sort(tags), nodes)].reshape(-1, 3, 3))
    skin = Skin(np.concatenate(parts), np.repeat(faces, [len(part) for part in parts]))
    # A sewn shell can be inside out.
    return replace(skin, corners=skin.corners[:, ::-1]) if len(skin.faces) and skin.volume < 0 else skin
