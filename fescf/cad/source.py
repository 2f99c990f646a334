"""The one way from a crank to its `Solid`."""

from fescf.cad.built import dimensions
from fescf.cad.imported.crank import MeasuredCrank
from fescf.cad.imported.solid import imported_solid
from fescf.cad.solid import Solid
from fescf.inputs.crank.crank import Crank


def solid_of(crank: Crank) -> Solid:
    if isinstance(crank, MeasuredCrank):
        return imported_solid(crank.found, crank.drawn.brep if crank.drawn else None)
    return dimensions.solid_of(crank)
