"""The calls that show or export an FE result, and solve first if they are given a crank."""

import os
from pathlib import Path
from typing import TYPE_CHECKING

from fescf.api.computing import compute_scf
from fescf.api.saved import read_result
from fescf.assessment.factors.comparison import ScfResult
from fescf.assessment.shaft.results import Factors, ShaftAssessment, ShaftFactors, Verdict, governing_first
from fescf.assessment.verdict import Assessment
from fescf.cad.source import solid_of
from fescf.errors import InputError
from fescf.inputs.crank.crank import AnyCrank, read_crank
from fescf.inputs.settings import DEFAULT_TOLERANCE
from fescf.inputs.toml.reader import Source
from fescf.output.exports.folder import prepare_export, write_export
from fescf.results import Progress

if TYPE_CHECKING:
    import pyvista

Openable = Factors | Verdict | AnyCrank | Source


def crank_or_result(source: Openable) -> AnyCrank | Factors:
    """A folder or a .json file is a saved result. Raises NotConvergedError if that is not trustworthy."""
    name = "The result"
    if isinstance(source, str | os.PathLike):
        path = Path(source)
        if path.is_dir() or path.suffix.lower() == ".json":
            name, source = str(path), read_result(path)
    if isinstance(source, Assessment | ShaftAssessment):
        if source.scf is None:
            raise InputError(f"{name} is an assessment without FE, so it has no mesh. Give the crank file.")
        return source.scf
    return source if isinstance(source, ScfResult | ShaftFactors) else read_crank(source)


def view(
    crank: Openable,
    *,
    load_case: str = "bending",
    tolerance: float = DEFAULT_TOLERANCE,
    model: str = "auto",
    solver: str = "fast",
    cache: bool = True,
    progress: Progress | None = None,
) -> "pyvista.Plotter":
    """A plotter with one load case's stresses, for a throw, a result or a saved one; call its `show()`.

    Of a shaft it shows the governing throw; `result.throws[n]` gives another.
    """
    found = crank_or_result(crank)
    if isinstance(found, AnyCrank):
        found = compute_scf(
            found, tolerance=tolerance, model=model, solver=solver, cache=cache, progress=progress
        )
    from fescf.output.scenes.window import build_plotter  # loads VTK

    throw, *_ = governing_first(found)
    return build_plotter(throw.crank.name, solid_of(throw.crank), throw.solutions(), throw.fe, load_case)


def export(source: Openable, folder: str | os.PathLike[str], *, symmetric: bool = False) -> list[Path]:
    """Write solver decks, meshes, fields, the solid and the factors of a throw, a result or a saved result.

    Decks and meshes hold the whole throw, or with `symmetric` the part that was solved.
    Raises as `compute_scf` does.
    """
    found = crank_or_result(source)
    prepare_export(Path(folder))
    return write_export(
        compute_scf(found) if isinstance(found, AnyCrank) else found.trusted(), Path(folder), symmetric
    )
