"""fescf staircase"""

from pathlib import Path
from typing import Annotated

import typer

from fescf import api
from fescf.cli import common

FileArgument = Annotated[
    Path, typer.Argument(metavar="FILE", help="CSV, text or xlsx, with columns stress and result.")
]
SheetOption = Annotated[str | None, typer.Option("--sheet", metavar="NAME", help="The workbook's sheet.")]
DecimalOption = Annotated[
    str | None, typer.Option("--decimal", metavar=".|,", help="The decimal mark, where it is not evident.")
]


def staircase(
    file: FileArgument,
    as_json: common.JsonOption = False,
    out: common.OutOption = None,
    sheet: SheetOption = None,
    decimal: DecimalOption = None,
) -> None:
    """Evaluate a staircase fatigue test; plot it with --out."""
    from fescf.output import staircase as output

    with common.reported_errors():
        result = api.evaluate_staircase(file, sheet=sheet, decimal=decimal)
        if as_json:
            print(output.staircase_json(result), flush=True)
        else:
            from fescf.output.tables.terminal import print_sheets

            closing = output.strength_line(result), "bold" if result.valid else "bold red"
            print_sheets(
                output.staircase_name(result), output.staircase_sheets(result), result.warnings, closing
            )
        if out:
            common.report_written(output.write_staircase(result, out))
