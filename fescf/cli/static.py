"""fescf static"""

from typing import Annotated

import typer

from fescf import api
from fescf.cli import common
from fescf.output.documents.result import static_json
from fescf.output.documents.target import prepare_document
from fescf.output.engine_files import write_static
from fescf.output.tables.engine import static_sheets

AngleOption = Annotated[
    float, typer.Option("--angle", metavar="DEGREES", help="Crank angle after firing top dead centre.")
]
PointOption = Annotated[str, typer.Option("--point", metavar="NAME", help="The operating point.")]


def static(
    crank: common.CrankArgument,
    loads: common.LoadsArgument,
    angle: AngleOption,
    point: PointOption = "rated",
    as_json: common.JsonOption = False,
    out: common.OutOption = None,
) -> None:
    """Compute stress and deformation at one crank angle.

    --out writes them as pictures and a VTU file.
    """
    with common.reported_errors():
        inputs = common.read_inputs(crank, loads)
        if out:
            prepare_document(out, "static")
        result = api.compute_static(*inputs, angle=angle, point=point, progress=common.progress)
        if as_json:
            print(static_json(result), flush=True)
        else:
            from fescf.output.tables.terminal import print_sheets

            print_sheets(result.crank.name, static_sheets(result), result.warnings)
        if out:
            common.report_written(write_static(result, out))
