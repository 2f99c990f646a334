"""The stress around and along each fillet, on the two lines through each peak."""

from dataclasses import dataclass

import numpy as np
from scipy.spatial import KDTree

from fescf.cad.rings import Ring
from fescf.fem.assembly import Material
from fescf.fem.mesh import Floats
from fescf.fem.recovery import SurfaceFit
from fescf.fem.surface import Surface
from fescf.inputs.geometry import Geometry
from fescf.inputs.settings import Elasticity
from fescf.scf.fields import Solution
from fescf.scf.result import FeFactors, Peak
from fescf.scf.targets import Target, fillet_targets


@dataclass(frozen=True)
class Trace:
    """Angles as in `Peak`. Stresses over the peak's nominal stress; NaN where the fillet leaves the web."""

    peak: Peak
    angles_around: Floats
    around: Floats
    angles_along: Floats
    along: Floats


def fillet_traces(
    geometry: Geometry, elasticity: Elasticity, fe: FeFactors, solution: Solution
) -> list[Trace]:
    material = Material(elasticity.youngs_modulus, elasticity.poisson_ratio)
    return [
        _trace(solution, material, target, peak)
        for target in fillet_targets(geometry)
        if (peak := fe.peak(target.factor, target.notch.place))
    ]


def _trace(solution: Solution, material: Material, target: Target, peak: Peak) -> Trace:
    mesh, ring = solution.mesh, target.notch
    assert isinstance(ring, Ring)
    surface = Surface.of(mesh.points, mesh.surfaces[ring.name])
    stress = target.measure(
        surface.principal_stresses(material, solution.fields[peak.load_case].displacement)
    )
    halved = "mirror_z" in mesh.surfaces
    fit = SurfaceFit(mesh.points, surface, stress, [(2, 0.0)] * halved)
    middles = KDTree(surface.positions.mean(axis=1))
    side = np.sign(surface.positions[..., 2].mean())

    def read(depth: Floats, radius: Floats, degrees: Floats | float) -> Floats:
        y, z = (
            ring.axis + ring.inwards * radius * np.cos(np.radians(degrees)),
            radius * np.sin(np.radians(degrees)),
        )
        x = ring.face + ring.outwards * depth
        points = np.column_stack(np.broadcast_arrays(x, y, side * np.abs(z) if halved else z))
        distance, facets = middles.query(points)
        values, on_surface = np.full(len(points), np.nan), distance < 0.75 * fit.sizes[facets]
        if on_surface.any():
            values[on_surface] = fit.at(points[on_surface], facets[on_surface])
        return np.asarray(values / peak.nominal_stress)

    around = np.union1d(np.linspace(-180, 180, 181), [peak.angle_around])
    arcs = [(arc, turn) for arc in ring.profile.arcs for turn in np.linspace(arc.start, arc.end, 61)]
    depth, radius = np.array([arc.at(turn) for arc, turn in arcs]).T
    return Trace(
        peak,
        around,
        read(*ring.section(np.array([peak.position])), around),
        np.degrees([turn for _, turn in arcs]),
        read(depth, radius, peak.angle_around),
    )
