"""Reads one factor from one solved mesh, with the rule's two mesh criteria at its peak."""

from dataclasses import dataclass

import numpy as np

from fescf.errors import FeError
from fescf.fem.assembly import Material
from fescf.fem.invariants import principal_stresses
from fescf.fem.mesh import Floats
from fescf.fem.recovery import SurfaceFit
from fescf.fem.stress import element_stress
from fescf.fem.surface import Surface
from fescf.scf.fields import Solution
from fescf.scf.load_cases import nodal_loads, supports
from fescf.scf.targets import Target


@dataclass(frozen=True)
class Reading:
    value: float
    nodal_value: float
    position: Floats
    size: float  # the edge length at the peak
    radius: float  # the notch's radius there
    normal_stress_ratio: float
    averaging_jump: float
    scatter: float  # between the surface's own strain and the elements' stress, over the peak
    work: float  # of the loads; it grows towards its true value as the whole mesh is refined
    ridge: Floats  # (facets, 5): x, y, z, edge length and share of the peak, wherever the stress is high


def read(solution: Solution, material: Material, target: Target) -> Reading:
    mesh, field = solution.mesh, solution.fields[target.case.name]
    if target.notch.name not in mesh.surfaces:
        raise FeError(f"the solid has no surface {target.notch.name}")
    facets = mesh.surfaces[target.notch.name]
    surface = Surface.of(mesh.points, facets)
    cuts = ("mirror_x", 0, solution.span / 2), ("mirror_z", 2, 0.0)
    mirrors = [(axis, position) for name, axis, position in cuts if name in mesh.surfaces]
    gauged = target.measure(surface.principal_stresses(material, field.displacement))
    fit = SurfaceFit(mesh.points, surface, gauged, mirrors)
    summit = fit.summit()

    high = summit.facet_values > 0.8 * summit.value
    high[summit.facet] = True
    nodes = np.unique(facets[high])
    nodal = target.measure(principal_stresses(field.stress[nodes]))
    # The rule asks for its criteria at the largest nodal value; they must hold at the fitted peak too.
    corners = facets[summit.facet, :3]
    nearest = corners[np.linalg.norm(mesh.points[corners] - summit.position, axis=1).argmin()]
    normal, jump = np.max(
        [_criteria(solution, material, target, n) for n in {nodes[nodal.argmax()], nearest}], axis=0
    )

    close = np.linalg.norm(mesh.points[nodes] - summit.position, axis=1) < 1.5 * summit.size
    owners = np.zeros(len(mesh.points), int)
    owners[facets] = np.arange(len(facets))[:, None]
    scatter = np.sqrt(np.mean((fit.at(mesh.points[nodes[close]], owners[nodes[close]]) - nodal[close]) ** 2))
    held = supports(mesh, solution.span, target.case)
    middles = surface.positions[high].mean(axis=1)
    return Reading(
        value=summit.value / target.nominal_stress,
        nodal_value=float(nodal.max()) / target.nominal_stress,
        position=summit.position,
        size=summit.size,
        radius=float(target.notch.nearest(summit.position[None])[2][0]),
        normal_stress_ratio=float(normal),
        averaging_jump=float(jump),
        scatter=float(scatter) / summit.value,
        work=float((nodal_loads(mesh, target.case, held) * field.displacement).sum()),
        ridge=np.column_stack([middles, fit.sizes[high], summit.facet_values[high] / summit.value]),
    )


def _criteria(solution: Solution, material: Material, target: Target, node: int) -> tuple[float, float]:
    """M53 Appendix III 2.3.1 and 2.3.2, as ratios."""
    mesh, field = solution.mesh, solution.fields[target.case.name]
    averaged = principal_stresses(field.stress[node])
    cells = mesh.cells[np.flatnonzero(mesh.cells == node) // 10]
    unaveraged = element_stress(mesh, material, field.displacement, cells).T[cells == node]
    jumps = target.measure(principal_stresses(unaveraged)) / target.measure(averaged) - 1
    return np.abs(averaged).min() / np.abs(averaged).max(), np.abs(jumps).max()
