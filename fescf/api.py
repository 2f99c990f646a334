"""The Python calls behind the commands. A crank or loads is a path, a mapping or an object already read."""

import os
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

from fescf.assessment.evaluation import evaluate
from fescf.assessment.factors.choice import Choices
from fescf.assessment.factors.comparison import ScfResult
from fescf.assessment.plausibility import refuse_impossible
from fescf.assessment.verdict import Assessment
from fescf.inputs.crank.crank import Crank, read_crank
from fescf.inputs.loads.loads import Loads, read_loads
from fescf.inputs.settings import FeSettings
from fescf.inputs.toml.reader import Source, validate

if TYPE_CHECKING:
    import pyvista

    from fescf.assessment.fatigue_tests.staircase import Staircase
    from fescf.assessment.static import StaticResult
    from fescf.engine.result import EngineLoads
    from fescf.output.opening import Openable

Progress = Callable[[str], None]
DEFAULT_TOLERANCE: float = FeSettings.model_fields["tolerance"].default


def compute_scf(
    crank: Crank | Source,
    *,
    tolerance: float = DEFAULT_TOLERANCE,
    model: str = "auto",
    cache: bool = True,
    progress: Progress | None = None,
) -> ScfResult:
    """The FE factors of a throw, refined until their estimated relative error is under `tolerance`.

    Raises InputError, or FeError if there is no trustworthy result.
    """
    return _solve(read_crank(crank), _settings(tolerance, model), cache, progress).trusted()


def assess(
    crank: Crank | Source,
    loads: Loads | Source,
    *,
    scf: str = "fe",
    method: int = 1,
    tolerance: float = DEFAULT_TOLERANCE,
    model: str = "auto",
    cache: bool = True,
    progress: Progress | None = None,
) -> Assessment:
    """The rule's fatigue calculation, with "fe" or "empirical" factors. Raises as `compute_scf` does."""
    throw, settings = read_crank(crank), _settings(tolerance, model)
    choices = validate(Choices, {"scf": scf, "method": method})
    return evaluate(throw, read_loads(loads), choices, lambda: _solve(throw, settings, cache, progress))


def compute_loads(crank: Crank | Source, loads: Loads | Source) -> "EngineLoads":
    """Forces and moments over the cycle at each operating point, and any torsional vibration."""
    from fescf.engine.result import engine_loads

    return engine_loads(*_possible(crank, loads))


def compute_static(
    crank: Crank | Source,
    loads: Loads | Source,
    *,
    angle: float,
    point: str = "rated",
    progress: Progress | None = None,
) -> "StaticResult":
    """The throw's stress and deformation at `angle` degrees after firing top dead centre."""
    from fescf.assessment.static import static_result

    return static_result(*_possible(crank, loads), angle, point, progress or (lambda _: None))


def evaluate_staircase(
    file: str | os.PathLike[str], *, sheet: str | None = None, decimal: str | None = None
) -> "Staircase":
    """The fatigue strength from a table of staircase tests, by Dixon and Mood. Raises InputError."""
    from fescf.assessment.fatigue_tests.staircase import dixon_mood
    from fescf.inputs.staircase.series import read_series

    return dixon_mood(read_series(Path(file), sheet, decimal))


def view(
    crank: "Openable",
    *,
    load_case: str = "bending",
    tolerance: float = DEFAULT_TOLERANCE,
    model: str = "auto",
    cache: bool = True,
    progress: Progress | None = None,
) -> "pyvista.Plotter":
    """A plotter with one load case's stresses, for a throw, a result or a saved one; call its `show()`."""
    from fescf.output.opening import crank_or_result

    result = crank_or_result(crank)
    if not isinstance(result, ScfResult):
        result = compute_scf(result, tolerance=tolerance, model=model, cache=cache, progress=progress)
    from fescf.cad.built.dimensions import solid_of
    from fescf.output.scenes.window import build_plotter

    return build_plotter(result.crank.name, solid_of(result.crank), result.solutions(), result.fe, load_case)


def _possible(crank: Crank | Source, loads: Loads | Source) -> tuple[Crank, Loads]:
    inputs = read_crank(crank), read_loads(loads)
    refuse_impossible(*inputs)
    return inputs


def _settings(tolerance: float, model: str) -> FeSettings:
    return validate(FeSettings, {"tolerance": tolerance, "model": model})


def _solve(crank: Crank, settings: FeSettings, cache: bool, progress: Progress | None) -> ScfResult:
    from fescf.assessment.fe_job import fe_job  # loads NumPy

    job = fe_job(crank, settings)
    return ScfResult(crank, job.settings, *job.solve(progress or (lambda message: None), cache))
