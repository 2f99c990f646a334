"""Speeds, barred ranges and firing angles."""

from collections.abc import Iterator
from itertools import pairwise

from fescf.inputs.crank.geometry import Geometry
from fescf.inputs.doubts import SPEED, Doubt
from fescf.inputs.loads.loads import Loads
from fescf.inputs.loads.torsion import Torsion

_PISTON_SPEED, _HIGHEST_PISTON_SPEED = (2.8, 27), 60  # mean, m/s: from old stationary engines to racing ones
_OF_RATED = 0.08, 1.5
_WIDEST_BARRED = 2  # its upper speed over its lower; one resonance needs about 1.3


def speed_doubts(geometry: Geometry, loads: Loads) -> Iterator[Doubt]:
    rated, stroke, torsion = loads.points[0].speed, 2 * geometry.throw.eccentricity, loads.torsion
    basis, possible = f"a stroke of {stroke:g} mm (twice throw.eccentricity)", (0, _HIGHEST_PISTON_SPEED)
    yield from SPEED.check("engine.speed", rated, basis, _PISTON_SPEED, 30e3 / stroke, possible)
    speeds = {f"operating_points[{n}].speed": p.speed for n, p in enumerate(loads.operating_points, 1)}
    if torsion:
        speeds["torsion.lowest_speed"] = torsion.lowest_speed
        speeds["torsion.highest_speed"] = torsion.highest_speed or rated
        yield from _barred(torsion, min(speeds.values()), max(speeds.values()))
        yield from _firing(torsion, loads.engine.cycle_angle)
    for key, speed in speeds.items():
        yield from SPEED.check(key, speed, f"engine.speed = {rated:g}", _OF_RATED, rated)


def _barred(torsion: Torsion, lowest: float, highest: float) -> Iterator[Doubt]:
    for key in "barred_ranges", "misfiring_barred_ranges":
        for low, high in getattr(torsion, key):
            named = f"torsion.{key} holds [{low:g}, {high:g}], which"
            if high <= lowest or low >= highest:
                yield Doubt(f"{named} lies outside the sweep, {lowest:g} to {highest:g}. Give it in r/min.")
            elif key == "barred_ranges" and high > _WIDEST_BARRED * low:
                yield Doubt(f"{named} is far wider than one resonance, and is not assessed. Check both ends.")


def _firing(torsion: Torsion, cycle: int) -> Iterator[Doubt]:
    angles = torsion.firing_angles or ()
    if len(set(angles)) < 2:
        return
    pause = max(b - a for a, b in pairwise((*angles, angles[0] + cycle)))
    if pause > cycle * (0.5 if len(angles) > 3 else 0.9):
        yield Doubt(
            f"torsion.firing_angles = {list(angles)} leaves {pause:.4g}° of the {cycle}° cycle unfired. "
            "Give degrees, not radians, and over the whole cycle."
        )
