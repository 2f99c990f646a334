"""The files of `fescf loads` and `fescf static`, and the plots of an assessment."""

from pathlib import Path
from typing import TYPE_CHECKING

from fescf.files import atomic, write_text, writing_to
from fescf.output.documents.result import loads_json, static_json
from fescf.output.documents.target import prepare_document
from fescf.output.plots.figures import write_figures

if TYPE_CHECKING:
    from fescf.assessment.static import StaticResult
    from fescf.engine.result import EngineLoads


def write_plots(engine: "EngineLoads", folder: Path) -> list[Path]:
    from fescf.output.plots.engine import engine_figures

    return write_figures(engine_figures(engine), folder)


def write_loads(engine: "EngineLoads", folder: Path) -> list[Path]:
    with writing_to(folder):
        document = write_text(prepare_document(folder, "loads"), loads_json(engine) + "\n")
        return [document, *write_plots(engine, folder)]


def write_static(result: "StaticResult", folder: Path) -> list[Path]:
    import meshio

    from fescf.output.plots.static import static_figures

    field = result.field
    arrays = {"displacement": field.displacement, "stress": field.stress, "von_mises": result.von_mises}
    cells = [("tetra10", field.mesh.cells.astype("i4"))]
    grid = meshio.Mesh(field.mesh.points, cells, {name: a.astype("f4") for name, a in arrays.items()})
    with writing_to(folder):
        document = write_text(prepare_document(folder, "static"), static_json(result) + "\n")
        with atomic(folder / "static.vtu") as temporary:
            grid.write(temporary, file_format="vtu")
        return [document, folder / "static.vtu", *write_figures(static_figures(result), folder)]
