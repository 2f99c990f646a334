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


def write_pictures(
    name: str,
    solid: Solid,
    solutions: Solutions,
    factors: FeFactors,
    folder: Path,
    load_case: str | None = None,
    meshes: bool = False,
) -> list[Path]:
    """One PNG a load case, or that of `load_case` alone; with `meshes`, also one of each mesh."""
    cases = solved_cases(solutions, factors) if load_case is None else [choose(solutions, factors, load_case)]
    paths = []
    for key, content in _in_child("draw", name, solid, dict(solutions), cases, meshes).items():
        paths.append(folder / f"{key}.png")
        with atomic(paths[-1]) as temporary:
            temporary.write_bytes(content)
    return paths


def has_screen() -> bool:
    """Whether a window can be opened and drawn in."""
    if sys.platform == "linux" and not os.environ.get("DISPLAY"):
        return False
    try:
        return _in_child("window_class") not in ("vtkEGLRenderWindow", "vtkOSOpenGLRenderWindow")
    except PictureError:
        return False


def _in_child(job: str, *arguments: object) -> Any:
    with Child("fescf.output.rendering.jobs") as child:
        child.send(job, *arguments)
        try:
            return child.receive(PATIENCE)
        except ChildError as error:
            if error.fault in ("crashed", "hung"):
                raise PictureError(f"VTK {error.fault} ({error}). {_MEND}") from None
            raise PictureError(f"Drawing failed: {error}") from None
