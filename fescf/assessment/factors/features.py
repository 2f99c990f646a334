"""What the empirical formulas cannot describe."""

from fescf.inputs.crank.geometry import Geometry, Side
from fescf.rule.factors import FACTORS


def invalidating(geometry: Geometry, side: Side, factor: str) -> tuple[str, ...]:
    """Features that make an empirical factor invalid."""
    pin, bore = side.crankpin, geometry.oil_bore
    if FACTORS[factor].at_oil_bore:
        found = {
            "an inclined oil bore": bore and bore.inclination,  # M53 3.1
            "an axial bore off centre": pin.bore and any(pin.bore_offset),
        }
    else:
        own = pin if FACTORS[factor].place == "crankpin_fillet" else side.journal
        found = {
            "a fillet of several radii": own.largest_fillet_radius > own.fillet_radius,
            "an undercut fillet": own.undercut,
            "an axial bore off centre": any(s.bore and any(s.bore_offset) for s in (pin, side.journal)),
            "lightening holes": bool(side.web.holes),
        }
    return tuple(f"the formula cannot describe {feature}" for feature, present in found.items() if present)


def ignored(geometry: Geometry, side: Side, factor: str) -> tuple[str, ...]:
    """Features that bear on a factor, and that the rule lets its formula pass over."""
    web, bore = side.web, geometry.oil_bore
    if FACTORS[factor].at_oil_bore:
        found = {"that the oil bore does not go through": bool(bore and bore.end != "through")}
    else:
        found = {
            "the web's outline but for its width": bool(web.outline) or web.shape != "round",
            "the sloped shoulders": bool(web.pin_shoulder or web.journal_shoulder),
            "the counterweight": bool(web.counterweight),
        }
    return tuple(f"the formula ignores {feature}" for feature, present in found.items() if present)
