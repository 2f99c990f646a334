"""fescf example"""

from pathlib import Path
from typing import Annotated

import typer

from fescf.examples import write_examples


def example(folder: Annotated[Path, typer.Argument(metavar="DIR", help="Where to write them.")]) -> None:
    """Write example crank and load files to start from."""
    print(*write_examples(folder), sep="\n")
