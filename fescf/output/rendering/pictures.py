"""Pictures without a screen. A child draws them, because VTK crashes if it finds no way to render."""

import os
import sys
from pathlib import Path
from typing import Any

from fescf.cad.solid import Solid
from fescf.children import Child, ChildError
from fescf.files import atomic
from fescf.output.scenes.cases import Solutions, choose, solved_cases
from fescf.scf.result import FeFactors

PATIENCE = 600  # seconds for all pictures
_MEND = "It needs a screen, EGL or OSMesa. On Debian or Ubuntu, run: sudo apt-get install libosmesa6"


class PictureError(Exception):
    """Nothing could be drawn. The message gives the mend."""


def start_drawing(
    name: str,
    solid: Solid,
    solutions: Solutions,
    factors: FeFactors,
    load_case: str | None = None,
    meshes: bool = False,
) -> Child:
    """One picture a load case, or that of `load_case` alone; with `meshes`, also one of each mesh.

    It returns at once. Use the child in a `with` block, and `write_pictures` inside it.
    """
    cases = solved_cases(solutions, factors) if load_case is None else [choose(solutions, factors, load_case)]
    return start_job("draw", name, solid, dict(solutions), cases, meshes)


def write_pictures(drawing: Child, folder: Path) -> list[Path]:
    """Wait for the PNG files."""
    paths = []
    for key, content in _reply(drawing).items():
        paths.append(folder / f"{key}.png")
        with atomic(paths[-1]) as temporary:
            temporary.write_bytes(content)
    return paths


def has_screen() -> bool:
    """Whether a window can be opened and drawn in."""
    if sys.platform == "linux" and not os.environ.get("DISPLAY"):
        return False
    try:
        with start_job("window_class") as child:
            return _reply(child) not in ("vtkEGLRenderWindow", "vtkOSOpenGLRenderWindow")
    except PictureError:
        return False


def start_job(job: str, *arguments: object, module: str = "fescf.output.rendering.jobs") -> Child:
    # Its matrices are small, and waiting BLAS threads would take a core from the parent.
    child = Child(module, OPENBLAS_NUM_THREADS="1")
    child.send(job, *arguments)
    return child


def _reply(child: Child) -> Any:
    try:
        return child.receive(PATIENCE)
    except ChildError as error:
        if error.fault in ("crashed", "hung"):
            raise PictureError(f"VTK {error.fault} ({error}). {_MEND}") from None
        raise PictureError(f"Drawing failed: {error}") from None
