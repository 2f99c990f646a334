"""The files with which users check a crank file before they solve it."""

import os
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from fescf.cad.built.dimensions import solid_of
from fescf.cad.meshing.mesher import Mesher
from fescf.errors import FeError
from fescf.files import atomic, prepare_folder, refuse_foreign, writing_to
from fescf.inputs.crank.crank import Crank, read_crank
from fescf.inputs.toml.reader import Source

# A STEP comment, by which a later run knows that the file is not the user's own model.
STEP_MARK = "/* Written by fescf */"


def write_geometry(crank: Crank | Source, folder: str | os.PathLike[str]) -> list[Path]:
    """Write drawing.svg, drawing.png and throw.step (in mm) to a folder, and return their paths.

    Raises InputError, or FeError if the solid cannot be built; the drawings are written even then.
    """
    throw = read_crank(crank)
    out = prepare_folder(Path(folder))
    step = out / "throw.step"
    refuse_foreign(step, STEP_MARK)
    mesher = Mesher(solid_of(throw))
    try:
        with writing_to(out), atomic(step) as temporary, ThreadPoolExecutor(1) as pool, mesher:
            written = pool.submit(mesher.write_step, temporary)
            # Imported only now, while Gmsh works.
            from fescf.output.drawing.figure import draw_throw, save_drawing

            figure = draw_throw(throw.name, throw)
            drawings = [save_drawing(figure, out / f"drawing.{kind}") for kind in ("svg", "png")]
            written.result()
            temporary.write_bytes(
                temporary.read_bytes().replace(b"HEADER;", b"HEADER;\n" + STEP_MARK.encode(), 1)
            )
    except FeError as error:
        # An earlier solid would pass for that of the new drawing.
        step.unlink(missing_ok=True)
        raise FeError(f"The drawings are in {out}, but there is no STEP file: {error}") from None
    return [*drawings, step]
