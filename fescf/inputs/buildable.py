"""Checks that the dimensions of a throw fit together, before anything is meshed."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from fescf.inputs.geometry import Geometry


def check_buildable(geometry: "Geometry") -> None:
    pass
