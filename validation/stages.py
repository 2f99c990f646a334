"""One measured job, run as a process of its own by the benchmark. Prints JSON.

python -m validation.stages run CRANK          the seconds of each stage of a default run
python -m validation.stages solve CRANK SCALE  meshing and solving, with every element SCALE times as large
"""

import json
import os
import sys
import time
from collections import Counter
from dataclasses import replace

START = time.perf_counter()
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # as the command does


def _by_stage(path):
    import fescf
    from fescf.cad.meshing.mesher import Mesher

    seconds = Counter()

    def timed(owner, name, stage):
        plain = getattr(owner, name)

        def wrapper(*arguments):
            start = time.perf_counter()
            result = plain(*arguments)
            seconds[stage] += time.perf_counter() - start
            return result

        setattr(owner, name, wrapper)

    def progress(message):
        # The first message comes just before fescf loads its numerical libraries.
        if not seconds:
            from fescf.fem.fast import solver
            from fescf.scf.refinement import convergence

            solver.warm_up()
            seconds["Start-up and imports"] = time.perf_counter() - START
            timed(Mesher, "mesh", "Waiting for Gmsh")
            timed(solver, "_prepared", "Assembly and coarse levels")
            timed(solver, "in_turns", "Iterations and nodal stresses")
            timed(convergence, "in_parallel", "Finding the peaks")

    fescf.compute_scf(path, cache=False, progress=progress)
    return {**seconds, "Checks and the rest": time.perf_counter() - START - sum(seconds.values())}


def _solve(path, scale):
    import fescf
    from fescf.cad.built.dimensions import solid_of
    from fescf.cad.meshing.mesher import Mesher
    from fescf.cad.meshing.plan import Domain
    from fescf.fem.validity import repaired
    from fescf.scf.model.solving import load_solver, solve
    from fescf.scf.model.targets import cases_of, targets_of
    from fescf.scf.refinement import schedule
    from validation.specimens import STEEL

    solid, sizing = solid_of(fescf.read_crank(path)), schedule.sizing(1)
    sizes = "fillet", "fillet_back", "ligament", "bulk", "growth"
    with Mesher(solid) as mesher:
        mesher.mesh(Domain(solid.mirrors), sizing)
        load_solver("fast")
        start = time.perf_counter()
        sizing = replace(sizing, **{key: float(scale) * getattr(sizing, key) for key in sizes})
        mesh, _ = repaired(mesher.mesh(Domain(solid.mirrors), sizing)[0])
    solve(mesh, solid.span, STEEL, cases_of(targets_of(solid, "fillets")))
    return {"unknowns": mesh.points.size, "seconds": time.perf_counter() - start}


if __name__ == "__main__":
    print(json.dumps({"run": _by_stage, "solve": _solve}[sys.argv[1]](*sys.argv[2:])))
