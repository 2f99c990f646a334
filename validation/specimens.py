"""Round test bars, meshed with Gmsh and solved with the product's own load cases."""

import math
import signal
from contextlib import contextmanager

import gmsh
import numpy as np

from fescf.cad.meshing.elements import quadratic_mesh, start_gmsh
from fescf.fem.problem import Material
from fescf.fem.recovery import SurfaceFit
from fescf.fem.surface import Surface
from fescf.fem.validity import repaired
from fescf.scf.model.load_cases import LoadCase
from fescf.scf.model.solving import solve

STEEL = Material(2.05e5, 0.3)
MOMENT = 1e6
CASES = [LoadCase("bending", MOMENT, (1, 1), (0, 0, 1)), LoadCase("torsion", MOMENT, (-1, -1), (1, 0, 0))]


@contextmanager
def gmsh_model():
    if gmsh.isInitialized():
        gmsh.finalize()  # whatever another caller left in it
    start_gmsh()
    try:
        yield gmsh.model.occ
    finally:
        gmsh.finalize()
        # Gmsh lets a closed pipe kill the process, where Python would raise an error.
        if hasattr(signal, "SIGPIPE"):
            signal.signal(signal.SIGPIPE, signal.SIG_IGN)


def meshed(size, name_of):
    """Mesh the current model. `size` is a formula; `name_of` takes a face's (lowest, highest) corner."""
    gmsh.model.occ.synchronize()
    field = gmsh.model.mesh.field
    field.setString(field.add("MathEval", 1), "F", size)
    field.setAsBackgroundMesh(1)
    boxes = {
        tag: np.reshape(gmsh.model.getBoundingBox(2, tag), (2, 3)) for _, tag in gmsh.model.getEntities(2)
    }
    return repaired(quadratic_mesh({tag: name_of(*box) for tag, box in boxes.items()}))[0]


def quarter_bar(occ, body, half_length, size, examined):
    """A quarter of a bar that runs from x = 0 to twice `half_length`; `examined` picks the faces to read."""
    occ.intersect(body, [(3, occ.addBox(0, -1e4, 0, half_length, 2e4, 1e4))])

    def name_of(low, high):
        if high[0] < 1e-3:
            return "end_0"
        if low[0] > half_length - 1e-3:
            return "mirror_x"
        if high[2] < 1e-3:
            return "mirror_z"
        return "examined" if examined(low, high) else "free"

    return meshed(size, name_of)


def surface_fit(solution, case, measure):
    mesh = solution.mesh
    surface = Surface.of(mesh.points, mesh.surfaces["examined"])
    values = measure(surface.principal_stresses(STEEL, solution.fields[case].displacement))
    return SurfaceFit(mesh.points, surface, values, [(0, solution.span / 2), (2, 0)])


def plain_bar(bore, diameter=100, size=10):
    """The solved bar, and its section modulus in bending by the closed form."""
    half = 1.5 * diameter
    with gmsh_model() as occ:
        body = [(3, occ.addCylinder(0, 0, 0, half, 0, 0, diameter / 2))]
        if bore:
            body, _ = occ.cut(body, [(3, occ.addCylinder(0, 0, 0, half, 0, 0, bore / 2))])
        mesh = quarter_bar(occ, body, half, str(size), lambda low, high: high[2] > diameter / 2 - 1)
    # The rigid end disturbs the stress near it, so only the middle third of the bar is read.
    facets = mesh.surfaces["examined"]
    mesh.surfaces["examined"] = facets[mesh.points[facets, 0].min(axis=1) > diameter]
    return solve(mesh, 2 * half, STEEL, CASES).solution, math.pi * (diameter**4 - bore**4) / (32 * diameter)
