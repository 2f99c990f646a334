"""The files of `fescf loads` and `fescf static`, and the plots of an assessment."""

import json
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

from fescf.errors import InputError
from fescf.files import atomic, prepare_folder, write_text
from fescf.output.document import loads_json, static_json

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from fescf.assessment.static import StaticResult
    from fescf.engine.result import EngineLoads


def prepare_document(folder: Path, kind: str) -> Path:
    """The path of the JSON document, which may replace only an earlier one."""
    path = prepare_folder(folder) / f"{kind}.json"
    try:
        ours = not path.exists() or "fescf_version" in json.loads(path.read_bytes())
    except (OSError, ValueError, TypeError, RecursionError):
        ours = False
    if not ours:
        raise InputError(f"{path} is not a result of fescf and would be overwritten. Choose another folder.")
    return path


@contextmanager
def writing_to(folder: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(
            f"Cannot write to {folder}: {error.strerror}. Make room, or choose another."
        ) from None


def write_plots(engine: "EngineLoads", folder: Path) -> list[Path]:
    from fescf.output.engine_plots import engine_figures

    return write_figures(engine_figures(engine), folder)


def write_loads(engine: "EngineLoads", folder: Path) -> list[Path]:
    with writing_to(folder):
        document = write_text(prepare_document(folder, "loads"), loads_json(engine) + "\n")
        return [document, *write_plots(engine, folder)]


def write_static(result: "StaticResult", folder: Path) -> list[Path]:
    import meshio

    from fescf.output.static_plots import static_figures

    field = result.field
    arrays = {"displacement": field.displacement, "stress": field.stress, "von_mises": result.von_mises}
    cells = [("tetra10", field.mesh.cells.astype("i4"))]
    grid = meshio.Mesh(field.mesh.points, cells, {name: a.astype("f4") for name, a in arrays.items()})
    with writing_to(folder):
        document = write_text(prepare_document(folder, "static"), static_json(result) + "\n")
        with atomic(folder / "static.vtu") as temporary:
            grid.write(temporary, file_format="vtu")
        return [document, folder / "static.vtu", *write_figures(static_figures(result), folder)]


def write_figures(figures: "Mapping[str, Figure]", folder: Path) -> list[Path]:
    paths = [folder / f"{stem}.png" for stem in figures]
    for path, figure in zip(paths, figures.values(), strict=True):
        with atomic(path) as temporary:
            figure.savefig(temporary)
    return paths
