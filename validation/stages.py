"""One measured job, run as a process of its own by the benchmark. Prints JSON.

python -m validation.stages run          the seconds of each stage of a default run
python -m validation.stages solve SCALE  meshing and solving, with every element SCALE times as large
"""

import json
import sys
import time
from collections import Counter
from dataclasses import replace

from validation.reference_throws import crank

START = time.perf_counter()


def _by_stage():
    import fescf
    from fescf.cad.meshing.mesher import Mesher

    seconds, notes = Counter(), []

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
        if not notes:
            from fescf.scf.model import solving
            from fescf.scf.refinement import convergence as refinement

            seconds["Start-up and imports"] = time.perf_counter() - START
            timed(solving, "System", "Assembly and restriction")
            timed(solving, "Solver", "Coarse factorisation")
            timed(solving, "in_parallel", "Iterations, three load cases")
            timed(solving, "nodal_stresses", "Stress recovery and peaks")
            timed(refinement, "read", "Stress recovery and peaks")
        notes.append(message)

    timed(Mesher, "result", "Waiting for Gmsh")
    fescf.compute_scf(crank("medium-speed"), cache=False, progress=progress)
    return {**seconds, "Checks and the rest": time.perf_counter() - START - sum(seconds.values())}


def _solve(scale):
    import fescf
    from fescf.cad.meshing.mesher import Mesher
    from fescf.cad.meshing.plan import Domain
    from fescf.fem.validity import repaired
    from fescf.scf.model.solving import solve
    from fescf.scf.model.targets import fillet_targets
    from fescf.scf.refinement import schedule
    from validation.specimens import STEEL

    geometry, sizing = fescf.read_crank(crank("medium-speed")).geometry, schedule.sizing(1)
    sizes = "fillet", "fillet_back", "ligament", "bulk", "growth"
    sizing = replace(sizing, **{key: scale * getattr(sizing, key) for key in sizes})
    start = time.perf_counter()
    with Mesher() as mesher:
        mesher.request(geometry, Domain(mirror_x=True, mirror_z=True), sizing)
        mesh, _ = repaired(mesher.result()[0])
    cases = list(dict.fromkeys(target.case for target in fillet_targets(geometry)))
    solve(mesh, geometry.throw.bearing_span, STEEL, cases)
    return {"unknowns": mesh.points.size, "seconds": time.perf_counter() - start}


if __name__ == "__main__":
    print(json.dumps(_by_stage() if sys.argv[1] == "run" else _solve(float(sys.argv[2]))))
