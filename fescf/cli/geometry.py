"""fescf geometry"""

from pathlib import Path
from typing import Annotated

import typer

from fescf.cli import common
from fescf.output.geometry_files import write_geometry

FolderOption = Annotated[Path, typer.Option("--out", metavar="DIR", help="Write the files here.")]


def geometry(crank: common.CrankArgument, out: FolderOption) -> None:
    """Write a dimensioned drawing and a STEP file, to check the input before solving."""
    with common.reported_errors():
        print(*write_geometry(crank, out), sep="\n")
