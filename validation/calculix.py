"""CalculiX on the exported decks, against fescf.

It needs `ccx` (Debian: calculix-ccx). The whole throw takes it some minutes.
"""

import os
import shutil
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

import numpy as np

import fescf
from fescf.cad.built.dimensions import solid_of
from fescf.fem.invariants import principal_stresses
from fescf.output.exports.deck import targets_in, whole_throw, write_deck
from fescf.scf.model.targets import cases_of

# Made up. Its large fillets keep the whole throw within reach of a direct solver.
THROW = {
    "name": "Stubby throw (made up)",
    "throw": {"eccentricity": 90, "web_centre": 55, "bearing_span": 230},
    "crankpin": {"diameter": 100, "fillet_radius": 14},
    "journal": {"diameter": 110, "fillet_radius": 14},
    "web": {"thickness": 50, "width": 160},
    "oil_bore": {"diameter": 14, "outlet_radius": 6},
}


@dataclass(frozen=True)
class Answer:
    seconds: float  # of ccx alone, from reading the deck to writing its results
    factors: dict  # by name, from the largest nodal values; of two places, the larger
    displacements: dict  # by load case, (nodes, 3)
    stresses: dict  # by load case, (nodes, 6)


def run_ccx(deck, threads=None):
    """Solve a deck in its own folder, and return the seconds that it took."""
    if not shutil.which("ccx"):
        raise RuntimeError("CalculiX is missing. On Debian or Ubuntu: sudo apt-get install calculix-ccx")
    environment = os.environ | {"OMP_NUM_THREADS": str(threads or os.cpu_count())}
    start = time.perf_counter()
    ran = subprocess.run(["ccx", deck.stem], cwd=deck.parent, env=environment, capture_output=True, text=True)
    seconds = time.perf_counter() - start
    # It can exit 0 after an error, and only warns of a keyword that it does not know.
    if ran.returncode or "*ERROR" in ran.stdout or "*WARNING" in ran.stdout:
        raise RuntimeError(f"ccx objects to {deck}:\n{ran.stdout[-2000:]}{ran.stderr[-500:]}")
    return seconds


def read_frd(path, nodes):
    """The displacements and the stresses of each step, at the nodes 1 to `nodes`."""
    blocks, values = {"DISP": [], "STRESS": []}, None
    with path.open() as stream:
        for line in stream:
            if line.startswith(" -4") and (name := line.split()[1]) in blocks:
                values = np.full((nodes, 3 if name == "DISP" else 6), np.nan)
                blocks[name].append(values)
            elif line.startswith(" -3"):
                values = None
            elif values is not None and line.startswith(" -1") and (node := int(line[3:13])) <= nodes:
                values[node - 1] = [float(line[13 + 12 * n : 25 + 12 * n]) for n in range(values.shape[1])]
    return blocks["DISP"], blocks["STRESS"]


def solve(crank, solution, purpose="fillets", threads=None):
    """Write the deck of a Solution as it stands, run ccx, and read its factors.

    `crank` is what `fescf.read_crank` gives. For the whole throw, pass `whole_throw(solution)`.
    """
    with tempfile.TemporaryDirectory() as folder:
        deck = write_deck(
            crank.name, solid_of(crank), crank.elasticity, purpose, solution, Path(folder, "throw.inp")
        )
        seconds = run_ccx(deck, threads)
        blocks = read_frd(deck.with_suffix(".frd"), len(solution.mesh.points))
    targets, factors = targets_in(solid_of(crank), purpose, solution), {}
    names = [case.name for case in cases_of(targets)]
    displacements, stresses = (dict(zip(names, block, strict=True)) for block in blocks)
    for target in targets:
        stress = stresses[target.case.name][solution.mesh.nodes_of(target.notch.name)]
        value = float(target.measure(principal_stresses(stress)).max() / target.nominal_stress)
        factors[target.factor] = max(value, factors.get(target.factor, 0))
    return Answer(seconds, factors, displacements, stresses)


def tables(crank=THROW, whole=True):
    """With `whole`, the fillets' deck is also solved as the whole throw."""
    result = fescf.compute_scf(crank)
    models = [(purpose, "as solved", solution) for purpose, solution in result.solutions().items()]
    models += [("fillets", "whole throw", whole_throw(result.solutions()["fillets"]))] * whole
    lines = [
        "| Model | Elements | Factor | CalculiX | Against fescf's nodal value | Against fescf's factor |",
        "|---|---|---|---|---|---|",
    ]
    for purpose, extent, solution in models:
        for factor, value in solve(result.crank, solution, purpose).factors.items():
            peak = result.fe.peak(factor)
            lines.append(
                f"| {extent} | {len(solution.mesh.cells)} | {factor} | {value:.4f} "
                f"| {value / peak.nodal_value - 1:+.3%} | {value / peak.value - 1:+.2%} |"
            )
    return "\n".join(lines)
