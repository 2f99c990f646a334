"""The stiffness matrix, summed element by element straight into its blocks."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import sparse
from skfem.element import Element, ElementTetP1, ElementTetP2
from skfem.quadrature import get_quadrature

from fescf.errors import FeError
from fescf.fem.fast.compiling import kernel
from fescf.fem.fast.elements import add_stiffness
from fescf.fem.fast.matrix import Matrix, Positions
from fescf.fem.fast.numbering import Renumbered
from fescf.fem.mesh import Floats, Mask
from fescf.fem.problem import Material


@dataclass(frozen=True)
class Quadrature:
    gradients: Floats  # (points, 3, nodes), of the shape functions on the reference element
    weights: Floats

    @classmethod
    def of(cls, element: Element, order: int) -> "Quadrature":
        at, weights = get_quadrature(element, order)
        gradients = np.array([element.lbasis(at, node)[1] for node in range(len(element.doflocs))])
        return cls(gradients.T.copy(), weights)


# Order 2 is exact on straight elements. Curved ones need 3 or more to pass the patch test, and
# scikit-fem's first such rule with positive weights only is the one that it lists as order 5.
STRAIGHT, _CURVED = Quadrature.of(ElementTetP2(), 2), Quadrature.of(ElementTetP2(), 5)
_LINEAR = Quadrature.of(ElementTetP1(), 1)


class Assembly:
    """An empty matrix. Threads may fill separate rows, and how they share them changes no digit."""

    def __init__(
        self, points: Floats, cells: Positions, material: Material, rules: Sequence[tuple[Quadrature, Mask]]
    ) -> None:
        self._points, self._cells, self._rules = points, cells, rules
        self._lame = float(material.lam), float(material.mu)
        starts, columns, self._slots = _pattern(cells, len(points))
        self._blocks = np.zeros((len(points) + len(columns), 9))
        self.matrix = Matrix(starts, columns, self._blocks[len(points) :], self._blocks[: len(points)])

    def fill(self, rows: tuple[int, int]) -> None:
        touching = ((rows[0] <= self._cells) & (self._cells < rows[1])).any(axis=1)
        for rule, chosen in self._rules:
            elements = self._points, self._cells, np.flatnonzero(chosen & touching)
            room = np.empty_like(rule.gradients), np.empty_like(rule.weights)
            if not add_stiffness(
                *elements, rule.gradients, rule.weights, self._lame, rows, self._slots, *room, self._blocks
            ):
                raise FeError("an inverted element reached the assembly")


def quadratic_assembly(mesh: Renumbered, material: Material) -> Assembly:
    curved = mesh.curved()
    return Assembly(mesh.points, mesh.cells, material, [(STRAIGHT, ~curved), (_CURVED, curved)])


def corner_stiffness(mesh: Renumbered, material: Material) -> sparse.bsr_array:
    """Of the four-node elements between the corners. It only guides the iteration."""
    points, cells = mesh.points[mesh.corners], mesh.parents[:, 0].astype(np.uint32).take(mesh.cells[:, :4])
    assembly = Assembly(points, cells, material, [(_LINEAR, np.ones(len(cells), bool))])
    assembly.fill((0, len(points)))
    return assembly.matrix.full()


def _pattern(cells: Positions, count: int) -> tuple[Positions, Positions, Positions]:
    """The matrix's `starts` and `columns`, and where the block of each pair of an element's nodes lies."""
    size, each = cells.shape[1], np.arange(cells.size + 1, dtype=np.int32)
    incidence = np.ones(cells.size, bool), cells.ravel().view(np.int32), each
    by_node = sparse.csr_array(incidence, shape=(cells.size, count)).tocsc()
    starts, columns = np.zeros(count + 1, np.uint32), np.empty(cells.size * (size - 1) // 2, np.uint32)
    slots = np.empty((len(cells), size, size), np.uint32)
    _find_pattern(cells, by_node.indptr, by_node.indices, np.zeros(count, np.uint32), starts, columns, slots)
    return starts, columns[: starts[-1]].copy(), slots


@kernel("void(u4[:, ::1], i4[::1], i4[::1], u4[::1], u4[::1], u4[::1], u4[:, :, ::1])")
def _find_pattern(
    cells: Positions,
    firsts: Positions,
    places: Positions,
    seen: Positions,
    starts: Positions,
    columns: Positions,
    slots: Positions,
) -> None:
    """Node i stands in cells.flat at places[firsts[i]:firsts[i + 1]]. The diagonal takes the first slots."""
    count, size, used = len(seen), cells.shape[1], 0
    for i in range(count):
        for place in places[firsts[i] : firsts[i + 1]]:
            element, a = divmod(place, size)
            slots[element, a, a] = i
            for b in range(size):
                j = cells[element, b]
                if j < i:
                    # seen[j] counts the blocks up to the latest one in column j.
                    if seen[j] <= starts[i]:
                        columns[used] = j
                        used += 1
                        seen[j] = used
                    slots[element, a, b] = count + seen[j] - 1
        starts[i + 1] = used
