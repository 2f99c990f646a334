"""Conjugate gradients with a two-level preconditioner.

Gauss-Seidel smooths on all nodes; a direct solve on the corner nodes and the masters' motions does
the rest. Ties are eliminated, not penalised: every search direction satisfies them exactly. So one
matrix serves every set of supports.
"""

import numpy as np
from pyamg.relaxation.relaxation import gauss_seidel_indexed
from scipy import sparse

from fescf.errors import FeError
from fescf.fem.assembly import Material, stiffness
from fescf.fem.coarse import coarse_solver
from fescf.fem.mesh import EDGES, Floats, Mesh
from fescf.fem.supports import Supports
from fescf.fem.threads import in_parallel

TOLERANCE = 5e-5  # on the error's energy norm, over the solution's
_LARGEST_RESIDUAL = 1e-3  # out-of-balance force on any node, over the total applied force
_MOST_ITERATIONS = 300


class System:
    """The stiffness of a mesh, with its restriction to the corner nodes."""

    def __init__(self, mesh: Mesh, material: Material) -> None:
        self.points = mesh.points
        corners = np.unique(mesh.cells[:, :4])
        self.corner_unknowns = (3 * corners[:, None] + np.arange(3)).ravel()
        parents = np.repeat(np.arange(len(mesh.points))[:, None], 2, axis=1)
        parents[mesh.cells[:, 4:]] = mesh.cells[:, EDGES]
        columns = np.searchsorted(corners, parents).ravel().astype(np.int32)
        halves = sparse.csr_array(
            (np.full(columns.size, 0.5), columns, np.arange(0, columns.size + 1, 2, dtype=np.int32))
        )
        halves.sum_duplicates()
        interpolation = sparse.bsr_array(
            (halves.data[:, None, None] * np.eye(3), halves.indices, halves.indptr)
        )
        blocks = stiffness(mesh, material)
        self.coupling, self.matrix = in_parallel(
            lambda job: job(), [lambda: interpolation.T @ blocks, blocks.tocsr]
        )
        self.coarse = (self.coupling @ interpolation).tocsr()
        self.interpolation = interpolation.tocsr()
        self.interpolation.eliminate_zeros()

    def nodal_forces(self, displacement: Floats) -> Floats:
        """The external forces, loads and reactions alike, that hold this displacement."""
        return np.asarray(self.matrix @ displacement.ravel()).reshape(-1, 3)


class Solver:
    """A system under one set of supports, for any number of loads."""

    def __init__(self, system: System, supports: Supports) -> None:
        self._system = system
        self._free = supports.free_unknowns()
        self._sweep = np.flatnonzero(self._free).astype(np.int32)
        self._modes = sparse.csr_array(supports.modes(system.points))
        self._coarse_free = np.flatnonzero(self._free[system.corner_unknowns])
        # A master's motion, tapering to nothing across the next layer of elements.
        taper = (self._modes[:, system.corner_unknowns] @ system.interpolation.T).multiply(self._free)
        self._tapered = sparse.csr_array(self._modes + taper)
        self._tapered.eliminate_zeros()
        self._mode_forces = self._tapered @ system.matrix
        border = (self._mode_forces @ system.interpolation)[:, self._coarse_free]
        inner = system.coarse[self._coarse_free][:, self._coarse_free]
        self._coarse = coarse_solver(
            sparse.block_array([[inner, border.T], [border, self._mode_forces @ self._tapered.T]])
        )

    def solve(self, forces: Floats, tolerance: float = TOLERANCE) -> Floats:
        """Displacements (nodes, 3) under nodal forces (nodes, 3)."""
        matrix, load = self._system.matrix, forces.ravel()
        solution, direction, residual = np.zeros_like(load), np.zeros_like(load), load.copy()
        energy, previous = 0.0, 1.0
        for _ in range(_MOST_ITERATIONS):
            correction = self._precondition(residual)
            product = float(residual @ correction)
            if product <= 0:
                break
            direction = correction + product / previous * direction
            response = matrix @ direction
            step = product / float(direction @ response)
            solution += step * direction
            residual -= step * response
            energy, previous = energy + step * product, product
            # The step just taken removed this much error; what is left is about a third of it.
            if step * product < (3 * tolerance) ** 2 * energy:
                break
        else:
            raise FeError(f"the solver did not converge in {_MOST_ITERATIONS} iterations")
        self._check_residual(load - matrix @ solution, load)
        return solution.reshape(-1, 3)

    def _check_residual(self, residual: Floats, load: Floats) -> None:
        unbalanced = np.abs(np.concatenate([residual[self._free], self._modes @ residual])).max()
        if not unbalanced <= _LARGEST_RESIDUAL * np.abs(load).sum():
            raise FeError(f"the solver left a relative residual of {unbalanced / np.abs(load).sum():.1e}")

    def _precondition(self, residual: Floats) -> Floats:
        system, count = self._system, len(self._coarse_free)
        smoothed = np.zeros_like(residual)
        gauss_seidel_indexed(system.matrix, smoothed, residual, self._sweep, sweep="forward")
        on_corners = system.interpolation.T @ residual - system.coupling @ smoothed
        on_modes = self._tapered @ residual - self._mode_forces @ smoothed
        coarse = self._coarse(np.concatenate([on_corners[self._coarse_free], on_modes]))
        corners = np.zeros_like(on_corners)
        corners[self._coarse_free] = coarse[:count]
        smoothed += self._free * (system.interpolation @ corners) + self._tapered.T @ coarse[count:]
        gauss_seidel_indexed(system.matrix, smoothed, residual, self._sweep, sweep="backward")
        return smoothed
