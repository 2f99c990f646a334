"""A shrink fit and a coupling against the throw that they belong to."""

import math
from collections.abc import Iterator

from fescf.inputs.crank.crank import Crank
from fescf.inputs.crank.geometry import Side
from fescf.inputs.crank.joints import Coupling, ShrinkFit
from fescf.inputs.doubts import LENGTH, STRESS, Doubt

_ROUNDING = 1.005  # a dimension read off a drawing
_OVER_JOURNAL = {
    "bolt_diameter": (0.04, 0.4),
    "pitch_circle_diameter": (0.6, 3),
    "required_shaft_diameter": (0.4, 1.5),
}


def joint_doubts(crank: Crank) -> Iterator[Doubt]:
    if crank.shrink_fit:
        yield from _room_in_web(crank, crank.shrink_fit)
        yield from _shrink_fit(crank, crank.shrink_fit)
    if crank.coupling:
        yield from _coupling(crank.journal.diameter, crank.coupling)


def _room_in_web(crank: Crank, fit: ShrinkFit) -> Iterator[Doubt]:
    room, table = min((_outer_diameter(side), side.table) for side in crank.sides)
    if fit.outer_diameter > _ROUNDING * room:
        yield Doubt(
            f"shrink_fit.outer_diameter = {fit.outer_diameter:g} does not fit in [{table}], whose contour "
            f"comes within {room / 2:.5g} mm of the journal's axis. D_A is at most twice that, {room:.5g} "
            "(M53 8.1). Correct it, or the web.",
            impossible=True,
        )
    thickness, table = min((side.web.thickness, side.table) for side in crank.sides)
    if fit.length > _ROUNDING * thickness:
        yield Doubt(
            f"shrink_fit.length = {fit.length:g} is longer than the web that holds the journal, "
            f"{table}.thickness = {thickness:g}. Correct one of them.",
            impossible=True,
        )
    else:
        basis = f"{table}.thickness = {thickness:g}"
        yield from LENGTH.check("shrink_fit.length", fit.length, basis, (0.25, _ROUNDING), thickness)


def _outer_diameter(side: Side) -> float:
    """The largest D_A: twice the least distance from the journal's axis to the web's contour."""
    if not side.outline.drawn:
        return side.width
    from shapely import Point

    return 2 * float(side.outline.polygon.boundary.distance(Point(0, 0)))


def _shrink_fit(crank: Crank, fit: ShrinkFit) -> Iterator[Doubt]:
    D_G, D_s = crank.journal.diameter, fit.diameter
    yield from LENGTH.check("shrink_fit.diameter", D_s, f"journal.diameter = {D_G:g}", (0.8, 1.3), D_G)
    basis = f"shrink_fit.diameter = {D_s:g}"
    for key in "smallest_oversize", "largest_oversize":
        yield from LENGTH.check(f"shrink_fit.{key}", getattr(fit, key), basis, (5e-4, 5e-3), D_s, (0, 0.05))
    if tensile := crank.material.tensile_strength:
        basis = f"material.tensile_strength = {tensile:g}"
        # The journal may be of another steel.
        for key, most in ("web_yield_strength", 1), ("journal_yield_strength", math.inf):
            given = getattr(fit, key)
            yield from STRESS.check(f"shrink_fit.{key}", given, basis, (0.35, 1), tensile, (0, most))


def _coupling(D_G: float, joint: Coupling) -> Iterator[Doubt]:
    if joint.bolts * joint.bolt_diameter > math.pi * joint.pitch_circle_diameter:
        yield Doubt(
            f"coupling.bolts = {joint.bolts} of coupling.bolt_diameter = {joint.bolt_diameter:g} overlap on "
            f"coupling.pitch_circle_diameter = {joint.pitch_circle_diameter:g}. Correct one of them; "
            "lengths are in mm.",
            impossible=True,
        )
    journal, strength = f"journal.diameter = {D_G:g}", joint.bolt_tensile_strength
    for key, usual in _OVER_JOURNAL.items():
        yield from LENGTH.check(f"coupling.{key}", getattr(joint, key), journal, usual, D_G)
    yield from STRESS.check("coupling.bolt_tensile_strength", strength, "bolt steel", (350, 1600))
