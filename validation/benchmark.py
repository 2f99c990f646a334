"""fescf's time and memory: against CalculiX, by stage, by mesh size, and for harder throws."""

import json
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import psutil

import fescf
from fescf.cad.built.dimensions import solid_of
from fescf.cad.meshing.mesher import Mesher
from fescf.cad.meshing.plan import Domain, Sizing
from fescf.fem.validity import repaired
from fescf.output.exports.deck import write_deck
from fescf.scf.model.fields import Solution
from validation import calculix
from validation.page import table
from validation.reference_throws import crank

ROOT = Path(__file__).parents[1]
TENFOLD = 0.385  # the element size that gives ten times the unknowns


@dataclass(frozen=True)
class Measured:
    seconds: float
    gigabytes: float  # the most that the process and its children held at once
    output: str


def measured(*arguments, repeats=1):
    """A whole Python process; of several runs, the median by time."""
    runs = []
    for _ in range(repeats):
        with tempfile.TemporaryFile("w+") as output:
            start, most = time.perf_counter(), 0
            process = psutil.Popen(
                [sys.executable, *arguments], stdout=output, stderr=subprocess.DEVNULL, cwd=ROOT
            )
            while True:
                with suppress(psutil.Error):
                    most = max(most, sum(p.memory_info().rss for p in [process, *process.children(True)]))
                with suppress(psutil.TimeoutExpired):
                    if process.wait(0.04):
                        raise RuntimeError(f"{' '.join(arguments)} failed")
                    break
            output.seek(0)
            runs.append(Measured(time.perf_counter() - start, most / 1e9, output.read()))
    return sorted(runs, key=lambda run: run.seconds)[repeats // 2]


def scf(tables, repeats=1):
    lines = [
        line
        for name, keys in tables.items()
        for line in (f"[{name}]", *(f"{k} = {v}" for k, v in keys.items()))
    ]
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder, "crank.toml")).write_text("\n".join(lines))
        return measured("-m", "fescf", "scf", str(path), "--no-cache", "--json", repeats=repeats)


def usual_way(throw):
    """The whole throw, r/4 all round its four fillets and W/6 in the shafts, in pure bending alone."""
    bulk = throw.web.thickness / 6 / throw.crankpin.diameter
    solid = solid_of(throw)
    with Mesher(solid) as mesher:
        mesh, _ = repaired(mesher.mesh(Domain(), Sizing(0.25, 0.25, 1 / 6, bulk, 0.6))[0])
    # The deck gets a step for each field that it is shown.
    solution = Solution(mesh, {"bending": None}, throw.throw.bearing_span)
    with tempfile.TemporaryDirectory() as folder:
        deck = write_deck(throw.name, solid, throw.elasticity, "fillets", solution, Path(folder, "throw.inp"))
        return calculix.run_ccx(deck), mesh.points.size


def tables():
    throw = fescf.read_crank(crank("medium-speed"))
    fillets, eight = scf(crank("medium-speed"), repeats=5), scf(crank("medium-speed", psi=0), repeats=3)
    lopsided = crank("medium-speed")
    lopsided["throw"]["rod_centre"] = 215
    lopsided["crankpin"] |= {"bore": 40, "bore_offset": [20, 10]}
    whole = scf(lopsided)
    own = fescf.compute_scf(throw).solutions()["fillets"]
    usual_seconds, usual_unknowns = usual_way(throw)

    def job(name, seconds, gigabytes=None):
        return (
            name,
            f"{seconds:.1f}",
            f"{seconds / fillets.seconds:.1f}",
            f"{gigabytes:.2f}" if gigabytes else "",
        )

    jobs = [
        job("`fescf scf`, all fillet factors", fillets.seconds, fillets.gigabytes),
        job(f"CalculiX, whole throw, one load case, {usual_unknowns:,} unknowns", usual_seconds),
        job(
            f"CalculiX on fescf's last mesh, three load cases, {own.mesh.points.size:,} unknowns",
            calculix.solve(throw, own).seconds,
        ),
        job("`fescf scf` with an oil bore, all eight factors", eight.seconds, eight.gigabytes),
        job("`fescf scf` with the rod and a bore off centre: a whole throw", whole.seconds, whole.gigabytes),
    ]
    stages = json.loads(measured("-m", "validation.stages", "run", repeats=3).output)
    by_stage = [(stage, f"{seconds:.2f}") for stage, seconds in stages.items()]
    small, large = (
        measured("-m", "validation.stages", "solve", str(s), repeats=n) for s, n in ((1, 3), (TENFOLD, 1))
    )
    sizes = [(*json.loads(run.output).values(), run.gigabytes) for run in (small, large)]
    growth = [(f"{n:,}", f"{seconds:.1f}", f"{memory:.2f}") for n, seconds, memory in sizes]
    growth.append([f"× {b / a:.1f}" for a, b in zip(*sizes, strict=True)])
    return f"""The medium-speed reference throw, uncached. fescf is timed as a whole process, Gmsh included.
CalculiX is timed without meshing, with its default solver and all cores. Its whole throw is meshed the
usual way: r/4 all round the four fillets, W/6 in pin and ligament, and up to W/4 in the web's corners.
Its time grows about with the square of its unknowns, so the ratio depends strongly on that mesh.

{table(("Job", "Seconds", "Over the first", "Peak memory, GB"), jobs)}

### By stage

{table(("Stage, over all meshes", "Seconds"), by_stage)}

### By mesh size

Meshing and solving one quarter model in three load cases.

{table(("Unknowns", "Seconds", "Peak memory, GB"), growth)}"""
