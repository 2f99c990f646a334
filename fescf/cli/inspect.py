"""fescf inspect"""

from pathlib import Path
from typing import Annotated

import typer

from fescf.api.inspecting import inspect_shaft
from fescf.cli import common, options
from fescf.output.inspection import inspection_json

FileArgument = Annotated[
    Path, typer.Argument(metavar="FILE", help="STEP, IGES or BREP, or a crank file with a [solid].")
]


def inspect(
    file: FileArgument,
    as_json: options.JsonOption = False,
    out: options.OutOption = None,
    no_cache: options.NoCacheOption = False,
) -> None:
    """Find and measure the throws in a CAD file.

    --out writes a marked picture, the dimensioned drawing and a crank file to go on with.
    """
    result = inspect_shaft(file, out=out, cache=not no_cache, progress=common.progress)
    common.show(result, inspection_json if as_json else None)
