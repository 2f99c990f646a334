"""The FE result behind whatever a user hands to the viewer or to the export."""

import os
from pathlib import Path

from fescf.assessment.factors.comparison import ScfResult
from fescf.assessment.verdict import Assessment
from fescf.errors import InputError
from fescf.inputs.crank.crank import Crank, read_crank
from fescf.inputs.toml.reader import Source
from fescf.output.saved import read_result

Openable = ScfResult | Assessment | Crank | Source


def crank_or_result(source: Openable) -> Crank | ScfResult:
    """A folder or a .json file is a saved result. Raises NotConvergedError if that is not trustworthy."""
    name = "The result"
    if isinstance(source, str | os.PathLike):
        path = Path(source)
        if path.is_dir() or path.suffix.lower() == ".json":
            name, source = str(path), read_result(path)
    if isinstance(source, Assessment):
        if source.scf is None:
            raise InputError(f"{name} is an assessment without FE, so it has no mesh. Give the crank file.")
        return source.scf
    return source if isinstance(source, ScfResult) else read_crank(source)
