"""fescf export"""

from typing import Annotated

import typer

from fescf.api import showing
from fescf.cli import common, options
from fescf.cli.source import solved, warn_of_other_result
from fescf.output.exports.folder import prepare_export, write_export

SymmetricOption = Annotated[
    bool, typer.Option("--symmetric", help="Export the half or quarter that was solved, not the whole throw.")
]


@options.with_fe_options
def export(
    fe: options.FeOptions,
    source: options.SourceArgument,
    out: options.FolderOption,
    symmetric: SymmetricOption = False,
) -> None:
    """Write Abaqus/CalculiX decks, meshes, STEP and the factors."""
    found = showing.crank_or_result(source)
    prepare_export(out)
    warn_of_other_result(source, out)
    result = solved(found, fe)
    common.progress(f"Writing to {out}")
    print(*write_export(result, out, symmetric), sep="\n")
