"""Assessments on made-up FE factors, with made-up stresses below and along every hardened surface."""

import math

from samples import FE_VALUES, made_up_factors

import fescf
from fescf.assessment.evaluation import evaluate
from fescf.assessment.factors.choice import Choices
from fescf.assessment.factors.comparison import ScfResult
from fescf.assessment.treatments.layers import layers
from fescf.inputs.settings import FeSettings
from fescf.scf.profiles.probe import Profile

POSITIVE = FE_VALUES | {"gamma_B": 3.0, "gamma_T": 4.0}
# The sample throw has 6 L1 / W = 8.4, so beta_BQ = beta_B + beta_Q / 8.4.
NEGATIVE = POSITIVE | {"beta_Q": -4.2, "beta_BQ": 2.0}
_CURVES = {
    "crankpin_fillet": ("alpha_B", "alpha_T"),
    "journal_fillet": ("beta_B", "beta_BQ", "beta_T"),
    "oil_bore": ("gamma_B", "gamma_T"),
}


def _profile(layer, values):
    """Bending fades as e^(-t/5) and peaks at 0.6 of the rounding; torsion as e^(-t/10), and at 0.3."""
    probe, below, along = layer.probe, {}, {}
    for name in _CURVES[layer.place]:
        length, peak = (10, 0.3) if name.endswith("_T") else (5, 0.6)
        below[name] = [values[name] * math.exp(-t / length) for t in probe.depths]
        along[name] = [values[name] / (1 + (s / layer.notch_end - peak) ** 2) for s in probe.positions]
    sizes = [1] * len(probe.depths)
    return Profile(
        probe=probe, below=below, under_peak=below, along=along, element_sizes=sizes, longest_edge=1
    )


def assess_by_fe(crank, loads, values=NEGATIVE, method=1):
    crank = fescf.read_crank(crank)
    profiles = tuple(_profile(layer, values) for layer in layers(crank))
    scf = ScfResult(crank, FeSettings(), made_up_factors(values), dict, profiles)
    return evaluate(crank, fescf.read_loads(loads), Choices(method=method), lambda: scf)
