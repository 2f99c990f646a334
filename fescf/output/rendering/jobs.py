"""What the child process that draws does."""

import pyvista

from fescf.cad.solid import Solid
from fescf.output.rendering.page import mesh_page, stress_page
from fescf.output.scenes.body import Body
from fescf.output.scenes.cases import Solutions, SolvedCase


def draw(
    name: str, solid: Solid, solutions: Solutions, cases: list[SolvedCase], meshes: bool
) -> dict[str, bytes]:
    bodies = {purpose: Body.of(solid, solutions[purpose]) for purpose in {case.purpose for case in cases}}
    drawn = {case.key: stress_page(name, bodies[case.purpose], case) for case in cases}
    for case in cases if meshes else ():
        if (key := f"mesh_{case.purpose}") not in drawn:
            drawn[key] = mesh_page(name, bodies[case.purpose], case)
    return drawn


def window_class() -> str:
    """The kind of window that VTK really gets; without a screen it falls back on a hidden one."""
    plotter = pyvista.Plotter(off_screen=True, window_size=[16, 16])
    plotter.show(auto_close=False)
    return type(plotter.render_window).__name__
