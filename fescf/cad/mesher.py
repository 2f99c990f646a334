"""Meshes in a child process, because Gmsh can abort, can hang, and keeps global state.

This module imports no numerical library, so that the child starts while the parent loads its own.
"""

import pickle
import subprocess
import sys
from contextlib import suppress
from pathlib import Path
from queue import Empty, SimpleQueue
from threading import Thread
from typing import IO, TYPE_CHECKING, Any, Self

from fescf.cad.plan import Domain, Sizing
from fescf.children import child_environment
from fescf.errors import FeError
from fescf.inputs.geometry import Geometry

if TYPE_CHECKING:
    from fescf.fem.mesh import Mesh

PATIENCE = 300  # seconds for one mesh
COMMAND = [sys.executable, "-P", "-m", "fescf.cad.worker"]
_LIBRARIES = "libglu1-mesa libgl1 libxrender1 libxcursor1 libxft2 libxinerama1 libgomp1"


class Mesher:
    """`request` returns at once, and `result` waits for the oldest request. Use it in a `with` block."""

    def __init__(self) -> None:
        self._child: subprocess.Popen[bytes] | None = None
        self._replies: SimpleQueue[bytes | None] = SimpleQueue()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def request(self, geometry: Geometry, domain: Domain, sizing: Sizing) -> None:
        self._send("mesh", geometry, domain, sizing)

    def result(self) -> tuple["Mesh", float]:
        """The mesh, and the whole throw's volume. After a failure, later requests are dropped."""
        mesh, volume = self._receive()
        return mesh, volume

    def write_step(self, geometry: Geometry, path: Path) -> float:
        """Write the whole throw to a path that ends in .step. Returns its volume in mm³."""
        self._send("step", geometry, path.resolve())
        return float(self._receive()[0])

    def _send(self, *job: object) -> None:
        if self._child is None:
            self._start()
        assert self._child and self._child.stdin
        # If the child has died, `_receive` says so.
        with suppress(OSError):
            self._child.stdin.write(pickle.dumps(job))
            self._child.stdin.flush()

    def _receive(self) -> tuple[Any, ...]:
        assert self._child
        try:
            reply = self._replies.get(timeout=PATIENCE)
        except Empty:
            self.close()
            raise FeError(f"Gmsh did not finish a mesh in {PATIENCE} s") from None
        if reply is None:
            status = self._child.wait()
            self.close()
            raise FeError(f"Gmsh stopped unexpectedly (exit status {status})")
        outcome, *content = pickle.loads(reply)
        if outcome == "done":
            return tuple(content)
        self.close()
        if outcome == "missing":
            raise FeError(
                f"Gmsh could not be loaded: {content[0]}. On Debian or Ubuntu, run: "
                f"sudo apt-get install {_LIBRARIES}"
            )
        raise FeError(f"Gmsh failed: {content[0]}")

    def _start(self) -> None:
        # Its own session keeps Ctrl-C from it; the parent ends it instead.
        self._child = subprocess.Popen(
            COMMAND,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env=child_environment() | {"OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1"},
            start_new_session=True,
        )
        self._replies = SimpleQueue()
        Thread(target=_collect, args=(self._child.stdout, self._replies), daemon=True).start()

    def close(self) -> None:
        child, self._child = self._child, None
        if child and child.stdin:
            child.kill()
            child.wait()
            with suppress(OSError):
                child.stdin.close()


def _collect(stream: IO[bytes], replies: SimpleQueue[bytes | None]) -> None:
    """Each reply is its length in eight bytes, then itself. None marks the child's end."""
    with stream:
        while length := int.from_bytes(stream.read(8)):
            reply = stream.read(length)
            if len(reply) < length:
                break
            replies.put(reply)
    replies.put(None)
