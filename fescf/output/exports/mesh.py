"""A mesh in Gmsh's format, with its named surfaces as physical groups."""

from pathlib import Path

import meshio
import numpy as np

from fescf.fem.mesh import Mesh
from fescf.files import atomic

VOLUME = "fescf_throw"


def write_gmsh(mesh: Mesh, path: Path) -> Path:
    """Version 2.2 as text, which the most programs read."""
    blocks = [("triangle6", facets) for facets in mesh.surfaces.values()] + [("tetra10", mesh.cells)]
    tags = [np.full(len(cells), tag) for tag, (_, cells) in enumerate(blocks, 1)]
    groups = {name: [tag, 2] for tag, name in enumerate(mesh.surfaces, 1)} | {VOLUME: [len(blocks), 3]}
    data = {"gmsh:physical": tags, "gmsh:geometrical": tags}
    with atomic(path) as temporary:
        grid = meshio.Mesh(mesh.points, blocks, cell_data=data, field_data=groups)
        grid.write(temporary, file_format="gmsh22", binary=False)
    return path
