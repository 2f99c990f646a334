"""Meshes again where Gmsh, or the solver on its mesh, fails."""

from collections.abc import Callable
from dataclasses import replace
from typing import TypeVar

from fescf.cad.meshing.mesher import Mesher
from fescf.cad.meshing.plan import Domain, Sizing
from fescf.errors import FeError
from fescf.fem.mesh import Indices, Mesh
from fescf.fem.validity import repaired
from fescf.results import Progress

Answer = TypeVar("Answer")
# A first failure may have come from outside, so the same mesh is tried once more before other algorithms.
_ATTEMPTS = (0, 0, 1, 2)


def on_a_sound_mesh(
    work: Callable[[Mesh], Answer],
    mesher: Mesher,
    domain: Domain,
    sizing: Sizing,
    progress: Progress,
) -> tuple[Answer, float, Indices]:
    """What `work` gives, the whole throw's volume, and the nodes that a repair has moved."""

    def attempt(number: int) -> tuple[Answer, float, Indices]:
        raw, volume = mesher.mesh(domain, replace(sizing, attempt=number))
        mesh, moved = repaired(raw)
        return work(mesh), volume, moved

    for number in _ATTEMPTS[:-1]:
        try:
            return attempt(number)
        except FeError as error:
            progress(f"Meshing again: {error}")
    return attempt(_ATTEMPTS[-1])
