"""A picture of a mesh: the whole throw, and each notch cut open. Only a child process may render it."""

import io

import numpy as np
from matplotlib.figure import Figure
from numpy.typing import NDArray

from fescf.fem.mesh import Floats
from fescf.output.rendering import panels as pictures_panels
from fescf.output.scenes import scene
from fescf.output.scenes.body import Body
from fescf.output.scenes.layers import ACROSS, Layers
from fescf.output.scenes.subjects import Subject

_COLUMNS = 3
_CLOSE_UP = 2.6  # half the height of a close-up, in notch radii


def draw_mesh(body: Body, subject: Subject) -> bytes:
    """A PNG file's content, with a close-up at each of this load case's peaks."""
    whole, cut = Layers(body, cut=False), Layers(body, cut=True)
    eye, up = scene.viewpoint(body, subject)
    axes = pictures_panels.screen_axes(eye, up)
    seen = body.skin.points @ axes.T
    focus = (seen.min(axis=0) + seen.max(axis=0)) / 2 @ axes
    panels = {"Whole throw": _render(whole, focus, eye, up, 0.53 * np.ptp(seen[:, :2], axis=0).max())}
    for peak in subject.peaks:
        notch, name = body.notch(peak), subject.place(peak).capitalize()
        if notch.outwards is None:
            # The fillet's place in the crank plane, where its peak may not lie.
            nodes = body.whole.mesh.points[body.whole.mesh.nodes_of(peak.surface)] - notch.position
            near = nodes[np.abs(nodes[:, 0]) < 0.2 * notch.radius] + notch.position
            near = near[np.abs(near[:, 2]) < 0.5 * notch.radius]
            focus = near[np.abs(near[:, 1] - notch.position[1]).argmin()] if len(near) else notch.position
            view = ACROSS + 0.5 * body.normal_at(focus)
            image = _render(cut, focus, view, np.array([0.0, 1, 0]), _CLOSE_UP * notch.radius)
            panels[f"{name}, cut in the crank plane"] = image
        else:
            view = notch.outwards + 0.4 * notch.normal
            panels[name] = _render(whole, notch.position, view, notch.tangent, _CLOSE_UP * notch.radius)

    rows, columns = -(-len(panels) // _COLUMNS), min(len(panels), _COLUMNS)
    figure = Figure(figsize=(5 * columns, 5.3 * rows), dpi=110, layout="constrained")
    for index, (title, image) in enumerate(panels.items(), 1):
        panel = figure.add_subplot(rows, columns, index)
        panel.imshow(image)
        panel.set_title(title, fontsize=14)
        panel.set_axis_off()
    stream = io.BytesIO()
    figure.savefig(stream, format="png")
    return stream.getvalue()


def _render(layers: Layers, focus: Floats, eye: Floats, up: Floats, half_height: float) -> NDArray[np.uint8]:
    plotter, eye = pictures_panels.new_plotter(), eye / np.linalg.norm(eye)
    for surface, colour in zip(layers.surfaces, ("#c9d6e6", "#f6e3b4"), strict=False):
        plotter.add_mesh(surface, color=colour, ambient=0.5, diffuse=0.5)
    # Lifted towards the eye, so that the faces do not swallow parts of their own edges.
    for lines, width in (layers.element_edges, 1.5), (layers.outline, 3):
        for part in lines:
            scene.add_edges(plotter, part.translate(0.004 * half_height * eye), width)
    scene.look(plotter, focus, eye, up, half_height)
    plotter.show(auto_close=False)
    image = np.asarray(plotter.screenshot(return_img=True))
    plotter.close()
    return image
