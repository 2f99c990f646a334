"""Whether two throws, or a throw and its mirror image, have one surface, however it is split."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from fescf.cad.imported.skin import Skin
from fescf.fem.mesh import Floats, Indices

_SAMPLES = 6  # of a face's corners, and as many inside it


@dataclass(frozen=True)
class Hull:
    """A throw's surface between two values of x, beyond which it is taken to run on unchanged."""

    skin: Skin
    low: float
    high: float
    chord: float  # how far a triangle may lie from its face
    precision: float

    @cached_property
    def samples(self) -> Floats:
        """Exact points on every face, however small."""
        found = []
        for face, part in self.skin.between(self.low, self.high).by_face():
            # Where a triangle reaches out of the range, its part inside counts.
            x = part.corners[..., 0]
            weights = np.where((x > self.low) & (x < self.high), 1.0, 0.02)
            middles = (part.corners * weights[..., None]).sum(axis=1) / weights.sum(axis=1)[:, None]
            middles, corners = _spread(self._within(middles)), _spread(self._within(part.points))
            exact = self.skin.project(face, middles)[0] if len(middles) else middles
            found += [corners, exact[np.linalg.norm(exact - middles, axis=1) < self.chord]]
        return self._within(np.vstack(found))

    def _within(self, points: Floats) -> Floats:
        return points[(points[:, 0] > self.low) & (points[:, 0] < self.high)]

    def holds(self, points: Floats) -> bool:
        """Whether they all lie on it."""
        points = np.column_stack([points[:, 0].clip(self.low, self.high), points[:, 1:]])
        which, triangles = _near(points, self.skin, self.chord)
        gaps = _distances(points[which], self.skin.corners[triangles])
        # The triangles keep a point within a face's edges, and the true face then judges it.
        left = np.ones(len(points), bool)
        left[which[gaps < self.precision / 10]] = False
        order = np.argsort(gaps)[: np.count_nonzero(gaps < self.chord)]
        which, faces = which[order], self.skin.faces[triangles[order]]
        while left.any():
            which, faces = which[left[which]], faces[left[which]]
            tried, first = np.unique(which, return_index=True)
            if len(tried) < left.sum():
                return False
            nearest = np.zeros(len(points), int)
            nearest[tried] = faces[first]
            for face in np.unique(faces[first]).tolist():
                own = np.flatnonzero(nearest == face)
                exact = self.skin.project(face, points[own])[0]
                left[own] = np.linalg.norm(exact - points[own], axis=1) > self.precision
            which, faces = which[faces != nearest[which]], faces[faces != nearest[which]]
        return True

    def same_as(self, other: "Hull") -> bool:
        return other.holds(self.samples) and self.holds(other.samples)

    def symmetric(self, axis: int, position: float) -> bool:
        images = self.samples.copy()
        images[:, axis] = 2 * position - images[:, axis]
        return self.holds(images)


def _spread(points: Floats) -> Floats:
    """A few that are far from each other."""
    if len(points) <= _SAMPLES:
        return points
    gaps, chosen = np.linalg.norm(points - points.mean(axis=0), axis=1), list[np.intp]()
    for _ in range(_SAMPLES):
        chosen.append(gaps.argmax() if chosen else gaps.argmin())
        gaps = np.minimum(gaps, np.linalg.norm(points - points[chosen[-1]], axis=1))
    return points[chosen]


def _near(points: Floats, skin: Skin, margin: float) -> tuple[Indices, Indices]:
    """The pairs of a point and a triangle whose box it is near."""
    low, high = skin.bounds[0] - margin, skin.bounds[1] + margin
    order, pairs = np.argsort(points[:, 0]), []
    for batch in np.array_split(order, len(order) // 32 + 1):
        own = points[batch]
        some = np.flatnonzero((low[:, 0] < own[-1, 0]) & (high[:, 0] > own[0, 0]))
        inside = np.ones((len(own), len(some)), bool)
        for axis in range(3):
            inside &= (low[some, axis] < own[:, axis, None]) & (high[some, axis] > own[:, axis, None])
        rows, columns = np.nonzero(inside)
        pairs.append([batch[rows], some[columns]])
    which, triangles = np.hstack(pairs)
    return which, triangles


def _distances(points: Floats, corners: Floats) -> Floats:
    """Of each point from its own triangle."""
    edges, arms = np.roll(corners, -1, axis=1) - corners, points[:, None] - corners
    normals = np.cross(edges[:, 0], edges[:, 1])
    normals /= np.maximum(np.linalg.norm(normals, axis=1, keepdims=True), 1e-300)
    above = (np.einsum("pkc,pc->pk", np.cross(edges, arms), normals) > 0).all(axis=1)
    shares = np.einsum("pkc,pkc->pk", arms, edges) / np.maximum(
        np.einsum("pkc,pkc->pk", edges, edges), 1e-300
    )
    to_edges = np.linalg.norm(arms - shares.clip(0, 1)[..., None] * edges, axis=2).min(axis=1)
    return np.asarray(np.where(above, np.abs(np.einsum("pc,pc->p", arms[:, 0], normals)), to_edges))
