"""The engine data against the throw that it drives."""

from collections.abc import Iterator

from fescf.engine.plausibility.cylinders import cylinder_doubts
from fescf.engine.plausibility.shaftline import shaftline_doubts
from fescf.engine.plausibility.speeds import speed_doubts
from fescf.inputs.crank.geometry import Geometry
from fescf.inputs.doubts import Doubt
from fescf.inputs.loads.loads import Loads


def engine_doubts(geometry: Geometry, loads: Loads) -> Iterator[Doubt]:
    if loads.pressure:
        yield from cylinder_doubts(geometry, loads)
        yield from speed_doubts(geometry, loads)
    if loads.torsion:
        yield from shaftline_doubts(geometry, loads, loads.torsion)
