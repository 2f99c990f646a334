"""The [pressure] table of a load file."""

from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from fescf.errors import InputError
from fescf.inputs.record import Number, Record
from fescf.inputs.tables.units import units_in

PressureUnit = Literal["MPa", "bar", "kPa", "Pa", "psi", "mbar", "kgf/cm2", "atm", "ksi"]
IN_MPA: dict[PressureUnit, float] = {"MPa": 1, "bar": 0.1, "kPa": 1e-3, "Pa": 1e-6, "psi": 6.894757293e-3}
IN_MPA |= {"mbar": 1e-4, "kgf/cm2": 0.0980665, "atm": 0.101325, "ksi": 6.894757293}
ATMOSPHERE = 0.101325  # MPa
_MOST_LISTED = 5000


def _usual_name(value: object) -> object:
    """N/mm² is MPa."""
    units = units_in(value) if isinstance(value, str) and "/" in value else []
    return next((key for key in IN_MPA for u in units if u.measures("pressure", IN_MPA[key])), value)


def _name_or_number(value: object) -> object:
    if isinstance(value, str) or (type(value) is int and value >= 1):
        return value
    raise ValueError("must be a column's name in quotes, or its number from 1")


def _all_or_list(value: object) -> object:
    if isinstance(value, list | tuple) and len(value) > _MOST_LISTED:
        raise ValueError(f"must list at most {_MOST_LISTED} columns. Write true for all of them")
    if value is True or (isinstance(value, list | tuple) and value and all(map(_name_or_number, value))):
        return value
    raise ValueError("must be true, or a list of columns such as [2, 3, 4]")


Column = Annotated[int | str, BeforeValidator(_name_or_number)]
Sample = Annotated[Number, Field(ge=-1e12, le=1e12)]
Samples = Annotated[tuple[Sample, ...], Field(fail_fast=True)]


class Pressure(Record):
    """Once read, it holds the curve itself in `angles` and `values`, and no longer needs the file."""

    unit: Annotated[PressureUnit, BeforeValidator(_usual_name)]
    reference: Literal["gauge", "absolute"]
    firing_tdc: Sample  # on the curve's own scale of angles
    file: str | None = None
    sheet: str | None = None
    decimal: Literal[".", ","] | None = None
    column: Column | None = None
    average: Annotated[bool | tuple[int | str, ...], BeforeValidator(_all_or_list)] | None = None
    angle_column: Column | None = None
    step: Annotated[Number, Field(ge=1e-6, le=45)] | None = None  # for pressures alone; the first is at 0°
    angles: Samples | None = Field(default=None, repr=False)
    values: Samples | None = Field(default=None, repr=False)
    read_from: str | None = None
    # What reading the file found, told when the curve is used. Each starts with `read_from`.
    refusal: str | None = None
    cautions: tuple[str, ...] | None = None

    @model_validator(mode="after")
    def _one_source(self) -> Self:
        for one, other in EXCLUSIVE_KEYS:
            of_stacked_cycles = other == "average" and self.average is True
            if getattr(self, one) is not None and getattr(self, other) is not None and not of_stacked_cycles:
                raise InputError(f"pressure.{one} and pressure.{other} are both given. Remove one.")
        if self.file is None and self.values is None:
            raise InputError("pressure.file is missing. Add it under [pressure].")
        if self.values is not None and self.step is None and len(self.angles or ()) != len(self.values):
            raise InputError("pressure.values needs as many pressure.angles, or pressure.step.")
        return self

    def gauge(self, value: float) -> float:
        """One of `values`, in MPa above the atmosphere."""
        return value * IN_MPA[self.unit] - (ATMOSPHERE if self.reference == "absolute" else 0)


EXCLUSIVE_KEYS = (
    ("file", "values"),
    ("file", "angles"),
    ("column", "average"),
    ("step", "angle_column"),
    ("step", "angles"),
)
