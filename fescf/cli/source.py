"""For the commands that take a crank file or a saved result."""

import warnings
from pathlib import Path

from fescf.api import computing
from fescf.assessment.shaft.results import Factors
from fescf.cli import common, options
from fescf.inputs.crank.crank import AnyCrank
from fescf.output.documents.writing import RESULT


def solved(found: AnyCrank | Factors, fe: options.FeOptions) -> Factors:
    if isinstance(found, AnyCrank):
        return computing.compute_scf(found, **fe, progress=common.progress)
    if fe != options.DEFAULT_FE:
        warnings.warn(
            "A saved result is not solved again, so the options of an FE run do nothing.", stacklevel=1
        )
    return found


def warn_of_other_result(source: Path, out: Path) -> None:
    if (out / RESULT).exists() and source.resolve() not in (out.resolve(), (out / RESULT).resolve()):
        warnings.warn(f"{out / RESULT} is of an earlier run, and may not match these files.", stacklevel=1)
