"""Estimates of a throw's torsional stiffness and inertia from its dimensions, good to a factor of two."""

import math

from fescf.inputs.crank.geometry import Geometry, Side

_SHEAR_MODULUS, _DENSITY = 79e3, 7.85e-6  # of steel: N/mm², kg/mm³


def throw_stiffness(geometry: Geometry) -> float:
    """From one journal's centre to the next, in N·m/rad, by Carter's formula."""
    E, pin, journal = geometry.throw.eccentricity, geometry.crankpin, geometry.journal
    flexibility = sum(
        (side.journal_face + 0.4 * side.web.thickness) / (journal.diameter**4 - journal.bore**4)
        + 0.75 * _half_pin(geometry, side) / (pin.diameter**4 - pin.bore**4)
        + 0.75 * E / (side.web.thickness * side.width**3)
        for side in geometry.sides
    )
    return _SHEAR_MODULUS * math.pi / 32 / flexibility / 1e3


def throw_inertia(geometry: Geometry) -> float:
    """Of the steel alone, in kg·m². A web counts as the rectangle with the area of a round-ended one."""
    E, pin, journal = geometry.throw.eccentricity, geometry.crankpin, geometry.journal
    moment = 0.0  # of the volume, mm⁵
    for side in geometry.sides:
        for shaft, length, offset in (journal, side.journal_face, 0), (pin, _half_pin(geometry, side), E):
            outer, inner = shaft.diameter**2, shaft.bore**2
            moment += math.pi / 4 * (outer - inner) * length * ((outer + inner) / 8 + offset**2)
        B, height, W = side.width, E + math.pi / 4 * side.width, side.web.thickness
        moment += B * height * W * ((B**2 + height**2) / 12 + E**2 / 4)
        if weight := side.web.counterweight:
            moment += math.radians(weight.angle) / 4 * max(weight.radius**4 - (B / 2) ** 4, 0) * W
    return _DENSITY * moment / 1e6


def _half_pin(geometry: Geometry, side: Side) -> float:
    return geometry.throw.bearing_span / 2 - side.pin_face
