"""The directions at a point of a notch's surface, in which a peak is reported."""

from dataclasses import dataclass

import numpy as np

from fescf.cad.mirrors import Mirror
from fescf.fem.mesh import Floats


@dataclass(frozen=True)
class Frame:
    position: Floats
    normal: Floats  # out of the metal
    tangent: Floats  # round the pin, journal or oil bore
    radius: float  # of a fillet; of an oil bore, half that of its outlet's rim
    bore_axis: Floats | None = None  # out of an oil bore

    def mirrored(self, mirror: Mirror, span: float) -> "Frame":
        flip = np.where(np.arange(3) == mirror.axis, -1, 1)
        position = flip * self.position + (1 - flip) * mirror.position(span)
        bore_axis = None if self.bore_axis is None else flip * self.bore_axis
        return Frame(position, flip * self.normal, flip * self.tangent, self.radius, bore_axis)
