"""What `fescf inspect` prints and writes."""

import json
import os
import warnings
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from fescf.assessment.shaft.crankshaft import Crankshaft
from fescf.assessment.shaft.inspection import Inspection
from fescf.files import write_text, writing_to
from fescf.inputs.crank.crank import Crank
from fescf.output.documents.result import factors_part
from fescf.output.documents.shaft import shaft_part
from fescf.output.documents.writing import as_json, heading
from fescf.output.tables.factors import comparison_sheets, range_sheets
from fescf.output.tables.shaft import dimensions, throw_sheets
from fescf.output.tables.sheet import Sheet
from fescf.output.throw_folders import throw_folders
from fescf.store import digest_of

CRANK_FILE = "crank.toml"
_STAMP = "# Written by fescf inspect, which replaces it only while it is unedited: {}\n"


def inspection_json(result: Inspection) -> str:
    shaft = result.shaft
    formulas = {number: factors_part(crank, None) for number, crank in shaft.cranks.items()}
    named = {"name": shaft.crank.name, "warnings": result.warnings, "solvable": not result.faults}
    return as_json(heading(result) | named | shaft_part(shaft, formulas))


def inspection_sheets(result: Inspection) -> Iterator[Sheet]:
    def formulas(crank: Crank) -> list[Sheet]:
        return [*range_sheets(crank), *comparison_sheets(crank, None)]

    return throw_sheets(result.shaft, result.shaft.cranks, formulas)


def write_inspection(result: Inspection, folder: Path, crank_file: bool) -> list[Path]:
    from fescf.output.rendering import pictures  # loads NumPy
    from fescf.output.shaft.picture import start_shaft

    shaft, throws = result.shaft, {throw.number: throw for throw in result.shaft.distinct}
    with writing_to(folder), start_shaft(shaft, folder) as drawing:
        # Imported only now, while VTK works.
        from fescf.output.drawing.figure import draw_found, save_drawings

        paths = _write_crank_file(shaft, folder / CRANK_FILE) if crank_file else []
        for number, own in throw_folders(folder, list(throws), min(throws)).items():
            paths += save_drawings(draw_found(shaft.crank.name, throws[number], shaft.drawn), own)
        try:
            paths += pictures.write_pictures(drawing, folder)
        except pictures.PictureError as error:
            warnings.warn(f"The shaft could not be drawn: {error}", stacklevel=3)
    return paths


def _write_crank_file(shaft: Crankshaft, path: Path) -> list[Path]:
    if os.path.lexists(path) and not _is_unedited(path):
        warnings.warn(f"{path} is your own or was edited, so it is left as it is.", stacklevel=4)
        return []
    text = "".join(f"{line}\n" for line in _crank_lines(shaft, path.parent))
    return [write_text(path, _STAMP.format(digest_of(text)) + text)]


def _is_unedited(path: Path) -> bool:
    try:
        stamp, text = path.read_text(encoding="utf-8").split("\n", 1)
    except (OSError, ValueError):
        return False
    return f"{stamp}\n" == _STAMP.format(digest_of(text))


def _crank_lines(shaft: Crankshaft, folder: Path) -> Iterator[str]:
    file, first = shaft.crank.path.parent.resolve() / shaft.crank.path.name, shaft.distinct[0]
    with suppress(ValueError):  # on another drive
        file = Path(os.path.relpath(file, folder.resolve()))
    yield f"name = {_quoted(shaft.crank.name)}"
    for throw in shaft.distinct:
        yield f"\n# {shaft.label(throw.number)}, as measured, in mm and degrees:"
        yield from (f"#   {key}: {cell}" for key, cell in dimensions(throw).items())
    yield f"\n[solid]\nfile = {_quoted(file.as_posix())}"
    if shaft.found.body_count > 1:
        yield f"# body = {shaft.found.body}"
    corners = (f for throw in shaft.distinct for f in throw.fillets if f.wall and not f.profile)
    if sharp := sorted({fillet.place.removesuffix("_fillet") for fillet in corners}):
        yield "# Corners are drawn sharp. Put in the radii R with which they are made, and remove the #."
        yield f"# add_fillets = {{ {', '.join(f'{name} = R' for name in sharp)} }}"
    if any(not found.outlet.bore.outlet_radius for throw in shaft.distinct for found in throw.outlets):
        yield "# The oil bore's outlet is drawn sharp. Put in its radius R, and remove the #."
        yield "# add_outlet_radius = R"
    yield "\n[throw]\n# Only where the bearings' centres are not the measured ones:"
    yield f"# web_centre = {first.throw.web_centre:.6g}\n# bearing_span = {first.throw.bearing_span:.6g}"
    yield "\n[material]\n# To assess, fill in the strength in N/mm^2 and the forging, and remove each #."
    yield "# tensile_strength ="
    yield '# forging = "free-form"  # or "continuous-grain-flow", "drop-forged" or "cast-cold-rolled"'


def _quoted(text: str) -> str:
    """A TOML string."""
    return json.dumps(text, ensure_ascii=False).replace("\x7f", "\\u007f")
