"""fescf assess"""

from typing import Annotated

import typer

from fescf import api
from fescf.assessment.factors.comparison import NotConvergedError
from fescf.cli import common
from fescf.output.saved import prepare_output

ScfOption = Annotated[
    str, typer.Option("--scf", metavar="fe|empirical", help="The source of factors that are not measured.")
]
MethodOption = Annotated[
    int, typer.Option("--method", metavar="1|2", help="Journal fillet: beta_B with beta_Q, or beta_BQ.")
]


def assess(
    crank: common.CrankArgument,
    loads: common.LoadsArgument,
    scf: ScfOption = "fe",
    method: MethodOption = 1,
    as_json: common.JsonOption = False,
    out: common.OutOption = None,
    tolerance: common.ToleranceOption = api.DEFAULT_TOLERANCE,
    model: common.ModelOption = "auto",
    no_cache: common.NoCacheOption = False,
) -> None:
    """Run the rule's fatigue calculation; --out writes its report. Exits 1 if not accepted."""
    with common.reported_errors():
        inputs = common.read_inputs(crank, loads)
        if out:
            prepare_output(out)
        try:
            result = api.assess(
                *inputs,
                scf=scf,
                method=method,
                tolerance=tolerance,
                model=model,
                cache=not no_cache,
                progress=common.progress,
            )
        except NotConvergedError as error:
            # The marked report shows why, and replaces any earlier verdict in that folder.
            common.save(error.result, out)
            raise
        common.deliver(result, as_json, out)
    if not result.accepted:
        raise typer.Exit(common.NOT_ACCEPTED)
