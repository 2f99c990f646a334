"""Starts the child that draws shaft.png."""

from pathlib import Path

from fescf.assessment.shaft.crankshaft import Crankshaft
from fescf.cad.imported.keeping import solid_kept
from fescf.children import Child
from fescf.files import refuse_foreign
from fescf.output.rendering.pictures import start_job

_MARK = "Drawn by fescf"  # a user may well have a picture of this name


def start_shaft(shaft: Crankshaft, folder: Path) -> Child:
    """Use the child in a `with` block, and `write_pictures` inside it."""
    refuse_foreign(folder / "shaft.png", _MARK)
    title = "With ADDED roundings: " * shaft.has_added + shaft.crank.name
    drawn = solid_kept(shaft.drawn).model_copy(update={"brep": None})
    return start_job("draw", _MARK, title, shaft.found.throws, drawn, module="fescf.output.shaft.page")
