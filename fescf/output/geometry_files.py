"""The files with which users check a crank file before they solve it."""

from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from fescf.cad.meshing.mesher import Mesher
from fescf.cad.source import solid_of
from fescf.errors import FeError, InputError
from fescf.files import atomic, refuse_foreign, writing_to
from fescf.inputs.crank.cad_crank import CadCrank
from fescf.inputs.crank.crank import AnyCrank, Crank

# A STEP comment, by which a later run knows that the file is not the user's own model.
STEP_MARK = "/* Written by fescf */"


def refuse_source(crank: AnyCrank, out: Path) -> None:
    """An earlier throw.step bears the mark, and may since have become the input."""
    step = out / "throw.step"
    if isinstance(crank, CadCrank) and step.resolve() == crank.path.resolve():
        raise InputError(f"{step} is the CAD file itself, and would be overwritten. Choose another folder.")


def write_throw(throw: Crank, out: Path) -> list[Path]:
    """Its drawings and its STEP file. If the solid cannot be built, the drawings are still written."""
    step = out / "throw.step"
    refuse_foreign(step, STEP_MARK)
    mesher = Mesher(solid_of(throw))
    try:
        with writing_to(out), atomic(step) as temporary, ThreadPoolExecutor(1) as pool, mesher:
            written = pool.submit(mesher.write_step, temporary)
            # Imported only now, while Gmsh works.
            from fescf.output.drawing.figure import draw_throw, save_drawings

            drawings = save_drawings(draw_throw(throw.name, throw), out)
            written.result()
            header = "\n".join(["HEADER;", STEP_MARK, *(f"/* ADDED: {name} */" for name in throw.added)])
            temporary.write_bytes(temporary.read_bytes().replace(b"HEADER;", header.encode(), 1))
    except FeError as error:
        # An earlier solid would pass for that of the new drawing.
        step.unlink(missing_ok=True)
        raise FeError(f"The drawings are in {out}, but there is no STEP file: {error}") from None
    return [*drawings, step]
