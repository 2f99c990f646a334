"""The stresses of one load case as a PyVista scene."""

from typing import Any

import numpy as np
import pyvista as pv
from matplotlib import colormaps
from matplotlib.colors import Colormap, ListedColormap
from matplotlib.ticker import MaxNLocator

from fescf.fem.mesh import Floats
from fescf.output.scenes.body import Body
from fescf.output.scenes.subjects import Measure, Solutions, Subject, choose
from fescf.scf.result import FeFactors, Peak

RATIO = "stress over nominal stress"
OVER_RANGE = "#ff4fd8"
# From the side and a little along the shaft, which shows one fillet of each kind.
OVERVIEW = np.array([-0.42, 0.1, 0.9]) / np.linalg.norm([-0.42, 0.1, 0.9])


def build_plotter(
    name: str, solutions: Solutions, factors: FeFactors, load_case: str = "bending"
) -> pv.Plotter:
    """The whole throw with its peaks marked, a menu and a probe. Nothing is drawn before it is shown."""
    from fescf.output.scenes.controls import Controls
    from fescf.output.scenes.viewer import Viewer

    choose(solutions, factors, load_case)
    # The name stays out of the scene, where VTK would read $ and | in it as formula markup.
    plotter = pv.Plotter(title=f"fescf: {name}", window_size=[1200, 850])
    Controls(Viewer(plotter, solutions, factors, load_case))
    plotter.add_axes(color="black", viewport=(0.74, 0, 0.9, 0.18))
    return plotter


def verdict(peak: Peak) -> str:
    return "" if peak.passed else " (NOT TRUSTED)"


def scale_text(subject: Subject, peak: Peak, measure: Measure | None = None) -> str:
    """What the colours mean when they are scaled with this peak's nominal stress."""
    alike = np.allclose([other.nominal_stress for other in subject.peaks], peak.nominal_stress, atol=0)
    whose = "" if alike and len(subject.peaks) > 1 else f" at {subject.place(peak)}"
    return f"{(measure or subject.measure).name} / nominal stress{whose}"


def colour_levels(reach: float) -> Floats:
    return np.asarray(MaxNLocator(14, steps=[1, 2, 2.5, 3, 5]).tick_values(0, 1.005 * reach))


def colour_bands(levels: Floats) -> Colormap:
    """The darkest ends of the map are left out, since they would hide the shading."""
    colours = colormaps["turbo"](np.linspace(0.09, 0.95, len(levels) - 1))
    return ListedColormap(colours).with_extremes(over=OVER_RANGE)


def add_stress(
    plotter: pv.Plotter,
    surface: pv.PolyData,
    subject: Subject,
    peak: Peak,
    levels: Floats,
    measure: Measure | None = None,
    **style: Any,
) -> None:
    """Colour a surface of a `Body` by stress over this peak's nominal stress."""
    shown = surface.copy(deep=False)
    stress = np.asarray(surface.point_data[subject.load_case])
    shown.point_data[RATIO] = (measure or subject.measure).of(stress) / peak.nominal_stress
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


def viewpoint(body: Body, subject: Subject) -> tuple[Floats, Floats]:
    """Towards the eye, and up. The throw is turned about its shaft until the first outlet can be seen."""
    outwards = body.notch(subject.peaks[0]).outwards
    turn = 0 if outwards is None else np.arctan2(outwards[1], outwards[2])
    # Up to 25 degrees aside, an outlet is still in plain view.
    turn -= np.clip(turn, -0.44, 0.44)
    turned = np.array([[1, 0, 0], [0, np.cos(turn), np.sin(turn)], [0, -np.sin(turn), np.cos(turn)]])
    eye = OVERVIEW if outwards is None else OVERVIEW * [0.4, 1, 1]
    return turned @ eye / np.linalg.norm(eye), turned[:, 1]


def facing_twin(body: Body, peak: Peak, eye: Floats) -> Floats:
    """Of a peak's mirror images, the one that best faces the eye."""
    return max(body.twins(peak), key=lambda point: float(body.normal_at(point) @ eye))


def look(plotter: pv.Plotter, focus: Floats, towards_eye: Floats, up: Floats, half_height: float) -> None:
    plotter.renderer.set_background("white")
    plotter.camera_position = [focus + 2 * plotter.length * towards_eye, focus, up]
    plotter.camera.parallel_projection = True
    plotter.camera.parallel_scale = half_height
    plotter.renderer.reset_camera_clipping_range()
