"""fescf view"""

from pathlib import Path
from typing import Annotated

import typer

from fescf import api
from fescf.assessment.factors.comparison import NotConvergedError, ScfResult
from fescf.cli import common
from fescf.cli.source import SourceArgument, solved, warn_of_other_result
from fescf.errors import InputError
from fescf.files import prepare_folder
from fescf.inputs.crank.crank import Crank
from fescf.output.opening import crank_or_result

_CASES = "bending, torsion, three_point, oil_bending or oil_bore_torsion"
LoadCaseOption = Annotated[
    str | None,
    typer.Option("--load-case", metavar="NAME", help=f"{_CASES}. Default: bending, or with --out all."),
]
PicturesOption = Annotated[
    Path | None, typer.Option("--out", metavar="DIR", help="Write pictures and VTU here; needs no screen.")
]


def view(
    source: SourceArgument,
    out: PicturesOption = None,
    load_case: LoadCaseOption = None,
    tolerance: common.ToleranceOption = api.DEFAULT_TOLERANCE,
    model: common.ModelOption = "auto",
    no_cache: common.NoCacheOption = False,
) -> None:
    """Show the stresses in a window, or write them as pictures."""
    with common.reported_errors():
        load_case = load_case and load_case.replace("-", "_")
        try:
            found = crank_or_result(source)
        except NotConvergedError as error:
            found = error.result
        if load_case is not None:
            _check_load_case(found if isinstance(found, Crank) else found.crank, load_case)
        _check_destination(source, out)
        try:
            result = solved(found, tolerance, model, no_cache).trusted()
        except NotConvergedError as error:
            # The stresses help to find the cause, and their peaks are marked as not trusted.
            _present(error.result, out, load_case)
            raise
        _present(result, out, load_case)


def _check_load_case(throw: Crank, load_case: str) -> None:
    offered = ["bending", "torsion"] + ["three_point"] * (not throw.semi_built)
    offered += ["oil_bending", "oil_bore_torsion"] * bool(throw.oil_bore)
    if load_case not in offered:
        raise InputError(f"This throw has no load case {load_case!r}. Choose {', '.join(offered)}.")


def _check_destination(source: Path, out: Path | None) -> None:
    from fescf.output.rendering.pictures import has_screen

    if out is None:
        if not has_screen():
            raise InputError("There is no screen that can show a 3D window. Add --out DIR to write pictures.")
    else:
        warn_of_other_result(source, prepare_folder(out))


def _present(result: ScfResult, out: Path | None, load_case: str | None) -> None:
    if out is None:
        common.progress("Opening the window; press q in it to close it")
        api.view(result, load_case=load_case or "bending").show()
        return
    from fescf.cad.built.dimensions import solid_of
    from fescf.output.exports.vtu import write_vtu
    from fescf.output.rendering.pictures import PictureError, start_drawing, write_pictures

    common.progress(f"Writing to {out}")
    try:
        name, solid = result.crank.name, solid_of(result.crank)
        with start_drawing(name, solid, result.solutions(), result.fe, load_case) as drawing:
            print(*write_vtu(result.solutions(), result.fe, out), sep="\n", flush=True)
            print(*write_pictures(drawing, out), sep="\n")
    except PictureError as error:
        raise InputError(f"No pictures were written: {error}") from None
    except BrokenPipeError:
        raise
    except OSError as error:
        raise InputError(f"Cannot write to {out}: {error.strerror}. Make room, or choose another.") from None
