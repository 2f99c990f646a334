"""The fields of the whole throw, for ParaView and other post-processors."""

import zlib
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fescf.fem.mesh import Floats, Mesh
from fescf.files import atomic
from fescf.output.scenes.cases import Solutions, solved_cases
from fescf.scf.result import FeFactors

_TYPES = {"<f4": "Float32", "<f8": "Float64", "<i4": "Int32", "|u1": "UInt8"}
_QUADRATIC_TETRA = 24
_BLOCK = 2**20  # bytes that are compressed together


def write_vtu(solutions: Solutions, factors: FeFactors, folder: Path) -> list[Path]:
    """One file a solution. Each peak gets an array of its own, because nominal stresses differ."""
    paths = []
    for purpose, solution in solutions.items():
        whole = solution.whole()
        arrays: dict[str, Floats] = {}
        for name, field in whole.fields.items():
            arrays |= {f"{name}_displacement": field.displacement, f"{name}_stress": field.stress}
        for case in solved_cases(solutions, factors):
            if case.purpose == purpose:
                stress = case.measure.of(whole.fields[case.load_case].stress)
                for peak in case.peaks:
                    place = case.place(peak).replace(" ", "_")
                    arrays[f"{case.load_case}_over_nominal_{place}"] = stress / peak.nominal_stress
        paths.append(write_grid(whole.mesh, arrays, folder / f"{purpose}.vtu"))
    return paths


def write_grid(mesh: Mesh, arrays: Mapping[str, Floats], path: Path) -> Path:
    """VTK's XML format with raw appended data. meshio writes only base64, which is a third larger."""
    cells = {
        "connectivity": mesh.cells.astype("<i4").ravel(),
        "offsets": 10 * np.arange(1, len(mesh.cells) + 1, dtype="<i4"),
        "types": np.full(len(mesh.cells), _QUADRATIC_TETRA, "u1"),
    }
    # Single precision halves the fields, and is far finer than the solution.
    fields = {name: values.astype("<f4") for name, values in arrays.items()}
    groups: dict[str, Any] = {"Points": {"Points": mesh.points}, "Cells": cells, "PointData": fields}
    lines = [
        '<?xml version="1.0"?>',
        '<VTKFile type="UnstructuredGrid" version="0.1" byte_order="LittleEndian" '
        'compressor="vtkZLibDataCompressor">',
        f'<UnstructuredGrid><Piece NumberOfPoints="{len(mesh.points)}" NumberOfCells="{len(mesh.cells)}">',
    ]
    data = bytearray()
    for tag, group in groups.items():
        lines.append(f"<{tag}>")
        for name, values in group.items():
            columns = f' NumberOfComponents="{values.shape[1]}"' if values.ndim > 1 else ""
            what = f'type="{_TYPES[values.dtype.str]}" Name="{name}"{columns}'
            lines.append(f'<DataArray {what} format="appended" offset="{len(data)}"/>')
            data += _compressed(values)
        lines.append(f"</{tag}>")
    lines += ["</Piece></UnstructuredGrid>", '<AppendedData encoding="raw">', "_"]
    with atomic(path) as temporary, temporary.open("wb") as stream:
        stream.writelines(["\n".join(lines).encode(), data, b"\n</AppendedData>\n</VTKFile>\n"])
    return path


def _compressed(values: NDArray[Any]) -> bytes:
    """The count of blocks, their size, the last one's size and each one's packed size; then the blocks."""
    raw = values.tobytes()
    blocks = [zlib.compress(raw[start : start + _BLOCK], 1) for start in range(0, len(raw), _BLOCK)]
    sizes = [len(blocks), _BLOCK, len(raw) - _BLOCK * (len(blocks) - 1), *map(len, blocks)]
    return b"".join([np.array(sizes, "<u4").tobytes(), *blocks])
