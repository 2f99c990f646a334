"""fescf sweep"""

from pathlib import Path
from typing import Annotated

import typer

from fescf import api
from fescf.cli import common
from fescf.cli.assess import MethodOption
from fescf.errors import FeError, InputError

LoadsArgument = Annotated[Path | None, typer.Argument(metavar="[LOADS]", help="A load file, which adds Q.")]
VaryOption = Annotated[
    list[str] | None,
    typer.Option(
        "--vary",
        metavar="KEY=VALUES",
        help="Such as crankpin.fillet_radius=8:16:5 (first:last:count) or web.width=280,300. Repeat it for "
        "every combination.",
    ),
]
TableOption = Annotated[
    Path | None, typer.Option("--table", metavar="FILE", help="CSV or xlsx: keys on top, one variant a row.")
]
ScfOption = Annotated[str, typer.Option("--scf", metavar="fe|empirical", help="With empirical, no FE runs.")]
SchedulerOption = Annotated[
    str | None, typer.Option("--scheduler", metavar="ADDRESS", help="Run on this Dask scheduler's workers.")
]
WorkersOption = Annotated[
    int | None, typer.Option("--workers", metavar="N", help="At most so many workers on this machine.")
]


def sweep(
    crank: common.CrankArgument,
    loads: LoadsArgument = None,
    vary: VaryOption = None,
    table: TableOption = None,
    out: common.OutOption = None,
    as_json: common.JsonOption = False,
    scf: ScfOption = "fe",
    method: MethodOption = 1,
    scheduler: SchedulerOption = None,
    workers: WorkersOption = None,
    tolerance: common.ToleranceOption = api.DEFAULT_TOLERANCE,
    model: common.ModelOption = "auto",
    no_cache: common.NoCacheOption = False,
) -> None:
    """Compute variants of a throw in parallel; plot them with --out."""
    from fescf.output.sweep.files import sweep_json
    from fescf.output.sweep.tables import sheets
    from fescf.output.tables.terminal import print_sheets
    from fescf.study.sweep import run_sweep

    with common.reported_errors():
        try:
            result = run_sweep(
                crank,
                loads,
                vary=_by_key(vary or []),
                table=table,
                out=out,
                scf=scf,
                method=method,
                scheduler=scheduler,
                workers=workers,
                tolerance=tolerance,
                model=model,
                cache=not no_cache,
                progress=common.progress,
            )
        except KeyboardInterrupt:
            if scf == "fe" and (out or not no_cache):
                without = " without --no-cache" * no_cache
                common.progress(f"Interrupted. Run the same command again{without} to resume.")
            raise
        if as_json:
            print(sweep_json(result), flush=True)
        else:
            print_sheets(result.name, sheets(result), result.warnings)
        if out:
            common.progress(f"Wrote sweep.csv, sweep.json and the plots to {out}")
        if len(result.failed) == len(result.points):
            raise FeError("Every point failed.")


def _by_key(options: list[str]) -> dict[str, str]:
    found = {}
    for option in options:
        key, _, values = (part.strip() for part in option.partition("="))
        if not values:
            raise InputError(f"--vary {option!r}: write KEY=VALUES, as in crankpin.fillet_radius=8:16:5.")
        if key in found:
            raise InputError(f"--vary names {key} twice. Give all its values in one list.")
        found[key] = values
    return found
