"""fescf geometry"""

from fescf.api.inspecting import write_geometry
from fescf.cli import options


def geometry(crank: options.CrankArgument, out: options.FolderOption) -> None:
    """Write a drawing and a STEP file, to check the input."""
    print(*write_geometry(crank, out), sep="\n")
