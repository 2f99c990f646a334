"""The files of `fescf loads` and `fescf static`, and the plots of an assessment."""

from pathlib import Path
from typing import TYPE_CHECKING

from fescf.files import write_text, writing_to
from fescf.output.documents.result import loads_json, static_json
from fescf.output.documents.writing import prepare_document
from fescf.output.plots.figures import write_figures

if TYPE_CHECKING:
    from fescf.assessment.static import StaticResult
    from fescf.engine.result import EngineLoads


def write_plots(engine: "EngineLoads", folder: Path) -> list[Path]:
    from fescf.output.plots.engine import engine_figures

    return write_figures(engine_figures(engine), folder)


def write_loads(engine: "EngineLoads", folder: Path) -> list[Path]:
    with writing_to(folder):
        document = write_text(prepare_document(folder, "loads.json"), loads_json(engine) + "\n")
        return [document, *write_plots(engine, folder)]


def write_static(result: "StaticResult", folder: Path) -> list[Path]:
    from fescf.output.exports.vtu import write_grid
    from fescf.output.plots.static import static_figures

    field = result.field
    arrays = {"displacement": field.displacement, "stress": field.stress, "von_mises": result.von_mises}
    with writing_to(folder):
        document = write_text(prepare_document(folder, "static.json"), static_json(result) + "\n")
        grid = write_grid(field.mesh, arrays, folder / "static.vtu")
        return [document, grid, *write_figures(static_figures(result), folder)]
