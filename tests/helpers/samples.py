"""Made-up inputs, and made-up FE results, for the tests of everything that follows the FE run."""

import copy
from pathlib import Path

from fescf.scf.result import FeFactors, MeshCheck, MeshSize, Peak, Run

ROOT = Path(__file__).parents[2]
CRANK_FILE = ROOT / "geometry" / "four-stroke.toml"
LOADS_FILE = ROOT / "loadcases" / "four-stroke.toml"

_CRANK = {
    "throw": {"eccentricity": 90, "web_centre": 70, "bearing_span": 300},
    "crankpin": {"diameter": 100, "fillet_radius": 5},
    "journal": {"diameter": 120, "fillet_radius": 9},
    "web": {"thickness": 50, "width": 150},
    "oil_bore": {"diameter": 8, "outlet_radius": 2, "angle": 0},
    "material": {"tensile_strength": 785, "forging": "drop-forged"},
}
_LOADS = {
    "engine": {"cycle": "four-stroke", "type": "trunk-piston"},
    "alternating": {
        "web_bending_moment": 3500,
        "web_radial_force": 50000,
        "oil_bore_bending_moment": 2000,
        "torque": 6000,
    },
}
MEASURED = {
    "alpha_B": 3,
    "alpha_T": 1.5,
    "beta_B": 2.5,
    "beta_T": 1.8,
    "beta_Q": 2.1,
    "gamma_B": 3,
    "gamma_T": 4,
}
FE_VALUES = {"alpha_B": 3.0, "alpha_T": 1.5, "beta_B": 2.5, "beta_T": 1.8, "beta_Q": 2.1, "beta_BQ": 2.75}


def _changed(data, changes):
    """Each change updates a table; None removes a table or a key."""
    data = copy.deepcopy(data)
    for table, keys in changes.items():
        if isinstance(keys, dict):
            keys = {key: value for key, value in (data.get(table, {}) | keys).items() if value is not None}
        data[table] = keys
    return {table: keys for table, keys in data.items() if keys is not None}


def crank_data(**changes):
    return _changed(_CRANK, changes)


def loads_data(**changes):
    return _changed(_LOADS, changes)


def made_up_factors(values=FE_VALUES, place=0, **peak_changes):
    peak = {
        "place": place,
        "surface": "crankpin_fillet_0",
        "load_case": "bending",
        "nominal_stress": 1.0,
        "position": (95.0, 38.0, 0.0),
        "angle_around": 12.0,
        "angle_along": 55.0,
        "normal_stress_ratio": 0.01,
        "averaging_jump": 0.02,
        "error_estimate": 0.004,
        "faults": (),
    } | peak_changes
    run = Run(
        purpose="fillets",
        model="quarter",
        oil_bore_modelled=False,
        levels=(MeshSize(elements=1, unknowns=30),),
        mesh_checks=(MeshCheck(name="elements across the web", measured=7, limit=6, unit="", at_least=True),),
        equilibrium_error=1e-8,
    )
    peaks = tuple(
        Peak(factor=name, value=v, nodal_value=v, history=(v,), **peak) for name, v in values.items()
    )
    return FeFactors(peaks=peaks, runs=(run,), volume=1e6, warnings=())
