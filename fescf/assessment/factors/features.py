"""What the empirical formulas cannot describe."""

from fescf.cad.imported.crank import MeasuredCrank
from fescf.inputs.crank.geometry import Geometry
from fescf.rule.factors import FACTORS


def invalidating(geometry: Geometry, index: int, factor: str) -> tuple[str, ...]:
    """Features that make an empirical factor invalid."""
    side = geometry.sides[index]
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
    found |= _measured(geometry, index, factor, invalidates=True)
    return tuple(f"the formula cannot describe {feature}" for feature, present in found.items() if present)


def ignored(geometry: Geometry, index: int, factor: str) -> tuple[str, ...]:
    """Features that bear on a factor, and that the rule lets its formula pass over."""
    web, bore = geometry.sides[index].web, geometry.oil_bore
    if FACTORS[factor].at_oil_bore:
        found = {"that the oil bore does not go through": bool(bore and bore.end != "through")}
    else:
        found = {
            "the web's outline but for its width": bool(web.outline) or web.shape != "round",
            "the sloped shoulders": bool(web.pin_shoulder or web.journal_shoulder),
            "the counterweight": bool(web.counterweight),
        }
    found |= _measured(geometry, index, factor, invalidates=False)
    return tuple(f"the formula ignores {feature}" for feature, present in found.items() if present)


def _measured(geometry: Geometry, index: int, factor: str, invalidates: bool) -> dict[str, bool]:
    """Those of a CAD solid, which its dimensions do not tell."""
    features = geometry.found.features if isinstance(geometry, MeasuredCrank) else ()
    webs = (None, index) if len(geometry.distinct_sides) > 1 else (None, 0, 1)
    own = (f for f in features if f.web in webs and FACTORS[factor].place in f.places)
    return {feature.name: True for feature in own if feature.invalidates == invalidates}
