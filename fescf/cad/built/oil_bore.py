"""Drills the oil bore, and rounds its outlets."""

import math

import gmsh
import numpy as np

from fescf.cad.built.sketch import occ, revolved
from fescf.cad.outlets import OutletNotch
from fescf.cad.solid import Entities
from fescf.contours.outlet import Outlet
from fescf.errors import FeError
from fescf.inputs.crank.geometry import Geometry
from fescf.inputs.crank.outline import Corner


def drilled(body: Entities, geometry: Geometry) -> Entities:
    notches = [OutletNotch(number, outlet) for number, outlet in enumerate(geometry.outlets)]
    return with_outlets_rounded(occ.cut(body, _drill(geometry.outlets[0]))[0], notches)


def with_outlets_rounded(body: Entities, notches: list[OutletNotch]) -> Entities:
    occ.synchronize()
    rims = [tag for _, tag in gmsh.model.getEntities(1) if _is_rim(tag, notches[0])]
    body = occ.fillet([body[0][1]], rims, [notches[0].outlet.bore.outlet_radius])
    occ.synchronize()
    for notch in notches:
        _check_rounding(notch)
    return body


def _drill(outlet: Outlet) -> Entities:
    (start, end), radius = outlet.drill, outlet.bore.diameter / 2
    corners: list[Corner] = [((start, 0), None), ((start, radius), None)]
    if outlet.bore.end == "blind":
        # A flat or pointed bottom would have a sharp re-entrant edge.
        slant = radius / math.sqrt(2)
        corners += [((end - radius, radius), None), ((end, 0), (end - radius + slant, slant))]
    else:
        corners += [((end, radius), None), ((end, 0), None)]

    def outside_symmetric_models(around: float) -> float:
        x, _, z = outlet.point(0, 1, around)
        return x - z

    seam = max((math.pi / 4 * odd for odd in (1, 3, 5, 7)), key=outside_symmetric_models)
    return revolved(corners, lambda point: outlet.point(*point, seam), outlet.point(0), outlet.direction)


def _is_rim(curve: int, notch: OutletNotch) -> bool:
    low, high = gmsh.model.getParametrizationBounds(1, curve)
    points = np.reshape(gmsh.model.getValue(1, curve, np.linspace(low[0], high[0], 5)), (-1, 3))
    outlet = notch.outlet
    off_pin = np.hypot(points[:, 1] - outlet.eccentricity, points[:, 2]) - outlet.pin_diameter / 2
    off_wall = notch.cylindrical(points)[1] - outlet.bore.diameter / 2
    return bool(np.abs([off_pin, off_wall]).max() < 1e-4 * outlet.pin_diameter)


def _check_rounding(notch: OutletNotch) -> None:
    """OpenCASCADE can return a wrong blend without a word, so hold its area against the rolling ball's."""
    grid = notch.rounding()
    diagonals = np.roll(grid[1:], 1, axis=1) - grid[:-1], grid[1:] - np.roll(grid[:-1], 1, axis=1)
    expected, found = np.linalg.norm(np.cross(*diagonals), axis=-1).sum() / 2, 0.0
    for _, face in gmsh.model.getEntities(2):
        if gmsh.model.getType(2, face) == "BSpline surface":
            middle = np.mean(gmsh.model.getParametrizationBounds(2, face), axis=0)
            point = np.reshape(gmsh.model.getValue(2, face, middle), (1, 3))
            if notch.off_rounding(point)[0][0] < notch.slack * notch.outlet.bore.outlet_radius:
                found += occ.getMass(2, face)
    if abs(found / expected - 1) > notch.slack:
        raise FeError("the oil bore's outlet could not be rounded; try another outlet_radius or inclination")
