"""Every factor of one throw, on finer and finer meshes."""

from fescf import read_crank
from fescf.cad.built.dimensions import solid_of
from fescf.inputs.settings import Elasticity, FeSettings
from fescf.results import quiet
from fescf.scf.run import compute_factors
from validation.page import table
from validation.reference_throws import crank


def refined(tables, levels):
    """The factors after all these levels; a tolerance of zero lets none of them be the last."""
    settings = FeSettings.model_construct(tolerance=0.0)
    solid = solid_of(read_crank(tables))
    return compute_factors(solid, Elasticity(), settings, quiet, levels)[0]


def tables():
    factors = refined(crank("medium-speed", psi=0), (0, 1, 2, 3, 5))
    rows = []
    for run in factors.runs:
        rows.append(
            [f"Unknowns, {run.purpose.replace('_', ' ')}", *(f"{level.unknowns:,}" for level in run.levels)]
        )
        rows += [
            [peak.factor, *(f"{value:.4f}" for value in peak.history)]
            for peak in factors.peaks
            if peak.place == 0 and peak.purpose == run.purpose
        ]
    heading = "", "Mesh 1", "Mesh 2 (the usual last)", "Mesh 3", "Mesh 4", "Mesh 6"
    return f"The medium-speed throw with its oil bore at ψ = 0°.\n\n{table(heading, rows)}"
