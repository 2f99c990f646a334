"""The argument of the commands that take a crank file or a saved result."""

import warnings
from pathlib import Path
from typing import Annotated

import typer

from fescf import api
from fescf.assessment.factors.comparison import ScfResult
from fescf.cli import common
from fescf.inputs.crank.crank import Crank
from fescf.output.saved import RESULT

SourceArgument = Annotated[
    Path,
    typer.Argument(metavar="CRANK_OR_RESULT", help="A crank file, or the folder of a saved result."),
]


def solved(found: Crank | ScfResult, tolerance: float, model: str, no_cache: bool) -> ScfResult:
    if isinstance(found, Crank):
        return api.compute_scf(
            found, tolerance=tolerance, model=model, cache=not no_cache, progress=common.progress
        )
    if (tolerance, model, no_cache) != (api.DEFAULT_TOLERANCE, "auto", False):
        message = "A saved result is not solved again, so --tolerance, --model and --no-cache do nothing."
        warnings.warn(message, stacklevel=1)
    return found


def warn_of_other_result(source: Path, out: Path) -> None:
    if (out / RESULT).exists() and source.resolve() not in (out.resolve(), (out / RESULT).resolve()):
        warnings.warn(f"{out / RESULT} is of an earlier run, and may not match these files.", stacklevel=1)
