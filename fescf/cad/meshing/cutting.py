"""Cuts the part that is modelled out of a solid, in Gmsh's current model."""

import gmsh

from fescf.cad.meshing.plan import Domain
from fescf.cad.mirrors import Mirror
from fescf.cad.solid import Entities, Solid
from fescf.errors import FeError

occ = gmsh.model.occ


def build_domain(solid: Solid, domain: Domain) -> float:
    """Returns the whole throw's volume."""
    halved = Mirror.MID_SPAN in domain.mirrors
    body, far = solid.shape.build(domain.oil_bore, halved), solid.shape.far
    expected = occ.getMass(*body[0]) * (2 if halved else 1)
    if halved and occ.getBoundingBox(*body[0])[3] > 0.75 * solid.span:
        expected /= 2
        body, _ = occ.cut(body, [(3, occ.addBox(solid.span / 2, -far, -far, far, 2 * far, 2 * far))])
    if Mirror.CRANK_PLANE in domain.mirrors:
        body, _ = occ.cut(body, [(3, occ.addBox(-far, -far, -far, 3 * far, 2 * far, far))])
    if len(body) != 1:
        raise FeError(f"the throw came out as {len(body)} solids instead of one")
    volume = float(occ.getMass(*body[0])) * domain.copies
    # OpenCASCADE can return a wrong cut without a word.
    if abs(volume / expected - 1) > 0.01:
        raise FeError("the throw could not be cut at its planes of symmetry; try --model whole")
    if domain.rod_section and not halved:
        _split_pin(body, solid)
    occ.synchronize()
    return volume


def _split_pin(body: Entities, solid: Solid) -> None:
    radius = solid.crankpin.diameter
    disc = occ.addDisk(solid.rod_centre, solid.crankpin.axis, 0, radius, radius, zAxis=[1, 0, 0])
    section, _ = occ.intersect([(2, disc)], body, removeTool=False)
    occ.fragment(body, section)
