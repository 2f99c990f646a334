"""Reads a crankshaft from a CAD file. OpenCASCADE can crash or hang on one, so it runs in a child."""

import hashlib
import os
import tempfile
from pathlib import Path

from fescf.cad.imported.formats import UNITS, read_cad_file
from fescf.cad.imported.found import FoundShaft
from fescf.cad.missing import GMSH_MISSING
from fescf.children import Child, ChildError
from fescf.errors import FeError, InputError

_PATIENCE = 60, 6e-6  # seconds, and more for each byte
_AGAIN = "Export the crankshaft again, alone and as a solid in STEP."
_MESSAGES = {
    "failed": "OpenCASCADE could not read it ({}). " + _AGAIN,
    "crashed": "OpenCASCADE crashed on it ({}). " + _AGAIN,
    "hung": "OpenCASCADE did not finish with it in {}. " + _AGAIN,
}


def read_shaft(
    path: str | os.PathLike[str], *, body: int | None = None, unit: str | None = None
) -> FoundShaft:
    """`body` counts the file's solids from 1. `unit` is for a file that states none. Raises InputError."""
    try:
        return _read(Path(path), body, unit)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


def _read(path: Path, body: int | None, unit: str | None) -> FoundShaft:
    if unit is not None and unit not in UNITS:
        raise InputError(f'unit = "{unit}" is not known. Use one of {", ".join(UNITS)}.')
    file = read_cad_file(path)
    if unit and file.unit and unit != file.unit:
        raise InputError(f'it states its unit, {file.unit}, but unit = "{unit}". Leave unit out.')
    with (
        tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder,
        Child("fescf.cad.imported.jobs", OPENBLAS_NUM_THREADS="1", OMP_NUM_THREADS="1") as child,
    ):
        # A copy is what the checksum is of, and has the suffix that its content calls for.
        copy = Path(folder, "shaft" + file.suffix)
        copy.write_bytes(file.content.removeprefix(b"\xef\xbb\xbf"))
        checksum = hashlib.sha256(file.content).hexdigest()
        child.send("find_shaft", copy, checksum, file.unit, unit, body, file.part_sizes)
        try:
            found: FoundShaft | InputError = child.receive(_PATIENCE[0] + _PATIENCE[1] * len(file.content))
        except ChildError as error:
            if error.fault == "missing":
                raise FeError(GMSH_MISSING.format(error)) from None
            raise InputError(_MESSAGES[error.fault].format(error)) from None
    if isinstance(found, InputError):
        raise found
    return found
