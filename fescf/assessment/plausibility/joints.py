"""A shrink fit and a coupling against the throw that they belong to."""

from collections.abc import Iterator

from fescf.inputs.crank import Crank
from fescf.inputs.doubts import Doubt
from fescf.inputs.geometry import Side

_ROUNDING = 1.005  # a dimension read off a drawing


def joint_doubts(crank: Crank) -> Iterator[Doubt]:
    if not (fit := crank.shrink_fit):
        return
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


def _outer_diameter(side: Side) -> float:
    """The largest D_A: twice the least distance from the journal's axis to the web's contour."""
    if not side.outline.drawn:
        return side.width
    from shapely import Point

    return 2 * float(side.outline.polygon.boundary.distance(Point(0, 0)))
