"""Loads a CAD file into Gmsh's current model, and sews loose faces into bodies."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate, pairwise
from pathlib import Path

import gmsh
import numpy as np

from fescf.errors import InputError
from fescf.fem.mesh import Floats

MOST_FACES = 20_000
SEWING = 0.01  # mm: the widest gap that is closed
occ = gmsh.model.occ


@dataclass(frozen=True)
class Body:
    faces: tuple[int, ...]
    volume: int | None = None  # a sewn shell has none

    @property
    def open_edges(self) -> list[int]:
        """Those with a face on one side only, but for a cone's tip and the two lips of a seam."""
        uses = Counter(edge for face in self.faces for edge in edges_of(face))
        single = [edge for edge, count in uses.items() if count == 1 and occ.getMass(1, edge) > 2 * SEWING]
        marks = np.array([(*occ.getCenterOfMass(1, edge), occ.getMass(1, edge)) for edge in single])
        owners = {edge: face for face in self.faces for edge in edges_of(face)} if single else {}
        return [
            edge
            for edge, mark in zip(single, marks, strict=True)
            if sum(
                owners[single[n]] == owners[edge]
                for n in np.flatnonzero(np.abs(marks - mark).max(axis=1) < SEWING)
            )
            != 2
        ]


def load(path: Path, scale: float) -> None:
    """As the only content of the model. Scaling on the way in keeps planes and cylinders what they are."""
    if not gmsh.isInitialized():
        gmsh.initialize(readConfigFiles=False, interruptible=False)
    gmsh.option.setNumber("General.Terminal", 0)
    gmsh.option.setNumber("Geometry.OCCImportLabels", 0)
    gmsh.clear()
    gmsh.option.setNumber("Geometry.OCCScaling", scale)
    try:
        occ.importShapes(str(path), highestDimOnly=False)
    finally:
        gmsh.option.setNumber("Geometry.OCCScaling", 1)


def bodies_in_model(part_sizes: Sequence[int], folder: Path) -> list[Body]:
    """The solids in the file's order, then the shells that its loose faces make."""
    if (count := len(occ.getEntities(2))) > MOST_FACES:
        raise InputError(
            f"it has {count:,} faces, and the limit is {MOST_FACES:,}. Export the crankshaft alone, "
            "with its true surfaces rather than facets."
        )
    solids, loose = _solids_and_loose_faces()
    if loose:
        # Gmsh sews only a whole model, in which parts that touch would be sewn to each other.
        occ.synchronize()
        ends = accumulate(part_sizes if sum(part_sizes) == len(loose) else [len(loose)], initial=0)
        parts = [
            write_brep([Body(tuple(loose[start:end]))], folder / f"{start}.brep")
            for start, end in pairwise(ends)
            if end > start
        ]
        kept = [write_brep(solids, folder / "solids.brep")] if solids else []
        for part in parts:
            _sew(part)
        gmsh.clear()
        for path in *kept, *parts:
            occ.importShapes(str(path), highestDimOnly=False)
        solids, loose = _solids_and_loose_faces()
    occ.synchronize()
    return solids + _shells(loose)


def solid_body(volume: int) -> Body:
    return Body(tuple(abs(int(face)) for shell in occ.getSurfaceLoops(volume)[1] for face in shell), volume)


def _solids_and_loose_faces() -> tuple[list[Body], list[int]]:
    solids = [solid_body(tag) for _, tag in occ.getEntities(3)]
    return solids, sorted({tag for _, tag in occ.getEntities(2)}.difference(*(s.faces for s in solids)))


def _sew(part: Path) -> None:
    load(part, 1)
    occ.healShapes(
        [], SEWING, fixDegenerated=False, fixSmallEdges=False, fixSmallFaces=False, makeSolids=False
    )
    occ.synchronize()
    gmsh.write(str(part))


def _shells(faces: Sequence[int]) -> list[Body]:
    edges = {face: edges_of(face) for face in faces}
    owners = defaultdict(list)
    for face, own in edges.items():
        for edge in own:
            owners[edge].append(face)
    shells, left = [], set(edges)
    while left:
        shell = [min(left)]
        left.remove(shell[0])
        for face in shell:
            neighbours = left.intersection(other for edge in edges[face] for other in owners[edge])
            shell += sorted(neighbours)
            left -= neighbours
        shells.append(Body(tuple(shell)))
    return shells


def edges_of(face: int) -> list[int]:
    """A seam is listed twice."""
    return [abs(int(edge)) for loop in occ.getCurveLoops(face)[1] for edge in loop]


def points_on(edge: int, count: int) -> Floats:
    (low,), (high,) = gmsh.model.getParametrizationBounds(1, edge)
    return np.reshape(gmsh.model.getValue(1, edge, np.linspace(low, high, count)), (-1, 3))


def write_brep(bodies: Sequence[Body], path: Path) -> Path:
    gmsh.model.setVisibility(gmsh.model.getEntities(), 0)
    for body in bodies:
        gmsh.model.setVisibility([(3, body.volume)] if body.volume else [(2, face) for face in body.faces], 1)
    gmsh.option.setNumber("Geometry.OCCExportOnlyVisible", 1)
    gmsh.write(str(path))
    gmsh.option.setNumber("Geometry.OCCExportOnlyVisible", 0)
    return path
