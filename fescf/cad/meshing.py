"""Meshes Gmsh's current model, and names the surfaces."""

from collections import defaultdict

import gmsh
import numpy as np

from fescf.cad.plan import Domain, Sizing
from fescf.cad.rings import rings
from fescf.cad.sizes import add_points, clear_points, set_sizes
from fescf.errors import FeError
from fescf.fem.mesh import Floats, Indices, Mesh
from fescf.inputs.geometry import Geometry

_POINT, _TRIANGLE3, _TRIANGLE6, _TETRAHEDRON10 = 15, 2, 9, 11
_NODE_COUNT = {_TRIANGLE3: 3, _TRIANGLE6: 6, _TETRAHEDRON10: 10}
_OPTIONS = {
    "General.Terminal": 0,
    "General.NumThreads": 1,  # more would make the mesh differ from run to run
    "Mesh.MeshSizeExtendFromBoundary": 0,
    "Mesh.MeshSizeFromPoints": 0,
    "Mesh.LcIntegrationPrecision": 1e-3,
    "Mesh.MinimumCirclePoints": 12,
}
# Surface and volume algorithms, by attempt: frontal and HXT first, then Delaunay, then MeshAdapt.
_ALGORITHMS = ((6, 10), (6, 1), (1, 10))


def start_gmsh() -> None:
    gmsh.initialize(readConfigFiles=False, interruptible=False)
    for key, value in _OPTIONS.items():
        gmsh.option.setNumber(key, value)


def generate(geometry: Geometry, domain: Domain, sizing: Sizing) -> Mesh:
    gmsh.model.mesh.clear()
    clear_points()
    set_sizes(geometry, domain, sizing)
    for key, value in zip(("Algorithm", "Algorithm3D"), _ALGORITHMS[sizing.attempt], strict=True):
        gmsh.option.setNumber(f"Mesh.{key}", value)
    gmsh.model.mesh.generate(2)
    points = _points_by_tag()
    triangles = {tag: _elements(_TRIANGLE3, tag) for _, tag in gmsh.model.getEntities(2)}
    if not all(map(len, triangles.values())):
        raise FeError("Gmsh left a face of the throw without elements")
    names = {tag: _name(points[np.unique(facets)], geometry, domain) for tag, facets in triangles.items()}
    if sizing.layers:
        radii = {ring.name: max(arc.radius for arc in ring.profile.arcs) for ring in rings(geometry)}
        _embed_layers(points, triangles, {tag: 0.3 * radii.get(name, 0) for tag, name in names.items()})
    return quadratic_mesh(names)


def _embed_layers(points: Floats, triangles: dict[int, Indices], largest: dict[int, float]) -> None:
    """Put layers of nodes under each face's triangles that are smaller than its `largest`."""
    from fescf.cad.layers import layer_points

    for volume in gmsh.model.getEntities(3):
        boundary, lined = [], []
        for _, face in gmsh.model.getBoundary([volume], oriented=False):
            facets = triangles[face]
            corners = points[facets]
            # Gmsh's triangles face outwards, which on the shared rod section holds for one side only.
            if len(gmsh.model.getAdjacencies(2, face)[0]) > 1:
                normal = np.cross(*(corners[0, 1:] - corners[0, 0]))
                if normal @ (gmsh.model.occ.getCenterOfMass(*volume) - corners[0, 0]) > 0:
                    facets = facets[:, ::-1]
            boundary.append(facets)
            edges = np.linalg.norm(corners - np.roll(corners, 1, axis=1), axis=2)
            lined.append(facets[edges.mean(axis=1) < largest[face]])
        if any(map(len, lined)):
            inside = layer_points(points, np.vstack(boundary), np.vstack(lined)).tolist()
            tags = add_points(inside)
            for tag, point in zip(tags, inside, strict=True):
                node = gmsh.model.mesh.getMaxNodeTag() + 1
                gmsh.model.mesh.addNodes(0, tag, [node], point)
                gmsh.model.mesh.addElementsByType(tag, _POINT, [], [node])
            gmsh.model.mesh.embed(0, tags, *volume)


def quadratic_mesh(names: dict[int, str]) -> Mesh:
    """Fill the current model with ten-node tetrahedra. `names` gives each face's surface."""
    gmsh.model.mesh.generate(3)
    gmsh.model.mesh.setOrder(2)
    points, cells = _points_by_tag(), _elements(_TETRAHEDRON10)
    used = np.flatnonzero(np.bincount(cells.ravel()))
    number = np.full(len(points), -1)
    number[used] = np.arange(len(used))
    parts = defaultdict(list)
    for tag, name in names.items():
        parts[name].append(number[_elements(_TRIANGLE6, tag)])
    surfaces = {name: np.vstack(facets) for name, facets in parts.items()}
    if not len(cells) or any(facets.min() < 0 for facets in surfaces.values()):
        raise FeError("Gmsh could not fill the throw with elements")
    # Gmsh lists the last two edge nodes the other way round.
    return Mesh(points[used], number[cells][:, [0, 1, 2, 3, 4, 5, 6, 7, 9, 8]], surfaces)


def _points_by_tag() -> Floats:
    tags, coordinates, _ = gmsh.model.mesh.getNodes(returnParametricCoord=False)
    points = np.zeros((int(tags.max()) + 1, 3))
    points[tags] = coordinates.reshape(-1, 3)
    return points


def _elements(kind: int, face: int = -1) -> Indices:
    nodes = np.asarray(gmsh.model.mesh.getElementsByType(kind, face)[1], dtype=np.int64)
    return nodes.reshape(-1, _NODE_COUNT[kind])


def _name(points: Floats, geometry: Geometry, domain: Domain) -> str:
    tolerance, span = 1e-6 * geometry.crankpin.diameter, geometry.throw.bearing_span
    planes = [("end_0", 0, 0.0), ("end_1", 0, span)]
    planes += [("mirror_x", 0, span / 2)] if domain.mirror_x else [("rod_section", 0, geometry.rod_centre)]
    planes += [("mirror_z", 2, 0.0)] * domain.mirror_z
    for name, axis, position in planes:
        if np.abs(points[:, axis] - position).max() < tolerance:
            return name
    for ring in rings(geometry):
        if ring.nearest(points)[0].max() < tolerance:
            return ring.name
    return "free"
