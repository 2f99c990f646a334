"""Which mirror planes a throw really has."""

from dataclasses import replace

from fescf.cad.plan import Domain
from fescf.inputs.geometry import Geometry


def smallest_domain(geometry: Geometry, *, oil_bore: bool, rod: bool) -> Domain:
    """For a model with or without the oil bore, and with or without the rod's force."""
    first, second = geometry.sides
    along = first == (second if rod else replace(second, rod_share=first.rod_share))
    across = not (geometry.crankpin.bore_offset[1] or geometry.journal.bore_offset[1])
    for side in first, second:
        holes = {(hole.diameter, hole.y, hole.z) for hole in side.web.holes}
        across &= side.outline.symmetric and holes == {(diameter, y, -z) for diameter, y, z in holes}
    if oil_bore and (bore := geometry.oil_bore):
        along &= not (bore.position or bore.inclination)
        square = bore.angle % 180 == 0 and bore.end == "through" and not bore.inclination
        across &= square or bore.angle % 180 == 90
    return Domain(mirror_x=along, mirror_z=across, oil_bore=oil_bore, rod_section=rod)
