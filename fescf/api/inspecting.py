"""The calls with which users check a shape before they solve it."""

import os
from pathlib import Path

from fescf.api.opening import CrankSource, opened
from fescf.assessment.shaft.crankshaft import Crankshaft
from fescf.assessment.shaft.inspection import Inspection
from fescf.assessment.shaft.opening import Opener, shaft_faults
from fescf.errors import InputError
from fescf.files import prepare_folder
from fescf.inputs.crank.cad_crank import is_cad_file
from fescf.inputs.crank.crank import Crank, read_crank
from fescf.output.geometry_files import refuse_source, write_throw
from fescf.output.inspection import write_inspection
from fescf.output.throw_folders import throw_folders
from fescf.results import Progress, quiet


def inspect_shaft(
    file: CrankSource,
    *,
    out: str | os.PathLike[str] | None = None,
    cache: bool = True,
    progress: Progress | None = None,
) -> Inspection:
    """Find and measure the throws in a CAD file, or in a crank file's [solid]. It solves nothing.

    `out` gets a marked picture, the drawings and, for a CAD file, a crank.toml. Raises InputError.
    """
    if isinstance(crank := read_crank(file), Crank):
        raise InputError(
            "This crank file has dimensions and no [solid], so there is nothing to find. Give a STEP, IGES "
            "or BREP file, or draw this throw with `fescf geometry`."
        )
    shaft = Opener(cache, progress or quiet).shaft(crank)
    result = Inspection(shaft, shaft_faults(shaft))
    if out is not None:
        bare = isinstance(file, str | os.PathLike) and is_cad_file(Path(file))
        paths = write_inspection(result, prepare_folder(Path(out)), crank_file=bare)
        (progress or quiet)(f"Wrote {', '.join(map(str, paths))}")
    return result


def write_geometry(crank: CrankSource, folder: str | os.PathLike[str]) -> list[Path]:
    """Write drawing.svg, drawing.png and throw.step (in mm) to a folder, and return their paths.

    Raises InputError, or FeError if the solid cannot be built; the drawings are written even then.
    """
    subject, out = opened(crank), prepare_folder(Path(folder))
    if not isinstance(subject, Crankshaft):
        return write_throw(subject, out)
    folders = throw_folders(out, list(subject.cranks), min(subject.cranks))
    for own in folders.values():
        refuse_source(subject.crank, own)
    return [path for number, own in folders.items() for path in write_throw(subject.cranks[number], own)]
