"""fescf export"""

from typing import Annotated

import typer

from fescf import api
from fescf.cli import common
from fescf.cli.source import SourceArgument, solved, warn_of_other_result
from fescf.output.exports import folder as files
from fescf.output.opening import crank_or_result

SymmetricOption = Annotated[
    bool, typer.Option("--symmetric", help="Export the half or quarter that was solved, not the whole throw.")
]


def export(
    source: SourceArgument,
    out: common.FolderOption,
    symmetric: SymmetricOption = False,
    tolerance: common.ToleranceOption = api.DEFAULT_TOLERANCE,
    model: common.ModelOption = "auto",
    no_cache: common.NoCacheOption = False,
) -> None:
    """Write Abaqus/CalculiX decks, meshes, STEP and the factors."""
    with common.reported_errors():
        found = crank_or_result(source)
        files.prepare_export(out)
        warn_of_other_result(source, out)
        result = solved(found, tolerance, model, no_cache)
        common.progress(f"Writing to {out}")
        print(*files.export(result, out, symmetric=symmetric), sep="\n")
