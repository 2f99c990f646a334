"""The geometry of an oil bore's outlet. Lengths in mm.

The rounding is the surface that a ball leaves as it rolls round inside the metal, touching both the
pin's surface and the bore's wall.
"""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

Vector = tuple[float, float, float]


@dataclass(frozen=True)
class Bore:
    diameter: float
    outlet_radius: float
    end: Literal["through", "blind", "axial-bore"] = "through"
    depth: float | None = None  # of a blind bore, along its axis to the tip


@dataclass(frozen=True)
class Ball:
    centre: Vector
    on_pin: Vector
    on_wall: Vector
    depth: float  # of both centre and `on_wall`, along the bore from where its axis enters the pin


@dataclass(frozen=True)
class Outlet:
    x: float
    angle: float  # psi, degrees
    inclination: float  # degrees; positive if the bore leans towards larger x on its way in
    bore: Bore
    eccentricity: float
    pin_diameter: float

    @cached_property
    def _sin_cos(self) -> tuple[float, float]:
        """Of psi. Rounded, so that an outlet at a right angle lies exactly on its plane."""
        return round(math.sin(math.radians(self.angle)), 15), round(math.cos(math.radians(self.angle)), 15)

    def _vector(self, axial: float, outward: float, tangential: float, y: float = 0) -> Vector:
        sin, cos = self._sin_cos
        return axial, y - outward * sin - tangential * cos, outward * cos - tangential * sin

    @property
    def normal(self) -> Vector:
        """Of the pin, at the outlet."""
        return self._vector(0, 1, 0)

    @property
    def direction(self) -> Vector:
        """Of the bore, inwards."""
        lean = math.radians(self.inclination)
        return self._vector(math.sin(lean), -math.cos(lean), 0)

    def point(self, depth: float, offset: float = 0, around: float = 0) -> Vector:
        """At `offset` from the bore's axis; `around` is in radians from the side that faces larger x."""
        lean, sideways = math.radians(self.inclination), offset * math.cos(around)
        return self._vector(
            self.x + sideways * math.cos(lean) + depth * math.sin(lean),
            self.pin_diameter / 2 + sideways * math.sin(lean) - depth * math.cos(lean),
            offset * math.sin(around),
            self.eccentricity,
        )

    @property
    def drill(self) -> tuple[float, float]:
        """The depths between which the drill cuts: from just outside the pin to its end."""
        lean = math.radians(self.inclination)
        clear = self.bore.diameter / 2 * (abs(math.tan(lean)) + 0.05)
        to_axis = self.pin_diameter / 2 / math.cos(lean)
        ends = {"through": 2 * to_axis + clear, "axial-bore": to_axis, "blind": self.bore.depth or 0}
        return -clear, ends[self.bore.end]

    def balls(self, count: int) -> list[Ball]:
        """Evenly round the bore."""
        lean, rounding, wall = math.radians(self.inclination), self.bore.outlet_radius, self.bore.diameter / 2
        offset, radius = wall + rounding, self.pin_diameter / 2
        found = []
        for around in (2 * math.pi * step / count for step in range(count)):
            height = math.sqrt((radius - rounding) ** 2 - (offset * math.sin(around)) ** 2)
            depth = (radius + offset * math.cos(around) * math.sin(lean) - height) / math.cos(lean)
            x, y, z = centre = self.point(depth, offset, around)
            out = radius / (radius - rounding)
            on_pin = x, self.eccentricity + (y - self.eccentricity) * out, z * out
            found.append(Ball(centre, on_pin, self.point(depth, wall, around), depth))
        return found
