"""Pictures without a screen. A child draws them, because VTK crashes if it finds no way to render."""

import os
import pickle
import subprocess
import sys
from contextlib import suppress
from pathlib import Path
from threading import Timer
from typing import Any

from fescf.children import child_environment
from fescf.files import atomic
from fescf.output.scenes.subjects import Solutions, choose, subjects
from fescf.scf.result import FeFactors

PATIENCE = 600  # seconds for all pictures
COMMAND = [sys.executable, "-P", "-m", "fescf.output.rendering.worker"]
_MEND = "It needs a screen, EGL or OSMesa. On Debian or Ubuntu, run: sudo apt-get install libosmesa6"


class PictureError(Exception):
    """Nothing could be drawn. The message gives the mend."""


def write_pictures(
    name: str,
    solutions: Solutions,
    factors: FeFactors,
    folder: Path,
    load_case: str | None = None,
    meshes: bool = False,
) -> list[Path]:
    """One PNG a load case, or that of `load_case` alone; with `meshes`, also one of each mesh."""
    wanted = subjects(solutions, factors) if load_case is None else [choose(solutions, factors, load_case)]
    paths = []
    for key, content in _in_child("draw", name, dict(solutions), wanted, meshes).items():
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


def _in_child(*job: object) -> Any:
    # Its own session keeps Ctrl-C from it. It is ended below, or ends itself when its input closes.
    child = subprocess.Popen(
        COMMAND,
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        env=child_environment(),
        start_new_session=True,
    )
    assert child.stdin and child.stdout
    watch = Timer(PATIENCE, child.kill)
    try:
        watch.start()
        with suppress(OSError):
            child.stdin.write(pickle.dumps(job))
            child.stdin.flush()
        answer = child.stdout.read()
    finally:
        watch.cancel()
        child.kill()
        child.wait()
        child.stdout.close()
        with suppress(OSError):
            child.stdin.close()
    try:
        done, content = pickle.loads(answer)
    except (EOFError, pickle.UnpicklingError):
        raise PictureError(f"VTK crashed or hung (exit status {child.returncode}). {_MEND}") from None
    if not done:
        raise PictureError(f"Drawing failed: {content}")
    return content
