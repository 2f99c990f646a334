"""Cuts one throw out of the file's solid, in Gmsh's current model."""

import math
import tempfile
from pathlib import Path

import gmsh
import numpy as np

from fescf.cad.built.oil_bore import with_outlets_rounded
from fescf.cad.imported.bodies import load
from fescf.cad.imported.found import FoundThrow, Placement
from fescf.cad.imported.rounding import with_fillet
from fescf.cad.solid import Entities, Solid
from fescf.errors import FeError

occ = gmsh.model.occ


def cut_out(brep: bytes, throw: FoundThrow, solid: Solid, scale: float, first_half: bool) -> Entities:
    """In fescf's axes, and `scale` times as large, as `solid` is."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "crank.brep")
        path.write_bytes(brep)
        load(path, scale)
    body = occ.getEntities(3) or [
        (3, occ.addVolume([occ.addSurfaceLoop([tag for _, tag in occ.getEntities(2)])]))
    ]
    _place(body, throw.placement, scale)
    spare = [
        scale * (cut - journal.drawn_to(cut))
        for journal, cut in zip(throw.journals, throw.web_centres, strict=True)
    ]
    # An outlet is rounded as a whole, before any cut through it.
    first_half &= not any(found.added for found in throw.outlets)
    start, end, far = spare[0], solid.span / 2 if first_half else solid.span - spare[1], solid.shape.far
    pieces, _ = occ.intersect(body, [(3, occ.addBox(start, -far, -far, end - start, 2 * far, 2 * far))])
    if len(pieces) != 1:
        raise FeError(
            f"cutting throw {throw.number} at its journals' centres gave {len(pieces)} solids, not one. "
            "Something may reach over a bearing's centre, or the file's solid is faulty"
        )
    body = _lengthened(pieces, start, -spare[0])
    if not first_half:
        body = _lengthened(body, end, spare[1])
    for found, notch in zip(throw.fillets, solid.fillets, strict=True):
        if found.added and not (first_half and found.web):
            body = with_fillet(body, notch)
    added = [notch for found, notch in zip(throw.outlets, solid.outlets, strict=True) if found.added]
    return with_outlets_rounded(body, added) if added else body


def _place(body: Entities, placement: Placement, scale: float) -> None:
    """By a shift and two turns, since Gmsh's general transform makes splines of all faces."""
    occ.translate(body, *(-scale * np.array(placement.origin)))
    x, y = np.array(placement.x), np.array(placement.y)
    sine = math.hypot(x[1], x[2])
    axis = np.array([0, x[2], -x[1]]) / sine if sine else np.array([0.0, 0, 1])
    angle = math.atan2(sine, x[0])
    occ.rotate(body, 0, 0, 0, *axis, angle)
    y = y * math.cos(angle) + np.cross(axis, y) * math.sin(angle) + axis * (axis @ y) * (1 - math.cos(angle))
    occ.rotate(body, 0, 0, 0, 1, 0, 0, -math.atan2(y[2], y[1]))


def _lengthened(body: Entities, x: float, length: float) -> Entities:
    if abs(length) < 1e-9:
        return body
    ends = [
        face for face in occ.getEntities(2)
        if max(abs(bound - x) for bound in occ.getBoundingBox(*face)[::3]) < 0.1 * abs(length)
    ]  # fmt: skip
    more = [entity for entity in occ.extrude(occ.copy(ends), length, 0, 0) if entity[0] == 3]
    fused: Entities = occ.fuse(body, more)[0]
    return fused
