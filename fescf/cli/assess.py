"""fescf assess"""

import typer

from fescf.api import computing
from fescf.assessment.factors.comparison import NotConvergedError
from fescf.cli import common, options
from fescf.output.documents.result import to_json
from fescf.output.documents.writing import prepare_output


@options.with_fe_options
def assess(
    fe: options.FeOptions,
    crank: options.CrankArgument,
    loads: options.LoadsArgument,
    scf: options.ScfOption = "fe",
    method: options.MethodOption = 1,
    as_json: options.JsonOption = False,
    out: options.OutOption = None,
) -> None:
    """Run the rule's fatigue calculation; --out writes its report. Exits 1 if not accepted."""
    inputs = common.read_inputs(crank, loads)
    if out:
        prepare_output(out)
    try:
        result = computing.assess(*inputs, scf=scf, method=method, **fe, progress=common.progress)
    except NotConvergedError as error:
        # The marked report shows why, and replaces any earlier verdict in that folder.
        common.save(error.result, out)
        raise
    common.show(result, to_json if as_json else None)
    common.save(result, out)
    if not result.accepted:
        raise typer.Exit(common.NOT_ACCEPTED)
