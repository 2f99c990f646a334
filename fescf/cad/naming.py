"""Names the solid's faces from where their nodes lie."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from fescf.cad.outlets import Mouth, mouths
from fescf.cad.plan import Domain
from fescf.cad.rings import Ring, rings
from fescf.fem.mesh import Floats, Mesh
from fescf.inputs.geometry import Geometry

Notch = Ring | Mouth


def notches_in(geometry: Geometry, domain: Domain) -> list[Notch]:
    return [*rings(geometry, 1 if domain.mirror_x else 2), *(mouths(geometry) if domain.oil_bore else [])]


def face_name(points: Floats, geometry: Geometry, domain: Domain, notches: Mapping[str, Notch]) -> str:
    tolerance, span = 1e-6 * geometry.crankpin.diameter, geometry.throw.bearing_span
    planes = [("end_0", 0, 0.0), ("end_1", 0, span)]
    planes += [("mirror_x", 0, span / 2)] if domain.mirror_x else [("rod_section", 0, geometry.rod_centre)]
    planes += [("mirror_z", 2, 0.0)] * domain.mirror_z
    for name, axis, position in planes:
        if np.abs(points[:, axis] - position).max() < tolerance:
            return name
    for name, notch in notches.items():
        if (
            _on_mouth(points, notch)
            if isinstance(notch, Mouth)
            else notch.nearest(points)[0].max() < tolerance
        ):
            return name
    return "free"


def _on_mouth(points: Floats, mouth: Mouth) -> bool:
    """The rounding and the wall's edges are splines, so they need a wider tolerance."""
    bore = mouth.outlet.bore
    on_wall = mouth.cylindrical(points)[1].max() < 1.002 * bore.diameter / 2
    return bool(on_wall or mouth.off_rounding(points)[0].max() < mouth.slack * bore.outlet_radius)


def with_outlets_parted(mesh: Mesh, geometry: Geometry) -> Mesh:
    """Give each half of a through bore's wall to its own outlet."""
    parts = [mesh.surfaces[mouth.name] for mouth in mouths(geometry) if mouth.name in mesh.surfaces]
    if len(geometry.outlets) < 2 or not parts:
        return mesh
    facets, (first, second) = np.vstack(parts), mouths(geometry)
    middles = mesh.points[facets].mean(axis=1)
    nearer = first.cylindrical(middles)[0] < second.cylindrical(middles)[0]
    surfaces = {**mesh.surfaces, first.name: facets[nearer], second.name: facets[~nearer]}
    return replace(mesh, surfaces={name: facets for name, facets in surfaces.items() if len(facets)})
