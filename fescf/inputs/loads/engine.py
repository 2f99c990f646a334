"""The [engine] and [vee] tables of a load file. Lengths in mm, masses in kg, angles in degrees."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from fescf.errors import InputError
from fescf.inputs.record import NonNegative, Number, Record

Cycle = Literal["four-stroke", "two-stroke"]
EngineType = Literal["trunk-piston", "crosshead"]
Length = Annotated[Number, Field(ge=5, le=1e5)]
Speed = Annotated[Number, Field(ge=1, le=1e5)]  # r/min
Mass = Annotated[NonNegative, Field(le=1e6)]
Angle = Annotated[Number, Field(ge=-180, le=180)]

_LINK_KEYS = "link_radius", "link_angle", "link_rod_length"
_RODS_OF_KEY = {"rod_spacing": "adjacent"} | dict.fromkeys(_LINK_KEYS, "articulated")


class Engine(Record):
    cycle: Cycle
    type: EngineType
    bore: Length | None = None
    rod_length: Length | None = None  # L_H
    speed: Speed | None = None  # rated
    reciprocating_mass: Mass | None = None  # of one cylinder
    axial_vibration_stress: Annotated[NonNegative, Field(le=1000)] | None = None  # N/mm² (M53 4.1)
    maximum_torque: Annotated[Number, Field(gt=0, le=1e12)] | None = None  # M_max, N·m (M53 8.2)

    @model_validator(mode="after")
    def _axial_needs_crosshead(self) -> Self:
        if self.axial_vibration_stress is not None and self.type != "crosshead":
            raise InputError(
                f"engine.axial_vibration_stress = {self.axial_vibration_stress:g}, but the rule's additional "
                "stress has an axial part in crosshead engines only. Remove it, or check engine.type."
            )
        return self

    @property
    def cycle_angle(self) -> int:
        return 720 if self.cycle == "four-stroke" else 360


class Vee(Record):
    """Two cylinders on one pin. Angles run from bank A to bank B, in the sense of rotation."""

    rods: Literal["adjacent", "forked", "articulated"]
    angle: Angle  # alpha_v
    firing_interval: Annotated[Number, Field(ge=-720, le=720)]  # from A's firing to B's
    rod_spacing: Annotated[Number, Field(ge=-1e4, le=1e4)] | None = None  # B's x less A's
    link_radius: Annotated[NonNegative, Field(le=1e4)] | None = None  # L_A
    link_angle: Angle | None = None  # alpha_N
    link_rod_length: Length | None = None  # L_N
    reciprocating_mass: Mass | None = None  # of bank B, where it differs

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        for key, rods in _RODS_OF_KEY.items():
            if rods == self.rods and getattr(self, key) is None:
                raise InputError(f'vee.rods = "{rods}" needs vee.{key}. Add it under [vee].')
            if rods != self.rods and getattr(self, key) is not None:
                raise InputError(f'vee.{key} is for {rods} rods, but vee.rods = "{self.rods}". Remove it.')
        if abs((self.firing_interval - self.angle + 180) % 360 - 180) > 1e-6:
            raise InputError(
                f"vee.firing_interval = {self.firing_interval:g}, but with vee.angle = {self.angle:g} bank B "
                f"is at the top {self.angle % 360:g}° or {self.angle % 360 + 360:g}° after bank A. Give one "
                "of these, or a negative vee.angle if the pin passes bank B first."
            )
        if self.link_angle and self.link_angle * self.angle < 0:
            raise InputError(
                f"vee.link_angle = {self.link_angle:g} points away from bank B. Sign it like vee.angle."
            )
        return self
