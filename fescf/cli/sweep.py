"""fescf sweep"""

from pathlib import Path
from typing import Annotated

import typer

from fescf.api.sweeping import run_sweep
from fescf.cli import common, options
from fescf.errors import FeError, InputError
from fescf.output.sweep.files import sweep_json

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
SchedulerOption = Annotated[
    str | None, typer.Option("--scheduler", metavar="ADDRESS", help="Run on this Dask scheduler's workers.")
]
WorkersOption = Annotated[
    int | None, typer.Option("--workers", metavar="N", help="At most so many workers on this machine.")
]


@options.with_fe_options
def sweep(
    fe: options.FeOptions,
    crank: options.CrankArgument,
    loads: LoadsArgument = None,
    vary: VaryOption = None,
    table: TableOption = None,
    as_json: options.JsonOption = False,
    out: options.OutOption = None,
    scf: options.ScfOption = "fe",
    method: options.MethodOption = 1,
    scheduler: SchedulerOption = None,
    workers: WorkersOption = None,
) -> None:
    """Compute variants of a throw in parallel; plot them with --out."""
    choices = {"scf": scf, "method": method, "scheduler": scheduler, "workers": workers, **fe}
    try:
        result = run_sweep(
            crank, loads, vary=_by_key(vary or []), table=table, out=out, progress=common.progress, **choices
        )
    except KeyboardInterrupt:
        if scf == "fe" and (out or fe["cache"]):
            without = "" if fe["cache"] else " without --no-cache"
            common.progress(f"Interrupted. Run the same command again{without} to resume.")
        raise
    common.show(result, sweep_json if as_json else None)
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
