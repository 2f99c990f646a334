"""Stiffnesses, inertias and dampings. Parts idealised on purpose still count as possible."""

import math
from collections.abc import Iterable, Iterator

from fescf.engine.plausibility.throw import throw_inertia, throw_stiffness
from fescf.inputs.crank.geometry import Geometry
from fescf.inputs.doubts import DAMPING, INERTIA, NUMBER, RATIO, STIFFNESS, Doubt, Quantity
from fescf.inputs.loads.loads import Loads
from fescf.inputs.loads.torsion import Torsion

_MEAN_PRESSURE = 2  # N/mm², for the order of the engine's torque
_SHOWN = 3  # of each key; a wrong unit spoils every mass alike


def shaftline_doubts(geometry: Geometry, loads: Loads, torsion: Torsion) -> Iterator[Doubt]:
    chain = [
        *_first_few(_stiffnesses(geometry, torsion), "stiffness"),
        *_first_few(_inertias(geometry, loads, torsion), "inertia"),
    ]
    yield from chain
    if not chain:  # the dampings are judged by it
        yield from _first_few(_dampings(geometry, loads, torsion), "damping")
        yield from _first_few(_shaft_dampings(loads, torsion), "shaft_damping")
    yield from RATIO.check("torsion.damping_ratio", torsion.damping_ratio, "a steel shaft line", (0, 0.08))
    for key, usual in ("compression_ratio", (5, 26)), ("polytropic_exponent", (1.2, 1.45)):
        yield from NUMBER.check(f"torsion.{key}", getattr(torsion, key), "a piston engine", usual)


def _first_few(doubts: Iterable[Doubt], key: str) -> Iterator[Doubt]:
    found = sorted(doubts, key=lambda doubt: not doubt.impossible)
    yield from found[:_SHOWN]
    if more := len(found[_SHOWN:]):
        yield Doubt(f"The {key} of {more} more of torsion.masses is out of range too.", found[0].impossible)


def _stiffnesses(geometry: Geometry, torsion: Torsion) -> Iterator[Doubt]:
    own, throws, crankshaft = throw_stiffness(geometry), torsion.throws, torsion.crankshaft_shafts
    throw = f"the throw's own geometry ({own:.3g} N·m/rad by Carter's formula)"
    # Those between two throws first: they tell the unit best.
    for index in sorted(range(len(torsion.masses) - 1), key=lambda i: not {i, i + 1} <= set(throws)):
        key, k = f"torsion.masses[{index + 1}].stiffness", torsion.masses[index].stiffness
        if not k:
            if index >= throws[-1] and any(mass.inertia for mass in torsion.masses[index + 1 :]):
                yield Doubt(
                    f"{key} is missing or 0 behind the last throw, so that shaft counts as a viscous damper "
                    "or a fluid coupling. Give its stiffness if it is an elastic coupling."
                )
            continue
        # A flexibility is told like a unit whose size depends on the value.
        stiffness = Quantity(STIFFNESS.unit, STIFFNESS.others | {"nrad/N·m, a flexibility": 1e9 / k**2})
        if index in throws and index + 1 in throws:
            yield from stiffness.check(key, k, throw, (0.25, 3), own, (0.05, 300))
        elif index in crankshaft:
            mend = "or add crankshaft = false if it is a coupling or a damper"
            yield from stiffness.check(key, k, throw, (0.1, 12), own, (0.003, math.inf), mend)
        else:
            basis = f"for a coupling, damper or shaft, {throw}"
            least = 0 if torsion.masses[index].shaft_damping else 1e-6  # a viscous damper's token spring
            yield from stiffness.check(key, k, basis, (3e-4, 20), own, (least, math.inf))


def _inertias(geometry: Geometry, loads: Loads, torsion: Torsion) -> Iterator[Doubt]:
    own, throws = throw_inertia(geometry), torsion.throws
    throw = f"the throw's own geometry ({own:.3g} kg·m² without rods and pistons)"
    # A crosshead engine has no counterweights, and a single throw often has flywheels for webs.
    usual = 0.4, 30 if len(throws) == 1 else 3 if loads.engine.type == "crosshead" else 4
    for index in throws:
        key, J = f"torsion.masses[{index + 1}].inertia", torsion.masses[index].inertia
        yield from INERTIA.check(key, J, throw, usual, own, (0.003, 300))
    for index, mass in enumerate(torsion.masses):
        if mass.inertia and not mass.throw:
            key, basis = f"torsion.masses[{index + 1}].inertia", f"for any other mass, {throw}"
            largest = 300 if index < throws[0] else 3000
            most = math.inf if index == len(torsion.masses) - 1 else 1e6  # a rigid grid, or a clamped end
            yield from INERTIA.check(key, mass.inertia, basis, (0.002, largest), own, (0, most))
    if (others := sum(mass.inertia for mass in torsion.masses if not mass.throw)) < 0.4 * own:
        yield Doubt(
            f"Besides the throws, the inertia in torsion.masses adds up to {others:g}, far less than one "
            f"throw's {own:.3g} kg·m². Add the flywheel and the driven machine, in kg·m²."
        )


def _dampings(geometry: Geometry, loads: Loads, torsion: Torsion) -> Iterator[Doubt]:
    """A propeller, the strongest damper against the ground, gives two to four times torque over speed."""
    rated, cycle = loads.points[0].speed, math.radians(loads.engine.cycle_angle)
    omega, rods = rated * math.pi / 30, 2 if loads.vee else 1
    swept = math.pi / 2 * (loads.engine.bore or 0) ** 2 * geometry.throw.eccentricity * rods
    per_throw = _MEAN_PRESSURE * swept / cycle / 1e3 / omega
    for number, mass in enumerate(torsion.masses, 1):
        key = f"torsion.masses[{number}].damping"
        if mass.throw:
            basis = f"a throw of {mass.inertia:g} kg·m² at {rated:g} r/min"
            yield from DAMPING.check(key, mass.damping, basis, (0, 0.8), mass.inertia * omega)
        else:
            basis = "for a propeller or a brake, the engine's size and speed"
            yield from DAMPING.check(key, mass.damping, basis, (0, 12), per_throw * len(torsion.throws))


def _shaft_dampings(loads: Loads, torsion: Torsion) -> Iterator[Doubt]:
    """At the rated speed, the damping is a part of the stiffness, or of the order of a ring's inertia."""
    rated, masses, crankshaft = loads.points[0].speed, torsion.masses, torsion.crankshaft_shafts
    omega = rated * math.pi / 30
    for index, mass in enumerate(masses):
        key, c = f"torsion.masses[{index + 1}].shaft_damping", mass.shaft_damping
        beyond = masses[: index + 1] if index < torsion.throws[0] else masses[index + 1 :]
        ring = sum(other.inertia for other in beyond)
        if c and mass.stiffness:
            part = "steel" if index in crankshaft else "a coupling or damper"
            usual = (0, 0.03) if index in crankshaft else (1e-3, 1.5)
            basis = f"{part} with a stiffness of {mass.stiffness:g} at {rated:g} r/min"
            yield from DAMPING.check(key, c, basis, usual, mass.stiffness / omega)
        elif c and ring:
            basis = f"a viscous damper with a ring of {ring:g} kg·m² at {rated:g} r/min"
            yield from DAMPING.check(key, c, basis, (0.3, 30), ring * omega)
