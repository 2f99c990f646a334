"""fescf geometry"""

from fescf.cli import options
from fescf.output.geometry_files import write_geometry


def geometry(crank: options.CrankArgument, out: options.FolderOption) -> None:
    """Write a drawing and a STEP file, to check the input."""
    print(*write_geometry(crank, out), sep="\n")
