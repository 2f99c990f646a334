"""fescf scf"""

from fescf import api
from fescf.assessment.factors.comparison import NotConvergedError
from fescf.cli import common
from fescf.inputs.crank.crank import read_crank
from fescf.output.saved import prepare_output


def scf(
    crank: common.CrankArgument,
    as_json: common.JsonOption = False,
    out: common.OutOption = None,
    tolerance: common.ToleranceOption = api.DEFAULT_TOLERANCE,
    model: common.ModelOption = "auto",
    no_cache: common.NoCacheOption = False,
) -> None:
    """Compute FE factors and compare them with the empirical ones."""
    with common.reported_errors():
        throw = read_crank(crank)
        if out:
            prepare_output(out)
        try:
            result = api.compute_scf(
                throw, tolerance=tolerance, model=model, cache=not no_cache, progress=common.progress
            )
        except NotConvergedError as error:
            common.deliver(error.result, as_json, out)
            raise
        common.deliver(result, as_json, out)
