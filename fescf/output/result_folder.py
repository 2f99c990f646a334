"""Writes a result's folder. A child process draws the stresses while this one writes the rest."""

import os
import warnings
from contextlib import ExitStack
from pathlib import Path

from fescf.assessment.factors.comparison import ScfResult
from fescf.assessment.verdict import Assessment
from fescf.cad.built.dimensions import solid_of
from fescf.files import atomic, write_text, writing_to
from fescf.output.documents.result import to_json
from fescf.output.documents.writing import REPORT, RESULT, prepare_output
from fescf.output.engine_files import write_plots
from fescf.output.exports import vtu
from fescf.output.plots.figures import write_figures
from fescf.output.rendering import pictures
from fescf.output.report.figures import Gallery
from fescf.output.report.page import write_report

_RESULT_SUFFIXES = (".npz", ".png", ".vtu")
_PICTURES = "The stresses and meshes"


def write_result(result: ScfResult | Assessment, folder: str | os.PathLike[str]) -> list[Path]:
    """Write result.json, report.html, and any plots, FE fields and VTU files. A failed picture warns."""
    folder = Path(folder)
    prepare_output(folder)
    reused = (folder / RESULT).exists()
    scf = result.scf
    solutions = scf.solutions() if scf else {}
    with writing_to(folder):
        # The report and fields of an earlier run must never be taken for this one's.
        (folder / REPORT).unlink(missing_ok=True)
        for purpose in solutions:
            (folder / f"{purpose}.npz").unlink(missing_ok=True)
        paths = [write_text(folder / RESULT, to_json(result) + "\n"), *_write_rest(result, scf, folder)]
    others = sorted(p.name for p in folder.iterdir() if p.suffix in _RESULT_SUFFIXES and p not in paths)
    if reused and others:
        warnings.warn(f"In {folder}, but not part of this result: {', '.join(others)}", stacklevel=2)
    return paths


def _write_rest(result: ScfResult | Assessment, scf: ScfResult | None, folder: Path) -> list[Path]:
    gallery, drawing, paths = Gallery(), None, []
    with ExitStack() as children:
        if scf:
            with gallery.attempt(_PICTURES):
                subject = scf.crank.name, solid_of(scf.crank), scf.solutions(), scf.fe
                drawing = children.enter_context(pictures.start_drawing(*subject, meshes=True))
            paths += _write_fields(scf, folder)
        plots = _write_plots(result, scf, gallery, folder)
        if drawing:
            with gallery.attempt(_PICTURES):
                paths += pictures.write_pictures(drawing, folder)
    gallery.add_files(paths + plots)
    return [*paths, *plots, write_report(result, gallery, folder / REPORT)]


def _write_fields(scf: ScfResult, folder: Path) -> list[Path]:
    paths = []
    for purpose, solution in scf.solutions().items():
        paths.append(folder / f"{purpose}.npz")
        with atomic(paths[-1]) as temporary:
            solution.save(temporary, compact=True)
    return paths + vtu.write_vtu(scf.solutions(), scf.fe, folder)


def _write_plots(
    result: ScfResult | Assessment, scf: ScfResult | None, gallery: Gallery, folder: Path
) -> list[Path]:
    """Matplotlib is loaded only here, when the child is already at work."""
    from fescf.output.plots.treatment import treatment_figures
    from fescf.output.report.plots import add_plots

    add_plots(gallery, result.crank, scf)
    paths = []
    if isinstance(result, Assessment) and result.duty.engine:
        with gallery.attempt("The loads"):
            paths += write_plots(result.duty.engine, folder)
    if isinstance(result, Assessment) and result.credits:
        with gallery.attempt("The hardened layers"):
            paths += write_figures(treatment_figures(result), folder)
    return paths
