"""What the child process that draws does."""

import pyvista

from fescf.output.rendering.mesh import draw_mesh
from fescf.output.rendering.page import draw_page
from fescf.output.scenes.body import Body
from fescf.output.scenes.subjects import Solutions, Subject


def draw(name: str, solutions: Solutions, subjects: list[Subject], meshes: bool) -> dict[str, bytes]:
    bodies = {purpose: Body(solutions[purpose]) for purpose in {subject.purpose for subject in subjects}}
    drawn = {subject.key: draw_page(name, bodies[subject.purpose], subject) for subject in subjects}
    for subject in subjects if meshes else ():
        if (key := f"mesh_{subject.purpose}") not in drawn:
            drawn[key] = draw_mesh(bodies[subject.purpose], subject)
    return drawn


def window_class() -> str:
    """The kind of window that VTK really gets; without a screen it falls back on a hidden one."""
    plotter = pyvista.Plotter(off_screen=True, window_size=[16, 16])
    plotter.show(auto_close=False)
    return type(plotter.render_window).__name__
