"""The list of commands."""

from typing import Annotated

import typer

from fescf import __version__
from fescf.cli.assess import assess
from fescf.cli.example import example
from fescf.cli.export import export
from fescf.cli.geometry import geometry
from fescf.cli.loads import loads
from fescf.cli.scf import scf
from fescf.cli.staircase import staircase
from fescf.cli.static import static
from fescf.cli.sweep import sweep
from fescf.cli.view import view

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)
app.command()(scf)
app.command()(assess)
app.command()(loads)
app.command()(static)
app.command()(staircase)
app.command()(view)
app.command()(sweep)
app.command()(export)
app.command()(geometry)
app.command()(example)


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"fescf {__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    """Crankshaft stress concentration factors by FE, and the IACS UR M53 fatigue calculation.

    Exit status: 0 done (and accepted), 1 not accepted, 2 bad input, 3 no trustworthy FE result.
    """
