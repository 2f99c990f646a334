"""Meshes in a child process, because Gmsh can abort, can hang, and keeps global state."""

from pathlib import Path
from typing import Any, Self

from fescf.cad.meshing.plan import Domain, Sizing
from fescf.cad.missing import GMSH_MISSING
from fescf.cad.solid import Solid
from fescf.children import Child, ChildError
from fescf.errors import FeError
from fescf.fem.mesh import Mesh

PATIENCE = 300  # seconds for one mesh
_MESSAGES = {
    "missing": GMSH_MISSING,
    "failed": "Gmsh failed: {}",
    "crashed": "Gmsh stopped unexpectedly ({})",
    "hung": "Gmsh did not finish a mesh in {}",
}


class Mesher:
    """Of one solid. Use it in a `with` block. After a failure it starts another child."""

    def __init__(self, solid: Solid) -> None:
        self._solid = solid
        self._child: Child | None = None
        self._pending: tuple[object, ...] | None = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def prepare(self, domain: Domain, sizing: Sizing) -> None:
        """Begin the mesh that will be asked for next, and return at once."""
        self._send("mesh", domain, sizing)

    def mesh(self, domain: Domain, sizing: Sizing) -> tuple[Mesh, float]:
        """With the whole throw's volume."""
        mesh, volume = self._result("mesh", domain, sizing)
        return mesh, volume

    def write_step(self, path: Path) -> float:
        """Write the whole throw to a path that ends in .step. Returns its volume in mm³."""
        return float(self._result("write_step", path.resolve()))

    def close(self) -> None:
        child, self._child, self._pending = self._child, None, None
        if child:
            child.close()

    def _send(self, job: str, *arguments: object) -> Child:
        if self._pending not in (None, (job, *arguments)):
            self.close()
        if not self._child:
            self._child = Child("fescf.cad.meshing.jobs", OPENBLAS_NUM_THREADS="1", OMP_NUM_THREADS="1")
        if not self._pending:
            self._child.send(job, self._solid, *arguments)
            self._pending = job, *arguments
        return self._child

    def _result(self, job: str, *arguments: object) -> Any:
        child, self._pending = self._send(job, *arguments), None
        try:
            return child.receive(PATIENCE)
        except ChildError as error:
            self.close()
            raise FeError(_MESSAGES[error.fault].format(error)) from None
