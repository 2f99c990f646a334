"""A solved throw as surfaces that VTK can draw: its skin, cuts through it, and its shape at a peak."""

from dataclasses import dataclass
from itertools import product
from typing import Any

import numpy as np
import pyvista as pv

from fescf.fem.mesh import Floats, Indices
from fescf.scf.model.fields import Solution
from fescf.scf.result import Peak

_SHARP = 35  # degrees between two faces that make an edge
_NEIGHBOURS = 10  # facets from which a notch's curvature is taken


@dataclass(frozen=True)
class Notch:
    """The surface at a peak."""

    position: Floats
    normal: Floats  # out of the metal
    tangent: Floats  # round the pin, journal or oil bore
    radius: float  # of a fillet; of an oil bore, half that of its outlet's rim
    outwards: Floats | None = None  # along an oil bore


class Body:
    """The whole throw. Its surfaces carry each load case's stress tensor under that case's name."""

    def __init__(self, solution: Solution) -> None:
        self._modelled = solution
        self.whole = solution.whole()
        grid = self._grid(self.whole.mesh.cells)
        # Subdividing follows the curved faces of the ten-node elements.
        skin = grid.extract_surface(nonlinear_subdivision=2, **_surface_filter()).triangulate()
        skin = skin.clean(tolerance=1e-7)
        self.edges: pv.PolyData = skin.extract_feature_edges(
            _SHARP, boundary_edges=False, non_manifold_edges=False, manifold_edges=False
        )
        self.skin: pv.PolyData = _shaded(skin)

    def skin_behind(self, origin: Floats, normal: Floats) -> pv.PolyData:
        # Clipping joins the points along sharp edges again, which would blur their shading.
        return _shaded(self.skin.clip(normal, origin=origin))

    def crossed(self, origin: Floats, normal: Floats) -> Indices:
        """The elements that a plane passes through."""
        mesh = self.whole.mesh
        heights = ((mesh.points - origin) @ normal)[mesh.cells]
        return np.asarray(mesh.cells[(heights.min(axis=1) <= 0) & (heights.max(axis=1) >= 0)])

    def section(self, origin: Floats, normal: Floats) -> pv.PolyData:
        return pv.PolyData(self._grid(self.crossed(origin, normal)).slice(normal=normal, origin=origin))

    def twins(self, peak: Peak) -> list[Floats]:
        """The peak's position and its mirror images, which carry the same stress."""
        x, y, z = peak.position
        cuts = self._modelled.mesh.surfaces
        along = [x, self._modelled.span - x] if "mirror_x" in cuts else [x]
        # The image of an outlet on the pin's flank is the other outlet.
        outwards = self.notch(peak).outwards
        across = [z, -z] if "mirror_z" in cuts and (outwards is None or abs(outwards[2]) < 0.5) else [z]
        return [np.array(point) for point in product(along, [y], across)]

    def normal_at(self, position: Floats) -> Floats:
        nearest = np.linalg.norm(self.skin.points - position, axis=1).argmin()
        return np.array(self.skin.point_data["Normals"][nearest], float)

    def notch(self, peak: Peak) -> Notch:
        mesh, position = self._modelled.mesh, np.array(peak.position)
        nodes = mesh.points[mesh.surfaces[peak.surface]]
        if "mirror_z" in mesh.surfaces and position[2] * nodes[..., 2].mean() < 0:
            nodes = nodes * [1, 1, -1]
        nodes = nodes - position
        # Place and normal of each six-node facet, at its middle.
        centres = (4 * nodes[:, 3:].sum(axis=1) - nodes[:, :3].sum(axis=1)) / 9
        normals = np.cross(
            nodes[:, 1] - nodes[:, 0] + 4 * (nodes[:, 4] - nodes[:, 5]),
            nodes[:, 2] - nodes[:, 0] + 4 * (nodes[:, 4] - nodes[:, 3]),
        )
        areas, normal = np.linalg.norm(normals, axis=1), self.normal_at(position)
        normals /= areas[:, None]
        if peak.surface.startswith("oil_"):
            normals *= np.sign(normals[np.linalg.norm(centres, axis=1).argmin()] @ normal)
            return _outlet(position, normal, centres, normals, areas)
        # The rigid motion that slides the surface in itself is the turn about its axis.
        motions = np.hstack([np.cross(centres, normals) / np.abs(centres).max(), normals])
        tangent = np.linalg.eigh(motions.T @ motions)[1][3:, 0]
        tangent /= np.linalg.norm(tangent)
        # Facets further round the axis have turned for another reason, so they count as far away.
        near = (np.linalg.norm(centres, axis=1) + 3 * np.abs(centres @ tangent)).argsort()[:_NEIGHBOURS]
        through = np.cross(normal, tangent)
        turned = normals[near] @ through * np.sign(normals[near] @ normal)
        curvature = abs(np.polyfit(centres[near] @ through, turned, 1)[0])
        return Notch(position, normal, tangent, float(1 / max(curvature, 1 / self.skin.length)))

    def _grid(self, cells: Indices) -> pv.UnstructuredGrid:
        grid = pv.UnstructuredGrid({pv.CellType.QUADRATIC_TETRA: cells}, self.whole.mesh.points)
        for case, field in self.whole.fields.items():
            grid.point_data[case] = field.stress
            grid.point_data[displacement_of(case)] = field.displacement
        return grid


def displacement_of(load_case: str) -> str:
    """The name of the array that holds it."""
    return f"{load_case} displacement"


def _outlet(position: Floats, normal: Floats, centres: Floats, normals: Floats, areas: Floats) -> Notch:
    """An outlet is no surface of revolution, so its axis is taken from the bore's wall alone."""
    first, second = np.random.default_rng(0).choice(len(areas), (2, 200), p=areas / areas.sum())
    guesses = np.cross(normals[first], normals[second])
    lengths = np.linalg.norm(guesses, axis=1, keepdims=True)
    guesses = (guesses / np.maximum(lengths, 0.3))[lengths[:, 0] > 0.3]
    along = np.abs(guesses @ normals.T) < 0.02
    best = (along @ areas).argmax()
    axis, wall = guesses[best] * np.sign(areas @ normals @ guesses[best]), along[best]
    # Seen along the axis, the wall's normals meet on it.
    flat = centres - np.outer(centres @ axis, axis)
    places, turned = (values[wall] - values[wall].mean(axis=0) for values in (flat, normals))
    centre = (flat[wall] - normals[wall] * (places * turned).sum() / (turned**2).sum()).mean(axis=0)
    tangent = np.cross(axis, centre)
    rim = float(np.linalg.norm(flat - centre, axis=1).max())
    return Notch(position, normal, tangent / np.linalg.norm(tangent), rim / 2, axis)


def _shaded(surface: pv.PolyData) -> pv.PolyData:
    return pv.PolyData(surface.compute_normals(cell_normals=False, split_vertices=True, feature_angle=_SHARP))


def _surface_filter() -> dict[str, Any]:
    """PyVista 0.47 made the filter a choice, and warns if none is made."""
    return {"algorithm": "dataset_surface"} if pv.version_info >= (0, 47) else {}
