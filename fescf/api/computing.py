"""The calls that compute a result."""

import os
from pathlib import Path
from typing import TYPE_CHECKING

from fescf.assessment.evaluation import evaluate
from fescf.assessment.factors.choice import Choices
from fescf.assessment.factors.comparison import ScfResult
from fescf.assessment.fatigue_tests.staircase import Staircase, dixon_mood
from fescf.assessment.plausibility import refuse_impossible
from fescf.assessment.verdict import Assessment
from fescf.inputs.crank.crank import Crank, read_crank
from fescf.inputs.loads.loads import Loads, read_loads
from fescf.inputs.settings import DEFAULT_TOLERANCE, FeSettings, fe_settings
from fescf.inputs.staircase.series import read_series
from fescf.inputs.toml.reader import Source, validate
from fescf.results import Progress, quiet

if TYPE_CHECKING:
    from fescf.assessment.static import StaticResult
    from fescf.engine.result import EngineLoads


def compute_scf(
    crank: Crank | Source,
    *,
    tolerance: float = DEFAULT_TOLERANCE,
    model: str = "auto",
    solver: str = "fast",
    cache: bool = True,
    progress: Progress | None = None,
) -> ScfResult:
    """The FE factors of a throw, refined until their estimated relative error is under `tolerance`.

    Raises InputError, or FeError if there is no trustworthy result.
    """
    return _solve(read_crank(crank), fe_settings(tolerance, model, solver), cache, progress).trusted()


def assess(
    crank: Crank | Source,
    loads: Loads | Source,
    *,
    scf: str = "fe",
    method: int = 1,
    tolerance: float = DEFAULT_TOLERANCE,
    model: str = "auto",
    solver: str = "fast",
    cache: bool = True,
    progress: Progress | None = None,
) -> Assessment:
    """The rule's fatigue calculation, with "fe" or "empirical" factors. Raises as `compute_scf` does."""
    throw, settings = read_crank(crank), fe_settings(tolerance, model, solver)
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
    solver: str = "fast",
    progress: Progress | None = None,
) -> "StaticResult":
    """The throw's stress and deformation at `angle` degrees after firing top dead centre."""
    from fescf.assessment.static import static_result

    chosen = fe_settings(solver=solver).solver
    return static_result(*_possible(crank, loads), angle, point, chosen, progress or quiet)


def evaluate_staircase(
    file: str | os.PathLike[str], *, sheet: str | None = None, decimal: str | None = None
) -> Staircase:
    """The fatigue strength from a table of staircase tests, by Dixon and Mood. Raises InputError."""
    return dixon_mood(read_series(Path(file), sheet, decimal))


def _possible(crank: Crank | Source, loads: Loads | Source) -> tuple[Crank, Loads]:
    inputs = read_crank(crank), read_loads(loads)
    refuse_impossible(*inputs)
    return inputs


def _solve(crank: Crank, settings: FeSettings, cache: bool, progress: Progress | None) -> ScfResult:
    from fescf.assessment.fe_job import fe_job  # loads NumPy

    job = fe_job(crank, settings)
    return ScfResult(crank, job.settings, *job.solve(progress or quiet, cache))
