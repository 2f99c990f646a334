"""The files with which users check a crank file before they solve it."""

import os
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from fescf.cad.mesher import Mesher
from fescf.errors import FeError, InputError
from fescf.files import atomic, prepare_folder
from fescf.inputs.crank import Crank, read_crank
from fescf.inputs.reader import Source

# A STEP comment, by which a later run knows that the file is not the user's own model.
_MARK = b"/* Written by fescf */"


def write_geometry(crank: Crank | Source, folder: str | os.PathLike[str]) -> list[Path]:
    """Write drawing.svg, drawing.png and throw.step (in mm) to a folder, and return their paths.

    Raises InputError, or FeError if the solid cannot be built; the drawings are written even then.
    """
    throw = read_crank(crank)
    out = prepare_folder(Path(folder))
    step = out / "throw.step"
    try:
        _check_ours(step)
        with atomic(step) as temporary, ThreadPoolExecutor(1) as pool, Mesher() as mesher:
            solid = pool.submit(mesher.write_step, throw.geometry, temporary)
            # Imported only now, while Gmsh works.
            from fescf.output.drawing import draw_throw, save_drawing

            figure = draw_throw(throw.name, throw)
            drawings = [save_drawing(figure, out / f"drawing.{kind}") for kind in ("svg", "png")]
            solid.result()
            temporary.write_bytes(temporary.read_bytes().replace(b"HEADER;", b"HEADER;\n" + _MARK, 1))
    except FeError as error:
        # An earlier solid would pass for that of the new drawing.
        step.unlink(missing_ok=True)
        raise FeError(f"The drawings are in {out}, but there is no STEP file: {error}") from None
    except OSError as error:
        raise InputError(f"Cannot write to {out}: {error.strerror}. Make room, or choose another.") from None
    return [*drawings, step]


def _check_ours(step: Path) -> None:
    if step.exists():
        with step.open("rb") as stream:
            if _MARK not in stream.read(200):
                raise InputError(f"{step} exists, and fescf did not write it. Choose another folder.")
