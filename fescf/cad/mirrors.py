"""The planes about which a throw can be symmetric."""

from collections.abc import Container
from enum import StrEnum


class Mirror(StrEnum):
    """The value names the cut's surface in a mesh."""

    CRANK_PLANE = "mirror_z"
    MID_SPAN = "mirror_x"

    @classmethod
    def cutting(cls, surfaces: Container[str]) -> list["Mirror"]:
        """Those at which a mesh with these surfaces ends."""
        return [mirror for mirror in cls if mirror in surfaces]

    @property
    def axis(self) -> int:
        return 0 if self is Mirror.MID_SPAN else 2

    def position(self, span: float) -> float:
        return span / 2 if self is Mirror.MID_SPAN else 0.0

    def sign(self, parity: tuple[int, int]) -> int:
        """This plane's part of a parity, which is given about mid-span and then about the crank plane."""
        return parity[self is Mirror.CRANK_PLANE]
