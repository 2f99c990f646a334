"""The child process that draws: a pickled job on standard input, and its answer on standard output."""

import os
import pickle
import sys
from threading import Thread
from typing import Any


def draw(name: str, solutions: Any, subjects: Any, meshes: bool) -> dict[str, bytes]:
    from fescf.output.rendering.mesh import draw_mesh
    from fescf.output.rendering.page import draw_page
    from fescf.output.scenes.body import Body

    bodies = {purpose: Body(solutions[purpose]) for purpose in {subject.purpose for subject in subjects}}
    drawn = {subject.key: draw_page(name, bodies[subject.purpose], subject) for subject in subjects}
    for subject in subjects if meshes else ():
        if (key := f"mesh_{subject.purpose}") not in drawn:
            drawn[key] = draw_mesh(bodies[subject.purpose], subject)
    return drawn


def window_class() -> str:
    """The kind of window that VTK really gets; without a screen it falls back on a hidden one."""
    import pyvista

    plotter = pyvista.Plotter(off_screen=True, window_size=[16, 16])
    plotter.show(auto_close=False)
    return type(plotter.render_window).__name__


def _end_with_parent() -> None:
    os.read(0, 1)
    os._exit(1)


def main() -> None:
    answers = os.fdopen(os.dup(1), "wb")
    # Graphics drivers print to standard output.
    os.dup2(2, 1)
    job, *arguments = pickle.load(sys.stdin.buffer)
    Thread(target=_end_with_parent, daemon=True).start()
    try:
        answer = True, globals()[job](*arguments)
    except Exception as error:
        answer = False, f"{type(error).__name__}: {error}"
    pickle.dump(answer, answers)
    answers.close()
    # VTK can also crash while it shuts down.
    os._exit(0)


if __name__ == "__main__":
    main()
