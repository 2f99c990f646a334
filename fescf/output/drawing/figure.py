"""The dimensioned drawing of a throw, from its description alone."""

from pathlib import Path

from matplotlib.figure import Figure

from fescf.files import atomic
from fescf.inputs.crank.geometry import Geometry
from fescf.output.drawing.oil import oil_end_view, oil_section
from fescf.output.drawing.page import View, page
from fescf.output.drawing.throw import crank_plane, fillet_view, web_view
from fescf.output.plots.figures import as_svg, encoded


def draw_throw(name: str, geometry: Geometry) -> Figure:
    rows = [[crank_plane(geometry), *web_views(geometry)], fillet_views(geometry)]
    if geometry.oil_bore:
        rows.append([oil_section(geometry), oil_end_view(geometry)])
    return page(name, rows, 1100 if len(rows[0]) > 2 else 900)


def web_views(geometry: Geometry) -> list[View]:
    first, second = geometry.sides
    if (first.web, first.crankpin, first.journal) == (second.web, second.crankpin, second.journal):
        return [web_view(geometry, first, "Web")]
    return [web_view(geometry, first, "First web"), web_view(geometry, second, "Second web")]


def fillet_views(geometry: Geometry) -> list[View]:
    first, second = geometry.sides
    views = []
    for name in "Crankpin", "Journal":
        alike = getattr(first, name.lower()) == getattr(second, name.lower())
        titles = [f"{name} fillet"] if alike else [f"{name} fillet, {n} web" for n in ("first", "second")]
        views += [fillet_view(geometry, web, name == "Crankpin", title) for web, title in enumerate(titles)]
    return views


def save_drawing(figure: Figure, path: Path) -> Path:
    """As SVG or PNG, by the suffix."""
    with atomic(path) as temporary:
        temporary.write_bytes(as_svg(figure) if path.suffix == ".svg" else encoded(figure, "png", dpi=120))
    return path
