"""fescf loads"""

from fescf import api
from fescf.cli import common
from fescf.output.documents.result import loads_json
from fescf.output.documents.target import prepare_document
from fescf.output.engine_files import write_loads
from fescf.output.tables.engine import engine_sheets


def loads(
    crank: common.CrankArgument,
    loads: common.LoadsArgument,
    as_json: common.JsonOption = False,
    out: common.OutOption = None,
) -> None:
    """Compute the loads from a pressure curve; plot them with --out."""
    with common.reported_errors():
        result = api.compute_loads(*common.read_inputs(crank, loads))
        if out:
            prepare_document(out, "loads")
        if as_json:
            print(loads_json(result), flush=True)
        else:
            from fescf.output.tables.terminal import print_sheets

            print_sheets(result.crank.name, engine_sheets(result), result.warnings)
        if out:
            common.report_written(write_loads(result, out))
