"""Exact kinematics of the rods on one pin. The rods are massless links. Lengths in mm.

The crank angle is in degrees from bank A's top dead centre, in the sense of rotation.
"""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fescf.errors import InputError
from fescf.inputs.crank.geometry import Geometry
from fescf.inputs.loads.loads import Loads

Floats = NDArray[np.float64]
_TINY = 1e-30  # a complex step, which gives a derivative with no rounding error
_STEP = 0.005  # degrees, for the second derivative


@dataclass(frozen=True)
class Link:
    radius: float  # L_A
    angle: float  # alpha_N, from the master rod
    master_length: float  # L_H


@dataclass(frozen=True)
class Cylinder:
    bank: str
    area: float  # mm²
    mass: float  # kg
    eccentricity: float
    rod_length: float
    x: float  # where its force acts, from the first journal's centre
    axis: float = 0  # degrees from bank A
    firing: float = 0  # the crank angle of its firing top dead centre
    link: Link | None = None

    def height(self, angles: Floats) -> Floats:
        """The piston pin's distance from the shaft axis."""
        return np.asarray(self._height(self.eccentricity, np.radians(angles)))

    def levers(self, angles: Floats) -> tuple[Floats, Floats]:
        """F_R and F_T on the pin for a unit force on the piston, by virtual work."""
        E, theta = self.eccentricity, np.radians(angles)
        radial = self._height(E + 1j * _TINY, theta).imag / _TINY
        return radial, -self._height(E, theta + 1j * _TINY).imag / (_TINY * E)

    def inertia_force(self, angles: Floats, speed: float) -> Floats:
        """On the piston, towards the shaft, in N at a steady speed in r/min."""
        before, after = self.levers(angles - _STEP)[1], self.levers(angles + _STEP)[1]
        curvature = self.eccentricity * (before - after) / np.radians(2 * _STEP)
        return np.asarray(self.mass * curvature / 1e3 * (speed * np.pi / 30) ** 2)

    def big_end(self, radius: complex, theta: Any) -> tuple[Any, Any]:
        """The rod's lower joint, along and across this cylinder's axis."""
        axis = np.radians(self.axis)
        along, across = radius * np.cos(theta - axis), radius * np.sin(theta - axis)
        if self.link:
            swing = -np.arcsin(radius * np.sin(theta) / self.link.master_length)
            direction = swing + np.radians(self.link.angle) - axis
            along = along + self.link.radius * np.cos(direction)
            across = across + self.link.radius * np.sin(direction)
        return along, across

    def _height(self, radius: complex, theta: Any) -> Any:
        along, across = self.big_end(radius, theta)
        return along + np.sqrt(self.rod_length**2 - across**2)


def cylinders(geometry: Geometry, loads: Loads) -> tuple[Cylinder, ...]:
    engine, vee, E = loads.engine, loads.vee, geometry.throw.eccentricity
    assert engine.bore and engine.rod_length and engine.reciprocating_mass is not None
    area = np.pi / 4 * engine.bore**2
    first = Cylinder("A", area, engine.reciprocating_mass, E, engine.rod_length, geometry.rod_centre)
    _check_reach(first, "engine.rod_length")
    if not vee:
        return (first,)
    mass = first.mass if vee.reciprocating_mass is None else vee.reciprocating_mass
    second = replace(first, bank="B", mass=mass, axis=vee.angle, firing=vee.firing_interval)
    if vee.rod_spacing:
        half = vee.rod_spacing / 2
        start, end = (geometry.axial(web, side.pin_face) for web, side in enumerate(geometry.sides))
        if not start < first.x - abs(half) < first.x + abs(half) < end:
            raise InputError(
                f"vee.rod_spacing = {vee.rod_spacing:g} puts a rod's centre off the pin, which is "
                f"{end - start:g} long. Give the distance between the two rods' centres."
            )
        return replace(first, x=first.x - half), replace(second, x=first.x + half)
    if vee.link_rod_length:
        link = Link(vee.link_radius or 0, vee.link_angle or 0, engine.rod_length)
        second = replace(second, rod_length=vee.link_rod_length, link=link)
        _check_reach(second, "vee.link_rod_length")
        # The link shifts the top dead centre, to which the pressure curve is tied.
        near = second.firing + np.linspace(-45, 45, 9001)
        second = replace(second, firing=float(near[second.height(near).argmax()]))
    return first, second


def _check_reach(cylinder: Cylinder, key: str) -> None:
    reach = np.abs(cylinder.big_end(cylinder.eccentricity, np.radians(np.arange(0, 360, 0.1)))[1]).max()
    if cylinder.rod_length < 1.1 * reach:
        raise InputError(
            f"{key} = {cylinder.rod_length:g} is too short for a big end that swings {reach:.4g} mm to the "
            "side. Give the length between centres in mm, and check that the crank and loads belong together."
        )
