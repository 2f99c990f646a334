"""Shoulder, groove and cross hole against handbook fits, all in principal stress."""

import math

import numpy as np

import fescf
from fescf.cad.built.sketch import revolved
from fescf.fem.invariants import largest_principal
from fescf.scf.model.solving import solve
from validation.harmonic import bending_factor
from validation.page import Row, comparison, per_cent, table
from validation.specimens import CASES, MOMENT, STEEL, gmsh_model, quarter_bar, surface_fit

TOLERANCE = 0.05
# K = C1 + C2 y + C3 y² + C4 y³ with y = 2h/D, and each C = a + b sqrt(h/r) + c h/r.
FITS = {
    ("shoulder", "bending"): [
        (1.232, 0.832, -0.008),
        (-3.813, 0.968, -0.260),
        (7.423, -4.868, 0.869),
        (-3.839, 3.070, -0.600),
    ],
    ("shoulder", "torsion"): [
        (0.905, 0.783, -0.075),
        (-0.437, -1.969, 0.553),
        (1.557, 1.073, -0.578),
        (-1.061, 0.171, 0.086),
    ],
    ("groove", "bending"): [
        (0.965, 1.926, 0),
        (-2.773, -4.414, -0.017),
        (4.785, 4.681, 0.096),
        (-1.995, -2.241, -0.074),
    ],
}
OUTER, HALF_LENGTH = 100, 200


def fitted(shape, case, depth, radius):
    ratio, y = depth / radius, 2 * depth / OUTER
    return sum((a + b * math.sqrt(ratio) + c * ratio) * y**n for n, (a, b, c) in enumerate(FITS[shape, case]))


def notch_rows(shape, depth, radius):
    """A wall and a quarter round lead down to the small diameter; a groove's middle is the bar's."""
    small, centre = OUTER / 2 - depth, HALF_LENGTH - (100 if shape == "shoulder" else 0)
    slant, wall = radius / math.sqrt(2), centre - radius
    profile = [((x, r), None) for x, r in ((0, 0), (0, OUTER / 2), (wall, OUTER / 2), (wall, small + radius))]
    profile += [((centre, small), (centre - slant, small + radius - slant))]
    profile += [((HALF_LENGTH, small), None), ((HALF_LENGTH, 0), None)]
    with gmsh_model() as occ:
        body = revolved(profile, lambda p: (p[0], 0, -p[1]), (0, 0, 0), (1, 0, 0))
        # The stress does not vary round the bar in torsion, and peaks at the top in bending.
        distance = f"Sqrt((x-{centre - radius / 2})^2+(Sqrt(y*y+z*z)-{small})^2)"
        lower_half = f"min({radius / 2},0.12*max(0,{small}-y))"
        size = f"min(14,{radius / 9}+0.35*max(0,{distance}-{0.6 * radius})+{lower_half})"
        mesh = quarter_bar(occ, body, HALF_LENGTH, size, lambda low, high: True)
    facets = mesh.surfaces["examined"]
    x, y, z = mesh.points[facets].mean(axis=1).T
    mesh.surfaces["examined"] = facets[(np.abs(x - centre) < radius) & (y > 0) & (z < 0.25 * small)]
    solution = solve(mesh, 2 * HALF_LENGTH, STEEL, CASES).solution
    for case in (case for name, case in FITS if name == shape):
        nominal = MOMENT / (math.pi * small**3 / (4 if case == "bending" else 2))
        ours = surface_fit(solution, case, largest_principal).maximum().value / nominal
        label = f"{shape.capitalize()}, h = {depth}, r = {radius}, {case}"
        yield Row(label, fitted(shape, case, depth, radius), ours, TOLERANCE)


def cross_hole_row(outlet_radius, hole=20):
    """A pin six diameters long stands for the bar."""
    shaft = {"diameter": 100, "fillet_radius": 20}
    crank = {
        "throw": {"eccentricity": 80, "web_centre": 60, "bearing_span": 780},
        "crankpin": shaft,
        "journal": shaft,
        "web": {"thickness": 60, "width": 160},
        "oil_bore": {"diameter": hole, "outlet_radius": outlet_radius},
    }
    x = hole / 100
    sharp = 4 - 6.793 * x + 38.382 * x**2 - 44.576 * x**3
    return Row(
        f"Cross hole, r = {outlet_radius}", sharp, fescf.compute_scf(crank).factors["gamma_T"], TOLERANCE
    )


def second_opinion(shape, depth, radius, row):
    centre = HALF_LENGTH - (100 if shape == "shoulder" else 0)
    plane = bending_factor(OUTER / 2, OUTER / 2 - depth, centre, radius, HALF_LENGTH)
    return Row(row.case, plane, row.ours, 0.005)


def tables():
    notches = ("shoulder", 10, 4), ("shoulder", 20, 6), ("groove", 10, 4), ("groove", 15, 3)
    rows = {notch: list(notch_rows(*notch)) for notch in notches}
    holes = {radius: cross_hole_row(radius) for radius in (8, 4, 2, 1)}
    trend = [(radius, f"{row.ours:.4f}", per_cent(row.error, True)) for radius, row in holes.items()]
    charts = comparison(
        [*(row for found in rows.values() for row in found), holes[1]],
        "the chart fits at amesweb.info for a 100 mm bar with a notch of depth h and radius r (mm), and "
        "Roark's Table 17.1 for a sharp 20 mm cross hole in torsion.",
        "fits to charts are good to some per cent only.",
        miss="no; see below",
    )
    plane = comparison(
        [second_opinion(*notch, found[0]) for notch, found in rows.items()],
        "the same bars as plane problems with one Fourier term, in scikit-fem's own assembly and a direct "
        "solver, with elements of r/60. Where this agrees with fescf and the fit does not, the fit is off.",
        "half the default, since both solve the same equations.",
    )
    return (
        f"{charts}\n\n### A second opinion on the bending cases\n\n{plane}\n\n### The cross hole, as its "
        f"outlet's radius shrinks\n\n{table(('Outlet radius, mm', 'γ_T', 'Against the sharp hole'), trend)}"
    )
