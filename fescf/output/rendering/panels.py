"""Renders the parts of a picture with VTK, which only a child process may do."""

from dataclasses import dataclass

import numpy as np
import pyvista as pv
from numpy.typing import NDArray

from fescf.fem.mesh import Floats
from fescf.output.scenes import scene
from fescf.output.scenes.body import Body, Notch
from fescf.output.scenes.subjects import Subject
from fescf.scf.result import Peak

PIXELS = 1100  # about twice the size on the page, which smooths the edges
_CLOSE_UP = 3.6  # half the height of a close-up, in notch radii


@dataclass(frozen=True)
class Mark:
    peak: Peak
    pixel: tuple[float, float]  # from the upper left
    hidden: bool


@dataclass(frozen=True)
class Panel:
    image: NDArray[np.uint8]
    levels: Floats
    scaled_by: Peak  # whose nominal stress the colours are over
    marks: tuple[Mark, ...]


def overview(body: Body, subject: Subject) -> Panel:
    first, (eye, up) = subject.peaks[0], scene.viewpoint(body, subject)
    levels = scene.colour_levels(subject.reach(first))
    plotter = new_plotter()
    scene.add_stress(plotter, body.skin, subject, first, levels)
    scene.add_edges(plotter, body.edges)
    axes = screen_axes(eye, up)
    seen = body.skin.points @ axes.T
    focus = (seen.min(axis=0) + seen.max(axis=0)) / 2 @ axes
    scene.look(plotter, focus, eye, up, 0.53 * np.ptp(seen[:, :2], axis=0).max())
    return _panel(plotter, levels, first, [(p, scene.facing_twin(body, p, eye)) for p in subject.peaks])


def close_up(body: Body, subject: Subject, peak: Peak) -> Panel:
    """The throw cut open through the peak, so that neither a recess nor the other web can hide it."""
    notch = body.notch(peak)
    front = notch.tangent * np.sign(notch.tangent @ [0.01, 0.1, 1])
    # Just off the peak, since a cut exactly along element faces comes out ragged.
    origin = notch.position + 1e-3 * notch.radius * front
    levels = scene.colour_levels(subject.reach(peak))
    section = body.section(origin, front)
    plotter = new_plotter()
    scene.add_stress(plotter, body.skin_behind(origin, front), subject, peak, levels)
    scene.add_stress(plotter, section, subject, peak, levels, lighting=False)
    scene.add_edges(plotter, body.skin.slice(front, origin=origin), width=4)
    scene.add_edges(plotter, body.edges.clip(front, origin=origin))
    towards_eye = 0.8 * front + 0.6 * notch.normal
    towards_eye /= np.linalg.norm(towards_eye)
    # The shaft runs from left to right, or the oil bore opens upwards.
    up = np.cross(front, [1, 0, 0]) if notch.outwards is None else notch.outwards
    if notch.outwards is not None:
        towards_eye = 0.8 * front + 0.4 * notch.normal + 0.3 * up
        towards_eye /= np.linalg.norm(towards_eye)
    scene.add_edges(plotter, _hatching(section, notch, front, up), width=1)
    scene.look(plotter, notch.position, towards_eye, up, _CLOSE_UP * notch.radius)
    return _panel(plotter, levels, peak, [(peak, notch.position)])


def _hatching(section: pv.PolyData, notch: Notch, front: Floats, up: Floats) -> pv.PolyData:
    heights = (section.points - notch.position) @ (up + np.cross(front, up)) / notch.radius
    lines = section.contour(np.arange(-14, 14, 0.6).tolist(), scalars=heights)
    lines.clear_data()
    return pv.PolyData(lines.translate(0.01 * notch.radius * front))


def new_plotter() -> pv.Plotter:
    plotter = pv.Plotter(off_screen=True, window_size=[PIXELS, PIXELS], lighting="none")
    plotter.add_light(pv.Light(position=(-0.2, 0.05, 1), light_type="camera light"))
    plotter.disable_anti_aliasing()
    return plotter


def screen_axes(towards_eye: Floats, up: Floats) -> Floats:
    """Rows: right, down, and towards the eye."""
    right = np.cross(up, towards_eye)
    right /= np.linalg.norm(right)
    return np.array([right, np.cross(right, towards_eye), towards_eye])


def _panel(plotter: pv.Plotter, levels: Floats, scaled_by: Peak, places: list[tuple[Peak, Floats]]) -> Panel:
    plotter.show(auto_close=False)
    image, depths = plotter.screenshot(return_img=True), plotter.get_image_depth()
    camera = plotter.camera
    axes = screen_axes(-np.array(camera.direction), np.array(camera.up))
    width = 2 * camera.parallel_scale
    marks = []
    for peak, position in places:
        right, down, depth = axes @ (position - camera.position)
        column, row = (PIXELS * (0.5 + offset / width) for offset in (right, down))
        hidden = depths[int(row), int(column)] > depth + 0.02 * width
        marks.append(Mark(peak, (column, row), bool(hidden)))
    plotter.close()
    return Panel(np.asarray(image), levels, scaled_by, tuple(marks))
