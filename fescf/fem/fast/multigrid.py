"""Conjugate gradients, preconditioned by a multigrid cycle.

No step goes through BLAS, whose digits depend on its number of threads.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice

import numpy as np

from fescf.fem.fast.coarsening import Level
from fescf.fem.mesh import Floats

# From this level down, two steps of conjugate gradients take the place of one cycle (Notay's K-cycle).
# They keep the number of iterations from growing with the number of levels.
_TWO_STEPS_FROM = 2


@dataclass(frozen=True)
class Multigrid:
    levels: Sequence[Level]  # the mesh first
    inverse: Floats  # of the matrix below the last

    def iterate(self, load: Floats, solution: Floats, depth: int = 0) -> Iterator[float]:
        """Improves `solution`, from zero, and yields the energy that each step takes from the error.

        Every direction meets the constraints exactly, so the matrix needs none.
        """
        matrix, residual = self.levels[depth].matrix, load.copy()
        direction = self._cycle(residual, depth)
        while (curvature := _dot(direction, response := matrix @ direction)) > 0:
            step = _dot(direction, residual) / curvature
            solution += step * direction
            residual -= step * response
            yield step**2 * curvature
            correction = self._cycle(residual, depth)
            direction *= -_dot(correction, response) / curvature
            direction += correction

    def _cycle(self, load: Floats, depth: int) -> Floats:
        level, moved, rest = self.levels[depth], np.zeros_like(load), load.copy()
        level.matrix.sweep(level.inverses, moved, rest)
        coarse = self._roughly((level.restriction @ rest.ravel()).reshape(-1, 3), depth + 1)
        moved += (level.prolongation @ coarse.ravel()).reshape(-1, 3)
        rest[:] = load
        level.matrix.sweep(level.inverses, moved, rest, backward=True)
        return moved

    def _roughly(self, load: Floats, depth: int) -> Floats:
        if depth == len(self.levels):
            return np.asarray(np.einsum("ij,j->i", self.inverse, load.ravel()))
        if depth < _TWO_STEPS_FROM:
            return self._cycle(load, depth)
        moved = np.zeros_like(load)
        list(islice(self.iterate(load, moved, depth), 2))
        return moved


def _dot(a: Floats, b: Floats) -> float:
    return float(np.einsum("i,i->", a.ravel(), b.ravel()))
