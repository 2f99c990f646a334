"""The jobs of the mesher's process."""

from dataclasses import replace
from pathlib import Path

import gmsh

from fescf.cad import solid
from fescf.cad.meshing import generate, start_gmsh
from fescf.cad.plan import Domain, Sizing
from fescf.fem.mesh import Mesh
from fescf.inputs.geometry import Geometry

# Every throw is meshed with a pin of this diameter, so that no tolerance depends on its true size.
_PIN = 100.0


class Session:
    def __init__(self) -> None:
        start_gmsh()
        self._built: tuple[Geometry, Domain] | None = None
        self._volume = 0.0

    def mesh(self, geometry: Geometry, domain: Domain, sizing: Sizing) -> tuple[Mesh, float]:
        scale = _PIN / geometry.crankpin.diameter
        shape = geometry.scaled(scale)
        if self._built != (shape, domain):
            gmsh.clear()
            self._volume = solid.build(shape, domain)
            self._built = shape, domain
        mesh = generate(shape, domain, sizing.scaled(scale))
        return replace(mesh, points=mesh.points / scale), self._volume / scale**3

    def step(self, geometry: Geometry, path: Path) -> tuple[float]:
        """Write the whole throw at its true size. Returns its volume."""
        gmsh.clear()
        self._built = None
        whole = Domain(mirror_x=False, mirror_z=False, oil_bore=bool(geometry.oil_bore), rod_section=False)
        volume = solid.build(geometry, whole)
        gmsh.write(str(path))
        return (volume,)
