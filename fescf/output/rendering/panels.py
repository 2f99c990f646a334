"""Renders the parts of a picture with VTK, which only a child process may do."""

from dataclasses import dataclass

import numpy as np
import pyvista as pv
from numpy.typing import NDArray

from fescf.cad.frame import Frame
from fescf.cad.outlets import OutletNotch
from fescf.fem.mesh import Floats
from fescf.output.scenes import scene
from fescf.output.scenes.body import Body, notch_of
from fescf.output.scenes.cases import SolvedCase
from fescf.output.scenes.cutaway import Z_AXIS, Cutaway, cut_in_crank_plane
from fescf.output.scenes.scene import Camera
from fescf.scf.result import Peak

PIXELS = 1100  # about twice the size on the page, which smooths the edges


@dataclass(frozen=True)
class Mark:
    peak: Peak
    pixel: tuple[float, float]  # from the upper left
    hidden: bool


@dataclass(frozen=True)
class Panel:
    image: NDArray[np.uint8]
    marks: tuple[Mark, ...]


def stress_overview(body: Body, case: SolvedCase) -> Panel:
    plotter, first, (eye, up) = _new_plotter(), case.peaks[0], scene.viewpoint(body, case)
    scene.add_stress(plotter, body.skin, case, first, scene.colour_levels(case.highest(first)))
    scene.add_edges(plotter, body.outline)
    marked = {peak: scene.facing(body.mirror_images(peak), eye).position for peak in case.peaks}
    return _photograph(plotter, _whole_view(body, eye, up), marked)


def stress_close_up(body: Body, case: SolvedCase, peak: Peak) -> Panel:
    """The throw cut open through the peak, so that neither a recess nor the other web can hide it."""
    frame, plotter, levels = body.frame(peak), _new_plotter(), scene.colour_levels(case.highest(peak))
    front = frame.tangent * np.sign(frame.tangent @ [0.01, 0.1, 1])
    # Just off the peak, since a cut exactly along element faces comes out ragged.
    cut = Cutaway(body, frame.position + 1e-3 * frame.radius * front, front)
    for surface in cut.surfaces:
        scene.add_stress(plotter, surface, case, peak, levels, lighting=surface is not cut.section)
    scene.add_edges(plotter, cut.rim, width=4)
    scene.add_edges(plotter, cut.outline)
    if frame.bore_axis is None:  # the shaft runs from left to right
        eye, up = 0.8 * front + 0.6 * frame.normal, np.cross(front, [1, 0, 0])
    else:
        eye, up = 0.8 * front + 0.4 * frame.normal + 0.3 * frame.bore_axis, frame.bore_axis
    scene.add_edges(plotter, _hatching(cut.section, frame, front, up), width=1)
    return _photograph(plotter, Camera(frame.position, eye, up, 3.6 * frame.radius), {peak: frame.position})


def mesh_overview(body: Body, case: SolvedCase) -> Panel:
    return _mesh_panel(body, _whole_view(body, *scene.viewpoint(body, case)))


def mesh_close_up(body: Body, peak: Peak) -> Panel:
    """An outlet from outside; a fillet cut in the crank plane, where its peak may not lie."""
    notch, frame = notch_of(body.solid, peak), body.frame(peak)
    if isinstance(notch, OutletNotch):
        eye = 0.4 * frame.normal - notch.outlet.direction
        return _mesh_panel(body, Camera(frame.position, eye, frame.tangent, 2.6 * frame.radius))
    around = 0 if abs(peak.angle_around) <= 90 else 180
    frame = notch.frame(notch.points(*notch.section(frame.position[None]), around)[0])
    camera = Camera(frame.position, Z_AXIS + 0.5 * frame.normal, np.array([0.0, 1, 0]), 2.6 * frame.radius)
    return _mesh_panel(cut_in_crank_plane(body), camera)


def _mesh_panel(part: Body | Cutaway, camera: Camera) -> Panel:
    plotter = _new_plotter()
    for surface, colour in zip(part.surfaces, ("#c9d6e6", "#f6e3b4"), strict=False):
        plotter.add_mesh(surface, color=colour, ambient=0.5, diffuse=0.5)
    # Lifted towards the eye, so that the faces do not swallow parts of their own edges.
    for lines, width in (part.element_edges, 1.5), (part.outline, 3):
        scene.add_edges(plotter, lines.translate(0.004 * camera.half_height * camera.axes[2]), width)
    return _photograph(plotter, camera, {})


def _whole_view(body: Body, eye: Floats, up: Floats) -> Camera:
    axes = Camera(np.zeros(3), eye, up, 1).axes
    seen = body.skin.points @ axes.T
    focus = (seen.min(axis=0) + seen.max(axis=0)) / 2 @ axes
    return Camera(focus, eye, up, 0.53 * np.ptp(seen[:, :2], axis=0).max())


def _hatching(section: pv.PolyData, frame: Frame, front: Floats, up: Floats) -> pv.PolyData:
    heights = (section.points - frame.position) @ (up + np.cross(front, up)) / frame.radius
    lines = section.contour(np.arange(-14, 14, 0.6).tolist(), scalars=heights)
    lines.clear_data()
    return pv.PolyData(lines.translate(0.01 * frame.radius * front))


def _new_plotter() -> pv.Plotter:
    plotter = pv.Plotter(off_screen=True, window_size=[PIXELS, PIXELS], lighting="none")
    plotter.add_light(pv.Light(position=(-0.2, 0.05, 1), light_type="camera light"))
    plotter.disable_anti_aliasing()
    return plotter


def _photograph(plotter: pv.Plotter, camera: Camera, marked: dict[Peak, Floats]) -> Panel:
    scene.look(plotter, camera)
    plotter.show(auto_close=False)
    image, depths = plotter.screenshot(return_img=True), plotter.get_image_depth()
    width, marks = 2 * camera.half_height, []
    for peak, position in marked.items():
        right, down, depth = camera.axes @ (position - plotter.camera.position)
        column, row = (PIXELS * (0.5 + offset / width) for offset in (right, down))
        marks.append(Mark(peak, (column, row), bool(depths[int(row), int(column)] > depth + 0.02 * width)))
    plotter.close()
    return Panel(np.asarray(image), tuple(marks))
