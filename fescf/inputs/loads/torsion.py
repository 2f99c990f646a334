"""The [torsion] table of a load file: a chain of masses, from the free end to the driven machine."""

from itertools import pairwise
from typing import Annotated, Self

from pydantic import AfterValidator, Field, model_validator

from fescf.errors import InputError
from fescf.inputs.loads.engine import Speed
from fescf.inputs.record import NonNegative, Number, Record
from fescf.inputs.toml.reader import Label

MOST_MASSES = 60
Count = Annotated[int, Field(strict=True, ge=1)]
Damping = Annotated[NonNegative, Field(le=1e12)]  # N·m·s/rad
Ranges = Annotated[tuple[tuple[Speed, Speed], ...], Field(max_length=20)]


def _zero_or_from(least: float) -> AfterValidator:
    def check(value: float) -> float:
        if 0 < value < least:
            raise ValueError(f"must be 0, or at least {least:g}")
        return value

    return AfterValidator(check)


Inertia = Annotated[NonNegative, Field(le=1e9), _zero_or_from(1e-9)]  # kg·m²
Stiffness = Annotated[NonNegative, Field(le=1e14), _zero_or_from(1e-3)]  # N·m/rad


class Station(Record):
    """A mass, and the shaft from it to the next."""

    name: Label | None = None
    inertia: Inertia  # 0 for a mere node
    throw: Count | None = None
    damping: Damping = 0  # against the ground
    stiffness: Stiffness | None = None  # none in a viscous damper
    shaft_damping: Damping = 0
    crankshaft: Annotated[bool, Field(strict=True)] | None = None  # whether that shaft is assessed


class Torsion(Record):
    masses: Annotated[tuple[Station, ...], Field(min_length=2, max_length=MOST_MASSES)]
    firing_order: Annotated[tuple[Count, ...], Field(min_length=1)]  # throws
    firing_angles: tuple[Annotated[NonNegative, Field(le=720)], ...] | None = None  # even by default
    lowest_speed: Speed
    highest_speed: Speed | None = None  # the rated speed by default
    damping_ratio: Annotated[NonNegative, Field(le=0.3)] = 0  # of every mode, on top of the dampers
    compression_ratio: Annotated[Number, Field(ge=2, le=40)]  # for a misfiring cylinder
    polytropic_exponent: Annotated[Number, Field(ge=1, le=1.7)] = 1.35
    barred_ranges: Ranges = ()
    misfiring_barred_ranges: Ranges = ()

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        for number, mass in enumerate(self.masses[:-1], 1):
            if not (mass.stiffness or mass.shaft_damping):
                raise InputError(
                    f"torsion.masses[{number}].stiffness is {'missing' if mass.stiffness is None else 0}, so "
                    "nothing joins that mass to the next. Give it, or shaft_damping for a viscous damper."
                )
        if self.masses[-1].stiffness or self.masses[-1].shaft_damping:
            raise InputError(
                "The last of torsion.masses has a stiffness or shaft_damping, but no shaft follows it. "
                "Give each shaft with the mass before it."
            )
        throws = sorted(mass.throw for mass in self.masses if mass.throw)
        if throws != sorted(self.firing_order) or len(set(throws)) < len(throws):
            raise InputError(
                f"torsion.firing_order = {list(self.firing_order)}, but torsion.masses has the throws "
                f"{throws}. Name each throw once in both."
            )
        angles = self.firing_angles
        if angles is not None and (len(angles) != len(throws) or list(angles) != sorted(angles)):
            raise InputError(
                f"torsion.firing_angles = {list(angles)}: give a rising angle for each entry of firing_order."
            )
        for key in "barred_ranges", "misfiring_barred_ranges":
            for low, high in getattr(self, key):
                if low >= high:
                    raise InputError(f"torsion.{key} holds [{low:g}, {high:g}]. Give the lower speed first.")
        return self

    @model_validator(mode="after")
    def _has_a_crankshaft(self) -> Self:
        first, last = self.throws[0], self.throws[-1]
        for index, mass in enumerate(self.masses):
            key = f"torsion.masses[{index + 1}]"
            if mass.throw and not mass.inertia:
                raise InputError(f"{key}.inertia = 0, but it is throw {mass.throw}. Give its inertia.")
            in_crankshaft = first <= index < last if mass.crankshaft is None else mass.crankshaft
            if in_crankshaft and mass.shaft_damping and not mass.stiffness:
                raise InputError(f"{key}.stiffness is missing or 0, in a piece of the crankshaft. Give it.")
        if not self.crankshaft_shafts:
            raise InputError(
                "Every shaft in torsion.masses has crankshaft = false, or no stiffness. Leave one to assess."
            )
        if not self.springs:
            raise InputError(
                "No stiffness joins two inertias in torsion.masses, so nothing can vibrate. Give the "
                "inertia of the flywheel."
            )
        return self

    @property
    def throws(self) -> list[int]:
        """The indices of the masses that cylinders drive."""
        return [index for index, mass in enumerate(self.masses) if mass.throw]

    @property
    def springs(self) -> dict[tuple[int, int], float]:
        """The stiffness from each inertia to the next, in series across massless nodes."""
        inertias = [index for index, mass in enumerate(self.masses) if mass.inertia]
        return {
            (start, end): 1 / sum(1 / mass.stiffness for mass in self.masses[start:end] if mass.stiffness)
            for start, end in pairwise(inertias)
            if all(mass.stiffness for mass in self.masses[start:end])
        }

    @property
    def crankshaft_shafts(self) -> list[int]:
        """By default, from the shaft before the first throw to that after the last, but no viscous one."""
        first, last = self.throws[0], self.throws[-1]
        return [
            index
            for index, mass in enumerate(self.masses[:-1])
            if mass.stiffness and (first - 1 <= index <= last if mass.crankshaft is None else mass.crankshaft)
        ]

    def shaft_name(self, shaft: int) -> str:
        names = [
            mass.name or (f"throw {mass.throw}" if mass.throw else f"mass {number}")
            for number, mass in enumerate(self.masses, 1)
        ]
        return f"{names[shaft]} to {names[shaft + 1]}"

    def check_against(self, rated: float, cycle: int) -> None:
        if not self.lowest_speed <= rated <= (self.highest_speed or rated):
            raise InputError(
                f"engine.speed = {rated:g} is outside torsion.lowest_speed to highest_speed. Widen the range."
            )
        if self.firing_angles and self.firing_angles[-1] > cycle:
            raise InputError(f"torsion.firing_angles holds {self.firing_angles[-1]:g}. Keep within {cycle}°.")
        for low, high in self.barred_ranges:
            if round(high / rated, 12) >= 0.8:
                raise InputError(
                    f"torsion.barred_ranges holds [{low:g}, {high:g}], but in normal firing the rule bars no "
                    f"speed from 0.8 of the rated one, {0.8 * rated:g} r/min (M53 2.2.2). End it below that, "
                    "or move it to torsion.misfiring_barred_ranges."
                )
