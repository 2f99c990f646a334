"""Seeded random throws, spread well beyond the range of the empirical formulas. All are made up."""

import math
import random

from fescf import InputError, read_crank

COINCIDENCES = ("T = R", "B = D_G", "B = D + 2R", "S = 0")


def coincidence(seed):
    """Four seeds in every ten have two dimensions that coincide exactly."""
    return COINCIDENCES[seed % 10] if seed % 10 < len(COINCIDENCES) else None


def random_throw(seed):
    """The first draw that can be built, as the tables of a crank file."""
    draw = random.Random(seed)
    while True:
        tables = _drawn(draw, coincidence(seed), oil_bore=seed % 7 == 0)
        try:
            read_crank(tables)
        except InputError:
            continue
        return tables | {"name": f"Random throw {seed}"}


def _drawn(draw, exact, oil_bore):
    def between(low, high):
        # One draw in eight lies on an end of its range.
        return draw.choice((low, high)) if draw.random() < 1 / 8 else draw.uniform(low, high)

    pin = round(math.exp(between(math.log(30), math.log(1000))))

    def size(low, high):
        return round(between(low, high) * pin, 2)

    journal, thickness, width, radius = size(0.9, 1.4), size(0.15, 1), size(1.05, 2.6), size(0.015, 0.16)
    eccentricity = (pin + journal) / 2 - (0 if exact == "S = 0" else size(-0.8, 0.7))
    journal_radius = round(min(max(radius * draw.uniform(0.8, 1.25), 0.015 * pin), 0.16 * pin), 2)
    width = {"B = D_G": journal, "B = D + 2R": pin + 2 * radius}.get(exact, width)
    shafts = []
    for diameter, fillet, other in (pin, radius, journal), (journal, journal_radius, pin):
        recess = round(fillet * draw.uniform(0.1, 1.6), 2) if draw.random() < 0.3 else 0
        room = 2 * eccentricity - other - 4.2 * max(radius, journal_radius)
        bore = round(min(size(0.1, 0.8), room), 2) if draw.random() < 0.4 and room > 0.1 * pin else 0
        shafts.append({"diameter": diameter, "fillet_radius": fillet, "recess": recess, "bore": bore})
    if exact == "T = R":
        shafts[0]["recess"] = radius
    if exact == "B = D + 2R":
        shafts[0]["recess"] = 0
    centre = thickness / 2 + journal_radius + size(0.12, 0.4)
    span = 2 * centre + thickness + 2 * radius + size(0.3, 0.9)
    tables = {
        "throw": {"eccentricity": eccentricity, "web_centre": centre, "bearing_span": span},
        "crankpin": shafts[0],
        "journal": shafts[1],
        "web": {"thickness": thickness, "width": width},
    }
    if oil_bore:
        diameter = size(0.05, 0.3)
        rounding, angle = (
            round(diameter * draw.uniform(0.15, 0.5), 2),
            draw.choice((0, 90, draw.randrange(360))),
        )
        tables["oil_bore"] = {"diameter": diameter, "outlet_radius": rounding, "angle": angle}
    return tables
