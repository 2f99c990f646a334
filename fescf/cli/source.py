"""For the commands that take a crank file or a saved result."""

import warnings
from pathlib import Path

from fescf.api import computing
from fescf.assessment.factors.comparison import ScfResult
from fescf.cli import common, options
from fescf.inputs.crank.crank import Crank
from fescf.output.documents.writing import RESULT


def solved(found: Crank | ScfResult, fe: options.FeOptions) -> ScfResult:
    if isinstance(found, Crank):
        return computing.compute_scf(found, **fe, progress=common.progress)
    if fe != options.DEFAULT_FE:
        warnings.warn(
            "A saved result is not solved again, so the options of an FE run do nothing.", stacklevel=1
        )
    return found


def warn_of_other_result(source: Path, out: Path) -> None:
    if (out / RESULT).exists() and source.resolve() not in (out.resolve(), (out / RESULT).resolve()):
        warnings.warn(f"{out / RESULT} is of an earlier run, and may not match these files.", stacklevel=1)
