"""beta_Q, which no stress field has as its peak: it is a small difference of two, magnified."""

from collections.abc import Sequence

import numpy as np

from fescf.cad.fillets import FilletNotch
from fescf.cad.solid import Solid
from fescf.rule.nominal import web_bending_stress, web_compressive_stress
from fescf.scf.result import Peak

_RELATIVE, _ABSOLUTE = 0.03, 0.05  # the larger of these errors is allowed; beta_Q can pass through zero


def radial_force_factors(solid: Solid, peaks: Sequence[Peak]) -> list[Peak]:
    """By method 1 (M53 Appendix III 3.3.1), from beta_B and beta_BQ of the same mesh."""
    bending = {peak.place: peak for peak in peaks if peak.factor == "beta_B"}
    return [_factor(solid, bending[peak.place], peak) for peak in peaks if peak.factor == "beta_BQ"]


def unsettled(peaks: Sequence[Peak], tolerance: float) -> list[str]:
    """Each beta_Q whose estimated error is too large. A tolerance above 1 % allows more in proportion."""
    found = []
    for peak in (peak for peak in peaks if peak.factor == "beta_Q"):
        allowed = max(_RELATIVE * abs(peak.value), _ABSOLUTE) * max(1, tolerance / 0.01)
        if (error := peak.error_estimate * abs(peak.value)) > allowed:
            found.append(f"beta_Q: the estimated error is {error:.3f}, not under {allowed:.3f}")
    return found


def _factor(solid: Solid, bending: Peak, three_point: Peak) -> Peak:
    web, fillet = solid.webs[bending.place], solid.notch(bending.surface)
    section = web.width, web.reference_thickness
    lever = web_bending_stress(web.centre / 1e3, *section, Ke=1) / web_compressive_stress(1, *section, Ke=1)
    history = [lever * (both - pure) for both, pure in zip(three_point.history, bending.history, strict=True)]
    # Two peaks at one place share most of their error, which then cancels. Apart, they still share the
    # mesh's stiffness, but not its noise.
    apart = float(np.linalg.norm(np.subtract(bending.position, three_point.position))) / fillet.radius
    # They share less beside a step in curvature, where the stress is not smooth.
    stepped = isinstance(fillet, FilletNotch) and len(fillet.profile.arcs) > 1
    unshared = (0.5 if stepped else 0.2) + min(0.7 * apart, 0.2)
    error = unshared * lever * max(p.error_estimate * p.value for p in (bending, three_point))
    if len(history) > 2:  # the first mesh is too coarse for its beta_Q to be evidence
        error += 0.6 * abs(history[-1] - history[-2])
    return three_point.model_copy(
        update={
            "factor": "beta_Q",
            "value": history[-1],
            "nodal_value": lever * (three_point.nodal_value - bending.nodal_value),
            "nominal_stress": three_point.nominal_stress / lever,
            "normal_stress_ratio": max(bending.normal_stress_ratio, three_point.normal_stress_ratio),
            "averaging_jump": max(bending.averaging_jump, three_point.averaging_jump),
            "error_estimate": error / max(abs(history[-1]), 1e-9),
            "history": tuple(history),
            "faults": tuple(f"it rests on {peak.factor}" for peak in (bending, three_point) if peak.faults),
        }
    )
