"""The whole shaft from two sides, with its throws numbered and its found fillets coloured."""

import textwrap
from collections.abc import Iterator

import numpy as np
import pyvista as pv
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from fescf.cad.imported.facets import facets_of, moved
from fescf.cad.imported.found import FoundShaft, FoundThrow
from fescf.fem.mesh import Floats
from fescf.output.plots.figures import encoded
from fescf.output.scenes import scene
from fescf.output.scenes.camera import Camera

_METAL = "#c9ced6", "#97a3b4", "#e8e6e1"  # odd throws, even throws, and the ends
_MARKS = {
    "crankpin fillet": "#0072e6",
    "journal fillet": "#00a651",
    "oil outlet": "#ffb000",
    "SHARP corner": "#e00000",
    "ADDED rounding": "#d400d4",
}
# Each shows what the webs hide in the other.
_VIEWS = ((-0.33, 0.25, 0.9), (0, 1, 0)), ((0.33, -0.25, -0.9), (0, -1, 0))
_WIDTH, _TALLEST, _DPI = 1500, 560, 110  # pixels


def draw(author: str, name: str, throws: tuple[FoundThrow, ...], drawn: FoundShaft) -> dict[str, bytes]:
    """A PNG file's content, by its name."""
    facets = facets_of(drawn, throws[0])
    skin = pv.PolyData.from_regular_faces(facets.points, facets.triangles)  # type: ignore[arg-type]
    shades = np.where(facets.throws > 0, 1 - facets.throws % 2, 2)
    skin.cell_data["colour"] = np.where(facets.places > 0, facets.places + 2, shades)
    colours = [*_METAL, *_MARKS.values()]
    plotter, shown = pv.Plotter(off_screen=True), {list(_MARKS)[n - 1] for n in set(facets.places) - {0}}
    style = {"ambient": 0.35, "diffuse": 0.65, "smooth_shading": True}
    scale = {"cmap": colours, "clim": (-0.5, len(colours) - 0.5), "show_scalar_bar": False}
    plotter.add_mesh(skin, scalars="colour", split_sharp_edges=True, **scale, **style)  # type: ignore[arg-type]
    for throw in throws:
        for mark, ring in _rings(throw):
            line = pv.lines_from_points(moved(ring, throw.placement, throws[0].placement), close=True)
            plotter.add_mesh(
                line.tube(radius=0.025 * throw.crankpin.diameter), color=_MARKS[mark], ambient=0.4
            )
            shown.add(mark)
    views = [_photograph(plotter, facets.points, np.array(eye), np.array(up)) for eye, up in _VIEWS]
    title = textwrap.wrap(name, 110)
    height = sum(len(image) / 2 + 50 for image, _ in views) + 60 + 30 * len(title)
    figure = Figure((_WIDTH / _DPI, height / _DPI), _DPI, layout="constrained")
    figure.suptitle("\n".join(title), fontsize=15, fontweight="bold", parse_math=False)
    for row, (image, camera) in enumerate(views, 1):
        _add_view(figure.add_subplot(2, 1, row), image, camera, throws)
    legend = [Patch(color=colour, label=mark) for mark, colour in _MARKS.items() if mark in shown]
    figure.legend(handles=legend, loc="outside lower center", ncols=5, frameon=False, fontsize=12)
    return {"shaft": encoded(figure, "png", metadata={"Software": author})}


def _rings(throw: FoundThrow) -> Iterator[tuple[str, Floats]]:
    """Round each corner that the file draws sharp, in the throw's axes."""
    turns = np.linspace(0, 2 * np.pi, 48, endpoint=False)
    for fillet in throw.fillets:
        if fillet.added or not fillet.profile:
            of_pin, radius = fillet.place == "crankpin_fillet", fillet.diameter / 2
            depth = (fillet.wall[0] if fillet.wall else 0) * (1 - 2 * fillet.web) * (1 if of_pin else -1)
            ring = np.column_stack([0 * turns, radius * np.cos(turns), radius * np.sin(turns)])
            centre = fillet.face + depth, throw.throw.eccentricity * of_pin, 0
            yield "ADDED rounding" if fillet.added else "SHARP corner", ring + centre
    for found in throw.outlets:
        if found.added or not found.outlet.bore.outlet_radius:
            ring = np.array([found.outlet.point(0, found.outlet.bore.diameter / 2, turn) for turn in turns])
            yield "ADDED rounding" if found.added else "SHARP corner", ring


def _photograph(plotter: pv.Plotter, points: Floats, eye: Floats, up: Floats) -> tuple[Floats, Camera]:
    """At twice its size on the page, which smooths the edges."""
    axes = Camera(points[0], eye, up, 1).axes
    low, high = (points @ axes.T).min(axis=0), (points @ axes.T).max(axis=0)
    width, height = 1.04 * (high - low)[:2]
    camera = Camera((low + high) / 2 @ axes, eye, up, height / 2)
    pixels = 2 * min(_WIDTH / width, _TALLEST / height)
    plotter.window_size = [round(pixels * width), round(pixels * height)]
    scene.look(plotter, camera)
    plotter.show(auto_close=False)
    return np.asarray(plotter.screenshot()), camera


def _add_view(axes: Axes, image: Floats, camera: Camera, throws: tuple[FoundThrow, ...]) -> None:
    top, side = camera.half_height, camera.half_height * image.shape[1] / image.shape[0]
    axes.imshow(image, extent=(-side, side, top, -top))
    axes.set_axis_off()
    for throw in throws:
        pin = np.array([throw.throw.bearing_span / 2, throw.throw.eccentricity, 0])
        x, y, _ = camera.axes @ (moved(pin, throw.placement, throws[0].placement) - camera.focus)
        axes.annotate(
            str(throw.number),
            (x, y),
            (x, -1.06 * top),
            ha="center",
            fontsize=13,
            fontweight="bold",
            bbox={"boxstyle": "circle", "facecolor": "white"},
            arrowprops={"arrowstyle": "-", "linestyle": ":"},
        )
