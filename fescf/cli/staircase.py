"""fescf staircase"""

from pathlib import Path
from typing import Annotated

import typer

from fescf.api import computing
from fescf.cli import common, options
from fescf.output.staircase import staircase_json, write_staircase

FileArgument = Annotated[
    Path, typer.Argument(metavar="FILE", help="CSV, text or xlsx, with columns stress and result.")
]
SheetOption = Annotated[str | None, typer.Option("--sheet", metavar="NAME", help="The workbook's sheet.")]
DecimalOption = Annotated[
    str | None, typer.Option("--decimal", metavar=".|,", help="The decimal mark, where it is not evident.")
]


def staircase(
    file: FileArgument,
    as_json: options.JsonOption = False,
    out: options.OutOption = None,
    sheet: SheetOption = None,
    decimal: DecimalOption = None,
) -> None:
    """Evaluate a staircase fatigue test; plot it with --out."""
    result = computing.evaluate_staircase(file, sheet=sheet, decimal=decimal)
    common.show(result, staircase_json if as_json else None)
    if out:
        common.report_written(write_staircase(result, out), out)
