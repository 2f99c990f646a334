"""Seeded random throws with the optional shapes: do they finish, and are their factors right?"""

import random
import statistics
import sys
from collections import Counter

from fescf import InputError, read_crank
from validation import envelope
from validation.page import table

SEEDS = range(1001, 1041)
SHAPES = (
    "several arcs",
    "undercut",
    "shoulder",
    "counterweight",
    "unequal webs",
    "inclined oil bore",
    "blind oil bore",
)


def shapes_of(seed):
    """Each shape in turn, and one or two more by chance."""
    draw = random.Random(seed)
    return {SHAPES[seed % len(SHAPES)], *draw.sample(SHAPES[:5], draw.choice((1, 2)))}


def shaped_throw(seed):
    """The first draw that can be built, as the tables of a crank file. All are made up."""
    draw = random.Random(seed)
    while True:
        tables = _drawn(draw, shapes_of(seed))
        try:
            read_crank(tables)
        except InputError:
            continue
        return tables | {"name": f"Shaped throw {seed}"}


def _drawn(draw, shapes):
    pin = draw.choice((40, 100, 250, 600))

    def size(low, high):
        return round(draw.uniform(low, high) * pin, 2)

    def fillet():
        radius, angle = size(0.06, 0.13), draw.randrange(20, 70)
        found = {"fillet_radius": radius, "recess": size(0.01, 0.06) * (draw.random() < 0.3)}
        if "several arcs" in shapes:
            radii = draw.sample([radius, round(radius * draw.uniform(1.2, 2), 2)], 2)
            found["fillet_arcs"] = [
                {"radius": r, "angle": a} for r, a in zip(radii, (angle, 90 - angle), strict=True)
            ]
        return found | ({"undercut": size(0.004, 0.025)} if "undercut" in shapes else {})

    def web():
        found = {"thickness": size(0.3, 0.7), "width": size(1.4, 2.1)}
        if "shoulder" in shapes:
            slope = {"start": size(0.75, 1.1), "angle": draw.randrange(10, 40)}
            found[draw.choice(("pin_shoulder", "journal_shoulder"))] = slope | {
                "shape": draw.choice(("flat", "turned"))
            }
        if "counterweight" in shapes:
            found["counterweight"] = {"radius": size(1.1, 1.6), "angle": draw.randrange(80, 180)}
        return found

    journal, first = size(1, 1.3), web()
    centre = first["thickness"] / 2 + size(0.3, 0.45)
    tables = {
        "throw": {
            "eccentricity": (pin + journal) / 2 - size(-0.3, 0.45),
            "web_centre": centre,
            "bearing_span": 2 * centre + first["thickness"] + size(0.8, 1.2),
        },
        "crankpin": {"diameter": pin} | fillet(),
        "journal": {"diameter": journal} | fillet(),
        "web": first,
    }
    if "unequal webs" in shapes:
        tables["second_web"] = web() | {"crankpin": fillet()}
    if shapes & set(SHAPES[5:]):
        diameter = size(0.08, 0.16)
        bore = {"diameter": diameter, "outlet_radius": round(diameter * draw.uniform(0.3, 0.5), 2)}
        bore |= {"angle": draw.choice((0, 90, 270, draw.randrange(360))), "position": size(-0.15, 0.1)}
        if "inclined oil bore" in shapes:
            bore["inclination"] = draw.randrange(5, 35)
        else:
            bore |= {"end": "blind", "depth": size(0.3, 0.7)}
        tables["oil_bore"] = bore
    return tables


def tables():
    outcomes = []
    for seed in SEEDS:
        print(f"Shaped throw {seed}", file=sys.stderr)
        outcomes.append(envelope.outcome(shaped_throw(seed), seed))
    done = [run for run in outcomes if "refusal" not in run]
    counts = Counter(shape for seed in SEEDS for shape in shapes_of(seed))
    rows = [("Throws with each shape", "; ".join(f"{shape} {counts[shape]}" for shape in SHAPES))]
    rows.append(("Elements, median", f"{statistics.median(run['elements'] for run in done):,.0f}"))
    return f"""Seeded random throws at default settings, each with two or three of the optional shapes.
Two weights of β_Q's estimate, for several arcs and for peaks apart, were set with these seeds among others.

{table(("", "Result"), [*envelope.robustness(outcomes), *rows])}

Each against its fourth mesh, or its fifth where the run itself took four:

{envelope.estimates(done, shaped_throw)}"""
