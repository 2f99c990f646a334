"""Checks that the dimensions of a throw fit together, before anything is meshed."""

from typing import TYPE_CHECKING

from fescf.errors import InputError

if TYPE_CHECKING:
    from fescf.inputs.geometry import Geometry, Shaft, Side

# A wall or land thinner than this, over the pin's diameter, counts as none.
THINNEST = 0.002
_PIN_DIAMETERS = 5, 5000  # mm
_LARGEST = 20  # any dimension, over the pin's diameter


def check_buildable(geometry: "Geometry") -> None:
    _check_sizes(geometry)
    for side in geometry.distinct_sides:
        _check_lengths(geometry, side)
        _check_web(geometry, side)
        _check_bores(geometry, side)
    bore, pin = geometry.oil_bore, geometry.crankpin
    if bore and bore.diameter >= pin.diameter:
        raise InputError(
            f"oil_bore.diameter = {bore.diameter:g} is not less than crankpin.diameter = {pin.diameter:g}. "
            "Make the oil bore smaller."
        )


def _check_sizes(geometry: "Geometry") -> None:
    pin, (smallest, largest) = geometry.crankpin.diameter, _PIN_DIAMETERS
    if not smallest <= pin <= largest:
        raise InputError(
            f"crankpin.diameter = {pin:g} is outside {smallest} to {largest} mm. Give every length in mm."
        )
    sizes = {
        "throw.eccentricity": geometry.throw.eccentricity,
        "throw.bearing_span": geometry.throw.bearing_span,
        "journal.diameter": geometry.journal.diameter,
        "journal.fillet_radius": geometry.journal.fillet_radius,
        "crankpin.fillet_radius": geometry.crankpin.fillet_radius,
        "web.thickness": geometry.web.thickness,
        "web.width": geometry.sides[0].width,
    }
    for key, size in sizes.items():
        if not THINNEST * pin <= size <= _LARGEST * pin:
            raise InputError(
                f"{key} = {size:g} is out of all proportion to crankpin.diameter = {pin:g}: it must lie "
                f"between {THINNEST * pin:g} and {_LARGEST * pin:g}. Give every length in mm."
            )


def _check_lengths(geometry: "Geometry", side: "Side") -> None:
    land, span = THINNEST * geometry.crankpin.diameter, geometry.throw.bearing_span
    web = f"throw.web_centre = {side.centre:g} and web.thickness = {side.web.thickness:g}"
    needed = max(side.journal.profile.length, 0) + land
    if side.journal_face < needed:
        raise InputError(
            f"The journal's fillet does not fit: {web} leave {side.journal_face:g} mm from the journal's "
            f"centre to the web, and journal.fillet_radius = {side.journal.fillet_radius:g} needs "
            f"{needed:.4g} mm. Move the web away from the bearing, or make web or fillet smaller."
        )
    room = span * (1 - side.rod_share) - side.pin_face
    needed = max(side.crankpin.profile.length, 0) + land
    if room < needed:
        raise InputError(
            f"The crankpin's fillet does not fit: throw.bearing_span = {span:g}, {web} leave {room:g} mm "
            f"from the web to the rod's centre, and crankpin.fillet_radius = {side.crankpin.fillet_radius:g} "
            f"needs {needed:.4g} mm. Lengthen the span, move the web outwards, or make the fillet smaller."
        )


def _check_web(geometry: "Geometry", side: "Side") -> None:
    pin, journal, thickness = side.crankpin, side.journal, side.web.thickness
    for key, shaft in ("crankpin", pin), ("journal", journal):
        if side.width < shaft.diameter:
            raise InputError(
                f"web.width = {side.width:g} is narrower than {key}.diameter = {shaft.diameter:g}. "
                f"Make the web at least {shaft.diameter:g} mm wide."
            )
    back_to_back = geometry.throw.eccentricity < pin.profile.outer_radius + journal.profile.outer_radius
    cut = pin.recess + journal.recess if back_to_back else max(pin.recess, journal.recess)
    if cut > thickness - THINNEST * pin.diameter:
        raise InputError(
            f"crankpin.recess = {pin.recess:g} and journal.recess = {journal.recess:g} cut through "
            f"web.thickness = {thickness:g}. Make the recesses shallower or the web thicker."
        )


def _check_bores(geometry: "Geometry", side: "Side") -> None:
    wall, eccentricity = THINNEST * side.crankpin.diameter, geometry.throw.eccentricity
    shafts: list[tuple[str, Shaft]] = [("crankpin", side.crankpin), ("journal", side.journal)]
    for (key, shaft), (other_key, other) in zip(shafts, shafts[::-1], strict=True):
        if not shaft.bore:
            continue
        if shaft.bore > shaft.diameter - 2 * wall:
            raise InputError(
                f"{key}.bore = {shaft.bore:g} leaves no wall in {key}.diameter = {shaft.diameter:g}. "
                "Make the bore smaller."
            )
        largest = 2 * (eccentricity - other.profile.outer_radius - wall)
        if shaft.bore > largest:
            mend = f"Keep the bore under {largest:.4g} mm" if largest > 0 else "Leave the bore out"
            raise InputError(
                f"{key}.bore = {shaft.bore:g} runs through the web and breaks into the {other_key} or its "
                f"fillet ({other_key}.diameter = {other.diameter:g}, "
                f"fillet_radius = {other.fillet_radius:g}, "
                f"throw.eccentricity = {eccentricity:g}). {mend}, or increase the eccentricity."
            )
