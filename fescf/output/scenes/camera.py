"""A parallel projection."""

from typing import NamedTuple

import numpy as np

from fescf.fem.mesh import Floats, Indices


class Camera(NamedTuple):
    focus: Floats
    eye: Floats  # the direction from the focus
    up: Floats
    half_height: float

    @property
    def axes(self) -> Floats:
        """Rows: right, down, and towards the eye."""
        right = unit(np.cross(self.up, self.eye))
        return np.array([right, np.cross(right, unit(self.eye)), unit(self.eye)])

    def in_view(self, points: Floats, *groups: Indices) -> list[Indices]:
        """Of each group of elements, facets or edges, those not wholly beyond one side of a square view."""
        right, down = self.axes[:2] @ (points - self.focus).T / self.half_height
        # One bit a side. The margin is for a curved edge, which bulges beyond its nodes.
        sides = np.packbits(np.array([right, -right, down, -down]) > 1.2, axis=0)[0]
        return [nodes[np.bitwise_and.reduce(sides[nodes.T]) == 0] for nodes in groups]


def unit(vector: Floats) -> Floats:
    return np.asarray(vector / np.linalg.norm(vector, axis=-1, keepdims=True))
