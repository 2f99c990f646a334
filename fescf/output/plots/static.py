"""The stress and the deformation at one crank angle. Matplotlib needs no graphics driver for them."""

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.collections import TriMesh
from matplotlib.colors import Normalize
from matplotlib.figure import Figure
from matplotlib.tri import Triangulation

from fescf.assessment.static import StaticResult
from fescf.fem.mesh import Floats, Mesh
from fescf.output.plots.figures import titled_figure

_QUARTERS = [[0, 3, 5], [3, 1, 4], [5, 4, 2], [3, 4, 5]]  # of a six-node facet
_VIEWS = {"Leading flank": (-0.42, -0.2, 1), "Trailing flank": (0.42, 0.3, -1)}


def static_figures(result: StaticResult) -> dict[str, Figure]:
    points, moved, largest = result.field.mesh.points, result.field.displacement, result.largest_displacement
    highest = max(peak.von_mises for peak in result.peaks)
    stress = _figure(result, points, result.von_mises, highest, "von Mises stress, N/mm²")
    scale = float(f"{0.08 * result.crank.throw.bearing_span / largest:.1g}") if largest else 1
    label = f"Displacement, mm (drawn {scale:g} times as large)"
    deformation = _figure(result, points + scale * moved, np.linalg.norm(moved, axis=1), largest, label)
    return {"static_stress": stress, "static_deformation": deformation}


def _figure(result: StaticResult, points: Floats, values: Floats, top: float, label: str) -> Figure:
    figure = titled_figure(f"{result.crank.name}: {result.angle:g}° after firing top dead centre", 12, 7)
    colours = ScalarMappable(Normalize(0, top or 1), colormaps["turbo"])
    panels = figure.subplots(1, 2)
    for axes, (title, eye) in zip(panels, _VIEWS.items(), strict=True):
        _paint(axes, result.field.mesh, points, np.asarray(colours.to_rgba(values)), np.array(eye))
        axes.set_title(f"{title}; torque held on the {'right' if eye[2] > 0 else 'left'}")
    figure.colorbar(colours, ax=panels, location="bottom", shrink=0.6, aspect=40, label=label)
    return figure


def _paint(axes: Axes, mesh: Mesh, points: Floats, colours: Floats, eye: Floats) -> None:
    """The skin's triangles from the back to the front."""
    eye = eye / np.linalg.norm(eye)
    right = np.cross([0, 1, 0], eye) / np.hypot(eye[0], eye[2])
    seen = points @ np.array([right, np.cross(eye, right), eye]).T
    skin = np.vstack([facets for name, facets in mesh.surfaces.items() if name != "rod_section"])
    triangles = skin[:, _QUARTERS].reshape(-1, 3)
    triangles = triangles[seen[triangles, 2].mean(axis=1).argsort()]
    corners = seen[triangles]
    normals = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
    shaded = colours[triangles]
    shaded[..., :3] *= (0.55 + 0.45 * np.abs(normals[:, 2]) / np.linalg.norm(normals, axis=1))[:, None, None]
    x, y = corners[..., 0].ravel(), corners[..., 1].ravel()
    surface = TriMesh(Triangulation(x, y, np.arange(x.size).reshape(-1, 3)))
    surface.set_facecolor(shaded.reshape(-1, 4))
    axes.add_collection(surface, autolim=False)
    axes.set(xlim=(x.min(), x.max()), ylim=(y.min(), y.max()), aspect="equal")
    axes.set_axis_off()
