"""Local factors below and along a treated surface. Plain data: importing it loads no numerical library."""

from fescf.inputs.record import Record
from fescf.rule.factors import Place

Curves = dict[str, tuple[float, ...]]  # by the name of the factor


class Probe(Record):
    """Where to read the fields at one fillet, or at the oil bore's outlets.

    A position is the distance along the contour from the fillet's start on the shaft towards the web.
    In the oil bore it is the depth below the pin's surface. All in mm.
    """

    place: Place
    web: int | None = None
    depths: tuple[float, ...]
    positions: tuple[float, ...]
    layer_end: float | None = None  # the position at which a layer stops short of the fillet


class Profile(Record):
    """Each value is the largest at its depth or position, wherever round the notch that lies."""

    probe: Probe
    below: Curves  # at each depth
    under_peak: Curves  # at each depth, on the one normal through the factor's peak
    under_layer: Curves | None = None  # at each depth, up to `layer_end` only
    along: Curves  # on the surface, at each position
    element_sizes: tuple[float, ...]  # at each depth, the median of the elements' mean edge, mm
    longest_edge: float  # of those elements, mm
