"""The shape of a crank throw, as the crank file gives it. Lengths in mm, angles in degrees.

Axes: x along the shaft from the first journal's centre, y from the shaft axis towards the pin,
z across the crank plane, towards the pin's leading flank.
"""

from dataclasses import dataclass
from typing import Any, Self

from pydantic import model_validator

from fescf.inputs.fillet import FilletProfile, fillet_profile
from fescf.inputs.table import NonNegative, Number, Positive, Table

_ANGLE_KEYS = {"angle", "inclination"}


class Throw(Table):
    eccentricity: Positive  # E
    web_centre: Positive  # L1
    bearing_span: Positive  # L3


class Shaft(Table):
    """The crankpin or the journal, with its fillet."""

    diameter: Positive  # D, D_G
    fillet_radius: Positive  # R_H, R_G
    recess: NonNegative = 0  # T_H, T_G
    bore: NonNegative = 0  # D_BH, D_BG

    @property
    def profile(self) -> FilletProfile:
        return fillet_profile(self.diameter, [(self.fillet_radius, 90)], self.recess, 0)

    @property
    def largest_fillet_radius(self) -> float:
        """The radius for the fatigue strength, which falls as the radius grows."""
        return self.fillet_radius


class Web(Table):
    thickness: Positive  # W
    width: Positive  # B


class OilBore(Table):
    diameter: Positive  # D_o
    outlet_radius: Positive
    angle: Number = 0  # psi


@dataclass(frozen=True)
class Side:
    """One web with its two fillets. Axial distances run from that side's journal centre."""

    crankpin: Shaft
    journal: Shaft
    web: Web
    centre: float  # L1
    width: float  # B at the rule's reference section
    reference_thickness: float  # W, or W_red where the rule asks for it
    rod_share: float  # the part of the rod force that this side's bearing carries

    @property
    def journal_face(self) -> float:
        return self.centre - self.web.thickness / 2

    @property
    def pin_face(self) -> float:
        return self.centre + self.web.thickness / 2


class Geometry(Table):
    """Everything in a crank file that shapes the solid."""

    throw: Throw
    crankpin: Shaft
    journal: Shaft
    web: Web
    oil_bore: OilBore | None = None

    @model_validator(mode="after")
    def _can_be_built(self) -> Self:
        from fescf.inputs.buildable import check_buildable

        check_buildable(self)
        return self

    @property
    def overlap(self) -> float:
        """S (M53 3.1), rounded so that a pin that just touches the journal gives exactly zero."""
        return round((self.crankpin.diameter + self.journal.diameter) / 2 - self.throw.eccentricity, 9)

    @property
    def semi_built(self) -> bool:
        """A semi-built throw has no journal fillet to assess."""
        return False

    @property
    def rod_centre(self) -> float:
        """L2, from the first journal's centre."""
        return self.throw.bearing_span / 2

    @property
    def sides(self) -> tuple[Side, Side]:
        pin, web = self.crankpin, self.web
        reduced = self.semi_built or self.overlap < 0
        thickness = web.thickness - (max(pin.recess - pin.fillet_radius, 0) if reduced else 0)
        side = Side(pin, self.journal, web, self.throw.web_centre, web.width, thickness, 0.5)
        return side, side

    @property
    def distinct_sides(self) -> tuple[Side, ...]:
        """The webs that need an evaluation of their own: one if both are alike."""
        first, second = self.sides
        return (first,) if first == second else (first, second)

    def axial(self, web: int, distance: float) -> float:
        """The x of a place at a distance from the centre of that web's journal."""
        return self.throw.bearing_span - distance if web else distance

    @property
    def ligament(self) -> tuple[float, float]:
        """The range of y in which the web carries the load from pin to journal."""
        edges = self.throw.eccentricity - self.crankpin.diameter / 2, self.journal.diameter / 2
        return min(edges), max(edges)

    def scaled(self, factor: float) -> "Geometry":
        """The same shape at another size. Rounding makes similar throws identical."""

        def scale(value: Any) -> Any:
            if isinstance(value, Table):
                return value.model_copy(update={key: scale(v) for key, v in value if key not in _ANGLE_KEYS})
            if isinstance(value, tuple):
                return tuple(map(scale, value))
            return float(f"{value * factor:.11g}") if isinstance(value, float | int) else value

        return Geometry.model_construct(**{key: scale(getattr(self, key)) for key in Geometry.model_fields})

    def beyond_formulas(self, factor: str) -> tuple[str, ...]:
        """Features that bear on an empirical factor, but that its formula cannot describe."""
        return ()
