"""Names the solid's faces from where their nodes lie."""

from dataclasses import replace

import numpy as np

from fescf.cad.meshing.plan import Domain
from fescf.cad.mirrors import Mirror
from fescf.cad.outlets import OutletNotch
from fescf.cad.solid import Notch, Solid
from fescf.fem.mesh import Floats, Mesh


def notches_in(solid: Solid, domain: Domain) -> list[Notch]:
    return [*(f for f in solid.fillets if f.web in domain.webs), *(solid.outlets if domain.oil_bore else ())]


def face_names(faces: dict[int, Floats], solid: Solid, domain: Domain) -> dict[int, str]:
    """From each face's nodes. The end faces of a CAD file's throw can lie a little inside the span."""
    x = np.concatenate([points[:, 0] for points in faces.values()])
    ends = [("end_0", 0, float(x.min())), ("end_1", 0, float(x.max()))][: len(domain.webs)]
    return {tag: _face_name(points, ends, solid, domain) for tag, points in faces.items()}


def _face_name(points: Floats, ends: list[tuple[str, int, float]], solid: Solid, domain: Domain) -> str:
    tolerance = 1e-6 * solid.crankpin.diameter + solid.precision
    planes = ends + [(mirror.value, mirror.axis, mirror.position(solid.span)) for mirror in domain.mirrors]
    if Mirror.MID_SPAN not in domain.mirrors:
        planes.append(("rod_section", 0, solid.rod_centre))
    for name, axis, position in planes:
        if np.abs(points[:, axis] - position).max() < tolerance:
            return name
    for notch in notches_in(solid, domain):
        if isinstance(notch, OutletNotch):
            if _on_outlet(points, notch, solid.precision):
                return notch.name
        elif notch.nearest(points)[0].max() < tolerance + notch.stray:
            return notch.name
    return "free"


def _on_outlet(points: Floats, notch: OutletNotch, precision: float) -> bool:
    """The rounding and the wall's edges are splines, so they need a wider tolerance."""
    bore = notch.outlet.bore
    on_wall = notch.cylindrical(points)[1].max() < 1.002 * bore.diameter / 2 + precision
    return bool(
        on_wall or notch.off_rounding(points)[0].max() < notch.slack * bore.outlet_radius + notch.stray
    )


def with_outlets_parted(mesh: Mesh, solid: Solid) -> Mesh:
    """Give each half of a through bore's wall to its own outlet."""
    parts = [mesh.surfaces[notch.name] for notch in solid.outlets if notch.name in mesh.surfaces]
    if len(solid.outlets) < 2 or not parts:
        return mesh
    facets, (first, second) = np.vstack(parts), solid.outlets
    middles = mesh.points[facets].mean(axis=1)
    nearer = first.cylindrical(middles)[0] < second.cylindrical(middles)[0]
    surfaces = {**mesh.surfaces, first.name: facets[nearer], second.name: facets[~nearer]}
    return replace(mesh, surfaces={name: facets for name, facets in surfaces.items() if len(facets)})
