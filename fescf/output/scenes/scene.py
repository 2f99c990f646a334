"""The stresses of one load case as a PyVista scene."""

from typing import Any

import numpy as np
import pyvista as pv
from matplotlib import colormaps
from matplotlib.colors import Colormap, ListedColormap
from matplotlib.ticker import MaxNLocator

from fescf.cad.frame import Frame
from fescf.fem.mesh import Floats
from fescf.output.scenes.body import Body
from fescf.output.scenes.camera import Camera, unit
from fescf.output.scenes.cases import Measure, SolvedCase
from fescf.scf.result import Peak

RATIO = "stress over nominal stress"
OVER_RANGE = "#ff4fd8"
# From the side and a little along the shaft, which shows one fillet of each kind.
_OVERVIEW = np.array([-0.42, 0.1, 0.9])


def caveat(peak: Peak) -> str:
    return "" if peak.passed else " (NOT TRUSTED)"


def scale_text(case: SolvedCase, peak: Peak, measure: Measure | None = None) -> str:
    """What the colours mean when they are scaled with this peak's nominal stress."""
    alike = np.allclose([other.nominal_stress for other in case.peaks], peak.nominal_stress, atol=0)
    whose = "" if alike and len(case.peaks) > 1 else f" at {case.place(peak)}"
    return f"{(measure or case.measure).name} / nominal stress{whose}"


def colour_levels(highest: float) -> Floats:
    return np.asarray(MaxNLocator(14, steps=[1, 2, 2.5, 3, 5]).tick_values(0, 1.005 * highest))


def colour_bands(levels: Floats) -> Colormap:
    """The darkest ends of the map are left out, since they would hide the shading."""
    colours = colormaps["turbo"](np.linspace(0.09, 0.95, len(levels) - 1))
    return ListedColormap(colours).with_extremes(over=OVER_RANGE)


def add_stress(
    plotter: pv.Plotter,
    surface: pv.PolyData,
    case: SolvedCase,
    peak: Peak,
    levels: Floats,
    measure: Measure | None = None,
    **style: Any,
) -> None:
    """Colour a surface of a `Body` by stress over this peak's nominal stress."""
    shown = surface.copy(deep=False)
    stress = np.asarray(surface.point_data[case.load_case])
    shown.point_data[RATIO] = (measure or case.measure).of(stress) / peak.nominal_stress
    actor = plotter.add_mesh(
        shown,
        scalars=RATIO,
        cmap=colour_bands(levels),
        reset_camera=False,
        n_colors=len(levels) - 1,
        clim=(0, levels[-1]),
        **{"show_scalar_bar": False, "ambient": 0.45, "diffuse": 0.55, **style},
    )
    actor.mapper.lookup_table.above_range_color = OVER_RANGE
    actor.prop.interpolation = "gouraud"


def add_edges(plotter: pv.Plotter, edges: pv.PolyData, width: float = 2) -> None:
    if edges.n_cells:
        plotter.add_mesh(
            edges, color="#14181f", line_width=width, lighting=False, pickable=False, reset_camera=False
        )


def viewpoint(body: Body, case: SolvedCase) -> tuple[Floats, Floats]:
    """Towards the eye, and up. The throw is turned about its shaft until the first outlet can be seen."""
    outwards = body.frame(case.peaks[0]).bore_axis
    turn = 0 if outwards is None else np.arctan2(outwards[1], outwards[2])
    # Up to 25 degrees aside, an outlet is still in plain view.
    turn -= np.clip(turn, -0.44, 0.44)
    turned = np.array([[1, 0, 0], [0, np.cos(turn), np.sin(turn)], [0, -np.sin(turn), np.cos(turn)]])
    return turned @ unit(_OVERVIEW * [1 if outwards is None else 0.4, 1, 1]), turned[:, 1]


def facing(frames: list[Frame], eye: Floats) -> Frame:
    return max(frames, key=lambda frame: float(frame.normal @ eye))


def look(plotter: pv.Plotter, camera: Camera) -> None:
    plotter.renderer.set_background("white")
    plotter.camera_position = [camera.focus + 2 * plotter.length * camera.axes[2], camera.focus, camera.up]
    plotter.camera.parallel_projection = True
    plotter.camera.parallel_scale = camera.half_height
    plotter.renderer.reset_camera_clipping_range()
