"""A folder of results: writing it, and opening it again."""

import functools
import json
import math
import os
import warnings
from pathlib import Path
from typing import TYPE_CHECKING, Any

from fescf.assessment.factors import Choices
from fescf.assessment.verdict import Assessment, evaluate
from fescf.errors import InputError
from fescf.files import atomic, prepare_folder, write_text, writing_to
from fescf.inputs.crank import Crank
from fescf.inputs.loads import Loads
from fescf.inputs.reader import validate
from fescf.inputs.settings import FeSettings
from fescf.inputs.text import read_text
from fescf.output.documents.result import FORMAT_VERSION, fe_part_of, to_json
from fescf.output.engine_files import write_plots
from fescf.output.plots.figures import write_figures
from fescf.results import ScfResult
from fescf.scf.profiles.probe import Profile
from fescf.scf.result import FeFactors, Purpose

if TYPE_CHECKING:
    from fescf.scf.model.fields import Solution

RESULT, REPORT = "result.json", "report.html"
_REPORT_MARK = b'<meta name="generator" content="fescf '
_RESULT_SUFFIXES = (".npz", ".png", ".vtu")
_MEGABYTES = 100


def prepare_output(folder: Path) -> None:
    """Refuse a folder that takes no files, or whose result.json or report.html fescf did not write."""
    if (prepare_folder(folder) / RESULT).exists():
        try:
            _read_document(folder / RESULT)
        except InputError as error:
            raise InputError(f"{error} It would be overwritten, so choose another folder.") from None
    if (folder / REPORT).exists() and not _is_report(folder / REPORT):
        raise InputError(
            f"{folder / REPORT}: not a report of fescf. It would be overwritten, so choose another folder."
        )


def _is_report(path: Path) -> bool:
    try:
        with path.open("rb") as stream:
            return _REPORT_MARK in stream.read(500)
    except OSError:
        return False


def write_result(result: ScfResult | Assessment, folder: str | os.PathLike[str]) -> list[Path]:
    """Write result.json, report.html, and any plots, FE fields and VTU files. A failed picture warns."""
    folder = Path(folder)
    prepare_output(folder)
    reused = (folder / RESULT).exists()
    scf = fe_part_of(result)
    solutions = scf.solutions() if scf else {}
    with writing_to(folder):
        # The report and fields of an earlier run must never be taken for this one's.
        (folder / REPORT).unlink(missing_ok=True)
        for purpose in solutions:
            _fields(folder, purpose).unlink(missing_ok=True)
        paths = [write_text(folder / RESULT, to_json(result) + "\n")]
        for purpose, solution in solutions.items():
            paths.append(_fields(folder, purpose))
            with atomic(paths[-1]) as temporary:
                solution.save(temporary)
        paths += _write_views(result, folder)
    others = sorted(p.name for p in folder.iterdir() if p.suffix in _RESULT_SUFFIXES and p not in paths)
    if reused and others:
        warnings.warn(f"In {folder}, but not part of this result: {', '.join(others)}", stacklevel=2)
    return paths


def _write_views(result: ScfResult | Assessment, folder: Path) -> list[Path]:
    from fescf.output.report.figures import Gallery
    from fescf.output.report.page import write_report

    gallery, paths = Gallery(), []
    if scf := fe_part_of(result):
        from fescf.output.exports.vtu import write_vtu
        from fescf.output.rendering.pictures import write_pictures

        paths += write_vtu(scf.solutions(), scf.fe, folder)
        with gallery.attempt("The stresses and meshes"):
            paths += write_pictures(scf.crank.name, scf.solutions(), scf.fe, folder, meshes=True)
    if isinstance(result, Assessment) and result.duty.engine:
        with gallery.attempt("The loads"):
            paths += write_plots(result.duty.engine, folder)
    if isinstance(result, Assessment) and result.credits:
        with gallery.attempt("The hardened layers"):
            from fescf.output.plots.treatment import treatment_figures

            paths += write_figures(treatment_figures(result), folder)
    gallery.add_files(paths)
    return [*paths, write_report(result, gallery, folder / REPORT)]


def read_result(path: str | os.PathLike[str]) -> ScfResult | Assessment:
    """Open result.json, or its folder, without solving again. Raises as `compute_scf` does."""
    path = Path(path)
    if path.is_dir():
        if not os.path.lexists(path / RESULT):
            raise InputError(f"{path}: holds no {RESULT}. `scf` and `assess` write one with --out.")
        path /= RESULT
    saved = _read_document(path)
    if saved.get("kind") in ("loads", "static", "staircase", "sweep"):
        raise InputError(f"{path}: written by `fescf {saved['kind']}`. Read it as plain JSON.")
    try:
        inputs = saved["inputs"]
        crank = validate(Crank, inputs["crank"], path.parent)

        def saved_scf() -> ScfResult:
            fe = validate(FeFactors, saved["fe_result"])
            solutions = functools.cache(lambda: _read_fields(path.parent, fe))
            profiles = tuple(validate(Profile, profile) for profile in saved.get("fe_profiles", ()))
            return ScfResult(
                crank, validate(FeSettings, inputs["settings"]), fe, solutions, profiles
            ).trusted()

        if saved["kind"] == "scf":
            return saved_scf()
        loads, choices = validate(Loads, inputs["loads"], path.parent), validate(Choices, inputs["choices"])
        assessment = evaluate(crank, loads, choices, saved_scf)
        for place, Q in assessment.Q.items():
            if not math.isclose(Q or 0, saved["Q"][place] or 0, rel_tol=1e-9):
                warnings.warn(
                    f"{path} holds Q.{place} = {saved['Q'][place]}, but its inputs now give {Q}.",
                    stacklevel=2,
                )
    except (KeyError, TypeError, InputError) as error:
        raise InputError(f"{path}: a damaged result ({error}). Compute it again.") from None
    return assessment


def _read_document(path: Path) -> dict[str, Any]:
    try:
        saved = json.loads(read_text(path, _MEGABYTES).text)
    except (ValueError, RecursionError):
        saved = None
    if not (isinstance(saved, dict) and "fescf_version" in saved):
        raise InputError(f"{path}: not a result of fescf.")
    if saved.get("format_version") not in range(1, FORMAT_VERSION + 1):
        raise InputError(f"{path}: format_version = {saved.get('format_version')!r} needs a later fescf.")
    return saved


def _fields(folder: Path, purpose: Purpose) -> Path:
    return folder / f"{purpose}.npz"


def _read_fields(folder: Path, fe: FeFactors) -> "dict[Purpose, Solution]":
    from fescf.scf.model.fields import Solution

    try:
        return {run.purpose: Solution.load(_fields(folder, run.purpose)) for run in fe.runs}
    except Exception as error:  # damage shows as any of many errors from zipfile and NumPy
        raise InputError(
            f"{folder}: no usable stress fields ({error}). Write them again with --out."
        ) from None
