"""Tables of the treated and tested places."""

from collections.abc import Iterator

from fescf.assessment.fatigue_tests.tested import TestedStrength
from fescf.assessment.treatments.credit import Credit
from fescf.assessment.treatments.hardened import LayerPoint, Survey, transition_deduction
from fescf.assessment.verdict import Assessment
from fescf.assessment.working.places import place_title
from fescf.output.tables.sheet import Sheet, number, shown_Q

ZONES = {
    "surface": "surface",
    "hard_layer": "hard layer",
    "transition": "transition zone",
    "core": "core",
    "end_of_hardening": "end of hardening",
    "unhardened_surface": "unhardened surface",
}
_FORMS = {"rev5": "M53 Rev.5 form", "earlier": "earlier form, with no additional stress"}
_TORSION = {
    "tested": "tested",
    "two-thirds-of-gain": "two thirds of the gain in bending",
    "no-credit": "not tested: no credit",
}


def whereabouts(point: LayerPoint) -> str:
    words = f"{ZONES[point.zone]}, depth {point.depth:.3g} mm"
    if point.position is None:
        return words
    if point.stresses.place == "oil_bore":
        return f"{words}, {point.position:.3g} mm down the bore"
    side = "before" if point.position < 0 else "past"
    return f"{words}, {abs(point.position):.3g} mm {side} the fillet's start"


def treatment_sheets(assessment: Assessment) -> Iterator[Sheet]:
    for credit in assessment.credits:
        name = place_title(assessment, credit.untreated.stresses).lower()
        if credit.tested:
            yield from _tested(assessment, name, credit.tested)
        if credit.treatment:
            method = credit.treatment.method.replace("-", " ").capitalize()
            header = "Point", "Depth", "Along", "Bending", "Torsion", "Equiv.", "Strength", "Q", ""
            rows = [_row(point) for point in credit.points]
            notes = list(_notes(credit))
            if not assessment.crank.treatment_at(credit.untreated.stresses.place):
                notes.append("The layer is taken from the pin, and may lower Q but not raise it.")
            yield Sheet(f"{method}, {name} (mm, N/mm²)", header, rows, "lrrrrrrrl", notes)


def _row(point: LayerPoint) -> list[str]:
    at = point.stresses
    return [
        ZONES[point.zone].capitalize(),
        number(point.depth, 2),
        number(point.position, 1),
        *(number(value, 1) for value in (at.bending, at.torsion, at.equivalent, point.strength)),
        shown_Q(point.Q),
        "ok" if point.passed else "FAILED",
    ]


def _notes(credit: Credit) -> Iterator[str]:
    plain = credit.untreated
    yield f"Untreated, the strength is {plain.fatigue_strength:.1f} and Q is {shown_Q(plain.Q)}."
    if credit.survey:
        yield from _survey_notes(credit.survey)
    elif credit.tested:
        yield "The test stands for the surface and everything below it."
    else:
        yield "The hardening ends at least three maximum depths before the fillet, and does not bear on it."


def _survey_notes(found: Survey) -> Iterator[str]:
    layer, oil_bore = found.layer, found.layer.place == "oil_bore"
    if deduction := transition_deduction(layer):
        yield f"The transition zone loses {100 * deduction:g} % of that strength."
    if layer.life_share < 1:
        yield f"For long life, the transition zone loses a further {100 * (1 - layer.life_share):.1f} %."
    if found.bore_case:
        yield (
            f"{found.bore_case.capitalize()} hardening: it ends {layer.end:g} mm down the bore, "
            f"and the rounding at {layer.notch_end:.3g} mm."
        )
    if any(point.position is not None for point in found.key_points):
        origin = "below the pin's surface" if oil_bore else "from the fillet's start towards the web"
        yield f"Along: {origin}."
    if found.fe:
        sizes = found.fe.element_sizes
        yield f"Stresses by FE. Elements: {sizes[0]:.2f} mm at the surface, up to {max(sizes):.2f} mm below."
    else:
        yield f"Stresses by LR guidance Ch 3, equations {'3.3 and 3.4' if oil_bore else '3.1 and 3.2'}."


def _tested(assessment: Assessment, name: str, tested: TestedStrength) -> Iterator[Sheet]:
    assert assessment.crank.tested
    rows = [["Bending", number(tested.bending, 1), "tested"]] if tested.bending else []
    rows.append(["Torsion", number(tested.torsion, 1), _TORSION[tested.torsion_source]])
    criterion = "Gough-Pollard" if tested.criterion == "gough-pollard" else "Principal stress"
    form = _FORMS[assessment.crank.tested.form]
    notes = [f"{criterion} in the {form}: Q = {shown_Q(tested.Q)} at the surface."]
    stronger = "the tested crank's higher untreated strength"
    for share, why in (tested.size_share, stronger), (tested.life_share, "long life"):
        if share < 1:
            notes.append(f"After a deduction of {100 * (1 - share):.1f} % for {why}.")
    yield Sheet(f"Tested strength, {name}", ("Load", "N/mm²", "Source"), rows, "lrl", notes)
    if tested.similarity:
        rows = [[like.name, like.clause, number(like.ratio, 3), like.limits] for like in tested.similarity]
        header = "Measure", "Clause", "Ratio", "Limit"
        yield Sheet(f"Likeness to the tested crank, {name}", header, rows, "llrl")
