"""Solves load cases on one mesh."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from importlib import import_module
from typing import cast

import numpy as np

from fescf.errors import FeError
from fescf.fem.mesh import Mesh
from fescf.fem.problem import Material, Problem, Response
from fescf.inputs.settings import SolverName
from fescf.results import Progress, quiet
from fescf.scf.model import load_cases
from fescf.scf.model.fields import Field, Solution
from fescf.scf.model.load_cases import LoadCase

Solve = Callable[[Mesh, Material, Sequence[Problem]], list[Response]]
_LARGEST_EQUILIBRIUM_ERROR = 1e-3
# Each loads heavy libraries, so only the one that is chosen is imported.
_SOLVERS = {"fast": "fescf.fem.fast.solver", "scikit-fem": "fescf.fem.scikit_fem"}


@dataclass(frozen=True)
class Solved:
    solution: Solution
    equilibrium_error: float
    work: dict[str, float]  # of each case's loads; it grows towards its true value as the mesh is refined


def load_solver(solver: SolverName, progress: Progress = quiet) -> Solve:
    """`progress` hears of it if the fast one has to be compiled."""
    module = import_module(_SOLVERS[solver])
    if solver == "fast":
        module.warm_up(progress)
    return cast(Solve, module.solve)


def solve(
    mesh: Mesh, span: float, material: Material, cases: Sequence[LoadCase], solver: SolverName = "fast"
) -> Solved:
    problems = [load_cases.problem(mesh, span, case) for case in cases]
    responses = load_solver(solver)(mesh, material, problems)
    fields: dict[str, Field] = {}
    work: dict[str, float] = {}
    errors, as_moment = [], np.repeat([span / 2, 1], 3)
    for case, problem, response in zip(cases, problems, responses, strict=True):
        fields[case.name] = Field(response.displacement, response.stress, case.load, case.parity)
        work[case.name] = float((response.forces * response.displacement).sum())
        misfit = load_cases.imbalance(mesh, case, problem.supports, response.forces, case.end_loads())
        errors.append((misfit * as_moment).max() / (case.load * (1 if case.moment else span / 2)))
    return Solved(Solution(mesh, fields, span), checked_equilibrium(errors), work)


def checked_equilibrium(errors: Sequence[float]) -> float:
    """The largest of these ratios to the load."""
    if not (largest := float(np.max(errors))) < _LARGEST_EQUILIBRIUM_ERROR:
        raise FeError(f"loads and reactions are out of balance by {largest:.2%}")
    return largest
