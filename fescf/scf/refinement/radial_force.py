"""beta_Q, which no stress field has as its peak."""

import numpy as np

from fescf.cad.solid import Solid
from fescf.rule.nominal import web_bending_stress, web_compressive_stress
from fescf.scf.refinement.schedule import remaining_share
from fescf.scf.result import Peak


def radial_force_factor(solid: Solid, bending: Peak, three_point: Peak) -> Peak:
    """beta_Q by method 1 (M53 Appendix III 3.3.1), from beta_B and beta_BQ of the same mesh."""
    web, fillet = solid.webs[bending.place], solid.notch(bending.surface)
    section = web.width, web.reference_thickness
    ratio = web_bending_stress(web.centre / 1e3, *section, Ke=1) / web_compressive_stress(1, *section, Ke=1)
    history = [ratio * (both - pure) for both, pure in zip(three_point.history, bending.history, strict=True)]
    # Two peaks at one place share most of their error, which then cancels; apart, they share none.
    apart = np.linalg.norm(np.subtract(bending.position, three_point.position)) / fillet.radius
    unshared = (
        min(0.15 + 2 * float(apart), 1)
        * ratio
        * max(p.error_estimate * p.value for p in (bending, three_point))
    )
    return three_point.model_copy(
        update={
            "factor": "beta_Q",
            "value": history[-1],
            "nodal_value": ratio * (three_point.nodal_value - bending.nodal_value),
            "nominal_stress": three_point.nominal_stress / ratio,
            "normal_stress_ratio": max(bending.normal_stress_ratio, three_point.normal_stress_ratio),
            "averaging_jump": max(bending.averaging_jump, three_point.averaging_jump),
            "error_estimate": (remaining_share(len(history)) * abs(history[-1] - history[-2]) + unshared)
            / max(abs(history[-1]), 1e-9),
            "history": tuple(history),
            "faults": tuple(f"it rests on {peak.factor}" for peak in (bending, three_point) if peak.faults),
        }
    )
