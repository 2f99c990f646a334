"""The strokes of a technical drawing: lines, hatched metal, lettering and dimensions."""

import math
from typing import Any

import numpy as np
import shapely
from matplotlib.axes import Axes
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from shapely.geometry.base import BaseGeometry as Region

from fescf.contours.fillet import Point

INK, BLUE, RED, PALE = "#1b1f24", "#0b4f9e", "#b3261e", "#eef1f5"
METAL: dict[str, Any] = {"facecolor": "#dfe5ec", "edgecolor": "#a3adba", "hatch": "///", "linewidth": 0}


def line(axes: Axes, *points: Point, colour: str = BLUE, width: float = 0.6, style: Any = "-") -> None:
    axes.plot(*zip(*points, strict=True), color=colour, linewidth=width, linestyle=style)


def centre_line(axes: Axes, *points: Point) -> None:
    line(axes, *points, colour="0.35", style=(0, (14, 3, 2, 3)))


def write(axes: Axes, place: Point, text: str, colour: str = BLUE, **style: Any) -> None:
    box = {"facecolor": "white", "edgecolor": "none", "pad": 1.2}
    usual: dict[str, Any] = {"ha": "center", "va": "center", "fontsize": 10, "bbox": box, "zorder": 4}
    axes.text(*place, text, color=colour, **(usual | style))


def arrow(axes: Axes, start: Point, end: Point, heads: str = "-|>", colour: str = BLUE) -> None:
    style = {"arrowstyle": heads, "color": colour, "lw": 0.8, "shrinkA": 0, "shrinkB": 0}
    axes.annotate("", end, start, arrowprops=style)


def across(axes: Axes, first: Point, second: Point, y: float, text: str, at: float | None = None) -> None:
    """A horizontal dimension; `at` moves its text out from between the arrows."""
    for point in first, second:
        line(axes, point, (point[0], y))
    arrow(axes, (first[0], y), (second[0], y), "<|-|>")
    write(axes, ((first[0] + second[0]) / 2 if at is None else at, y), text)


def upright(axes: Axes, first: Point, second: Point, x: float, text: str, at: float | None = None) -> None:
    for point in first, second:
        line(axes, point, (x, point[1]))
    arrow(axes, (x, first[1]), (x, second[1]), "<|-|>")
    write(axes, (x, (first[1] + second[1]) / 2 if at is None else at), text, rotation=90)


def _thinned(region: Region) -> Region:
    """Without the points that no eye would miss, which keeps an SVG small."""
    if region.is_empty:
        return region
    return region.simplify(1e-4 * math.dist(region.bounds[:2], region.bounds[2:]))


def area(axes: Axes, region: Region, **style: Any) -> None:
    """Any of Shapely's areas, with its holes."""
    polygons = [p for p in shapely.get_parts(_thinned(region)) if p.geom_type == "Polygon" and not p.is_empty]
    rings = [ring for p in polygons for ring in shapely.get_rings(shapely.orient_polygons(p))]
    if rings:
        paths = [Path(np.array(ring.coords), closed=True) for ring in rings]
        axes.add_patch(PathPatch(Path.make_compound_path(*paths), **style))


def cut_face(axes: Axes, region: Region, window: Region | None = None) -> None:
    """Hatched metal. Where `window` breaks it off, it has no edge."""
    area(axes, region & window if window else region, **METAL)
    edges = region.boundary & window if window else region.boundary
    for edge in shapely.get_parts(_thinned(edges)):
        if edge.length:
            line(axes, *edge.coords, colour=INK, width=1.3)
