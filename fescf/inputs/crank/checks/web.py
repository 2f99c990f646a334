"""Checks a web's outline, shoulders and holes against its pin and journal."""

import math

from fescf.errors import InputError
from fescf.inputs.crank.geometry import Geometry, Side
from fescf.inputs.crank.outline import traced

_WIDTH_AGREEMENT = 0.002  # room for a rounded figure on a drawing


def check_web(geometry: Geometry, side: Side, wall: float) -> None:
    _check_outline(geometry, side, wall)
    _check_shoulders(geometry, side, wall)
    _check_holes(geometry, side, wall)


def _check_outline(geometry: Geometry, side: Side, wall: float) -> None:
    web, key, E = side.web, side.table, geometry.throw.eccentricity
    for name, shaft, y in ("crankpin", side.crankpin, E), ("journal", side.journal, 0):
        if not web.outline and side.width < shaft.diameter:
            raise InputError(
                f"{key}.width = {side.width:g} is narrower than {name}.diameter = {shaft.diameter:g}. "
                f"Make the web at least {shaft.diameter:g} mm wide."
            )
        if web.outline and side.outline.inside_by(y, 0) < shaft.diameter / 2 - wall / 100:
            raise InputError(
                f"{key}.outline does not contain the {name}, a circle of diameter {shaft.diameter:g} about "
                f"y = {y:g}, z = 0. Enlarge the outline; its y runs from the shaft's axis towards the pin."
            )
    if web.outline:
        drawn = side.outline.width_at(side.reference_y)
        if not drawn or abs(side.width / drawn - 1) > _WIDTH_AGREEMENT:
            raise InputError(
                f"{key}.width = {side.width:g}, but {key}.outline is {drawn:.5g} mm wide at the rule's "
                f"reference section, y = {side.reference_y:g}. Leave the width out, or correct the outline."
            )
    if web.counterweight:
        from shapely import Polygon

        if side.outline.polygon.area < Polygon(traced(side.outline.loops[0])).area + wall**2:
            raise InputError(
                f"{key}.counterweight.radius = {web.counterweight.radius:g} lies within the web. "
                "Give its outer radius about the shaft's axis."
            )


def _check_shoulders(geometry: Geometry, side: Side, wall: float) -> None:
    shoulders = (
        ("pin_shoulder", side.web.pin_shoulder, "journal", side.journal, "crankpin", side.crankpin),
        ("journal_shoulder", side.web.journal_shoulder, "crankpin", side.crankpin, "journal", side.journal),
    )
    for name, shoulder, near_name, near, far_name, far in shoulders:
        if shoulder is None:
            continue
        key, least = f"{side.table}.{name}", near.profile.outer_radius + wall
        if shoulder.start < least:
            raise InputError(
                f"{key}.start = {shoulder.start:g} lies within the {near_name} or its fillet. "
                f"Start the slope at least {least:.5g} mm from the {near_name}'s axis."
            )
        y, z = side.outline.polygon.exterior.xy
        out = [v if name == "pin_shoulder" else geometry.throw.eccentricity - v for v in y]
        reach = max(map(math.hypot, out, z)) if shoulder.shape == "turned" else max(out)
        if shoulder.start > reach - wall:
            raise InputError(
                f"{key}.start = {shoulder.start:g} lies beyond the web, which ends {reach:.5g} mm from the "
                f"{near_name}'s axis. Start the slope further in."
            )
        run = geometry.throw.eccentricity + far.profile.outer_radius - shoulder.start
        if run * math.tan(math.radians(shoulder.angle)) > side.web.thickness - far.recess - wall:
            raise InputError(
                f"{key}, with start = {shoulder.start:g} and angle = {shoulder.angle:g}, cuts through "
                f"{side.table}.thickness = {side.web.thickness:g} before it has passed the {far_name}'s "
                "fillet. Start it further out, or make it flatter."
            )


def _check_holes(geometry: Geometry, side: Side, wall: float) -> None:
    obstacles = [
        ("the crankpin or its fillet", geometry.throw.eccentricity, 0.0, side.crankpin.profile.outer_radius),
        ("the journal or its fillet", 0.0, 0.0, side.journal.profile.outer_radius),
    ]
    for number, hole in enumerate(side.web.holes, 1):
        key = f"{side.table}.holes[{number}]"
        gaps = {name: math.hypot(hole.y - y, hole.z - z) - radius for name, y, z, radius in obstacles}
        for name, gap in (gaps | {"the web's rim": side.outline.inside_by(hole.y, hole.z)}).items():
            if gap < hole.diameter / 2 + wall:
                raise InputError(
                    f"{key}, of diameter = {hole.diameter:g} at y = {hole.y:g}, z = {hole.z:g}, breaks "
                    f"through {name} by {hole.diameter / 2 + wall - gap:.3g} mm. Move it, or make it "
                    "smaller."
                )
        obstacles.append((key, hole.y, hole.z, hole.diameter / 2))
