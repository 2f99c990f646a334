"""fescf geometry"""

from fescf.cli import common
from fescf.output.geometry_files import write_geometry


def geometry(crank: common.CrankArgument, out: common.FolderOption) -> None:
    """Write a drawing and a STEP file, to check the input."""
    with common.reported_errors():
        print(*write_geometry(crank, out), sep="\n")
