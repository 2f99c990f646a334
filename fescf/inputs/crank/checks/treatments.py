"""Refuses treatments and tests that lack data, or contradict each other or the throw."""

from fescf.errors import InputError
from fescf.inputs.crank.contents import CrankContents
from fescf.inputs.crank.treatment import ENDS, PROCESS_KEYS, FatigueTest, Treatment, check_keys
from fescf.rule.factors import PLACES, Place
from fescf.rule.treatment import NITRIDED_HARDNESS, NITRIDED_STRENGTH


def check_treatments(crank: CrankContents) -> None:
    if crank.treatment and not any(crank.treatment_at(place) for place in PLACES):
        raise InputError("[treatment] names no place. Add one such as [treatment.oil_bore], or remove it.")
    hardened = any(treatment.hardens for place in PLACES if (treatment := crank.treatment_at(place)))
    for_long_life = hardened and crank.tested and crank.tested.service_cycles
    if crank.tested and not for_long_life and not any(crank.test_at(place) for place in PLACES):
        raise InputError("[tested] holds no test. Add one such as [tested.crankpin_fillet], or remove it.")
    for place in PLACES:
        treatment, test = crank.treatment_at(place), crank.test_at(place)
        if place not in crank.places and (treatment or test):
            raise InputError(
                f"[{'treatment' if treatment else 'tested'}.{place}] is given, but the throw has no "
                f"{place.replace('_', ' ')} to assess. Describe it, or remove the table."
            )
        if treatment:
            _check_extent(place, treatment)
            _check_soft_outlet(crank, place, treatment)
            _check_room(crank, place, treatment)
            _check_basis(crank, place, treatment, test)
        if test:
            _check_strengths(crank, place, treatment, test)
            _check_origin(place, treatment, test)


def _check_extent(place: Place, treatment: Treatment) -> None:
    if treatment.method != "induction-hardening":
        return
    ends = [key for key in ENDS if getattr(treatment, key) is not None]
    if place == "oil_bore" and ends:
        raise InputError(f"treatment.oil_bore.{ends[0]} is for a fillet. Use depth_in_bore, or leave it out.")
    if place != "oil_bore" and treatment.depth_in_bore:
        raise InputError(f"treatment.{place}.depth_in_bore is for the oil bore. Leave it out.")
    if place != "oil_bore" and len(ends) != 1:
        raise InputError(
            f"treatment.{place} must say where the hardening ends. Give exactly one of {', '.join(ENDS)}."
        )


def _check_soft_outlet(crank: CrankContents, place: Place, treatment: Treatment) -> None:
    key, outlet = f"treatment.{place}.oil_bore_left_soft", crank.treatment_at("oil_bore")
    if treatment.oil_bore_left_soft is not None and place != "crankpin_fillet":
        raise InputError(f"{key} belongs under [treatment.crankpin_fillet]. Move it, or leave it out.")
    if treatment.oil_bore_left_soft and outlet and outlet.method == "induction-hardening":
        raise InputError(f"{key} = true, but [treatment.oil_bore] hardens it. Remove one.")


def _check_room(crank: CrankContents, place: Place, treatment: Treatment) -> None:
    """A layer so deep leaves no core, and lies outside the formulas for the local factors."""
    shaft = crank.journal if place == "journal_fillet" else crank.crankpin
    webs = [] if place == "oil_bore" else [side.web.thickness / 2 for side in crank.sides]
    core = 0.6 * min([shaft.wall, *webs])
    for key, limit in ("depth", core), ("max_depth", core), ("depth_in_bore", 0.9 * shaft.wall):
        if (value := getattr(treatment, key)) and value > limit:
            raise InputError(
                f"treatment.{place}.{key} = {value:g} leaves too little core: this throw allows up to "
                f"{limit:.4g}. Give it in mm."
            )


def _check_basis(crank: CrankContents, place: Place, treatment: Treatment, test: FatigueTest | None) -> None:
    named = f'treatment.{place}.method = "{treatment.method}"'
    if not treatment.hardens and not test:
        raise InputError(f"{named} has no strength but a tested one. Add [tested.{place}].")
    hardness = treatment.surface_hardness or 0
    if treatment.method == "nitriding" and hardness < NITRIDED_HARDNESS and not test:
        raise InputError(
            f"treatment.{place}.surface_hardness = {hardness:g}: the {NITRIDED_STRENGTH:g} N/mm² of a "
            f"nitrided surface holds only from {NITRIDED_HARDNESS:g} HV. Add [tested.{place}], or "
            "remove the treatment."
        )
    rolled = crank.material.forging == "cast-cold-rolled" and place != "oil_bore"
    if rolled and treatment.method != "cold-rolling" and not (test and test.origin == "this-design"):
        raise InputError(
            f'{named} contradicts material.forging = "cast-cold-rolled": only a test of this design covers '
            f"two treatments of one fillet. Correct one of them, or add [tested.{place}]."
        )


def _check_strengths(
    crank: CrankContents, place: Place, treatment: Treatment | None, test: FatigueTest
) -> None:
    assert crank.tested
    if place == "oil_bore":
        needed = ["torsion"] if crank.tested.form == "rev5" else ["bending", "torsion"]
    else:
        needed = ["bending", "torsion"] if treatment and treatment.hardens else ["bending"]
    for key in needed:
        if getattr(test, key) is None:
            raise InputError(f"tested.{place}.{key} is missing. Add it under [tested.{place}].")
    if treatment and treatment.ends_before_fillet is not None and test.origin == "similar-crank":
        raise InputError(
            f"treatment.{place}.ends_before_fillet leaves the fillet soft, so no test of a hardened surface "
            f"on a similar crank holds for it. Remove [tested.{place}]."
        )


def _check_origin(place: Place, treatment: Treatment | None, test: FatigueTest) -> None:
    table, other = f"tested.{place}.similar_crank", test.similar_crank
    if not treatment or test.origin == "this-design":
        if other:
            raise InputError(
                f'[{table}] is for origin = "similar-crank" at a treated place. Correct the origin, '
                f"add [treatment.{place}], or remove it."
            )
        return
    if not other:
        raise InputError(f'tested.{place}.origin = "similar-crank" needs [{table}]. Add it.')
    process = PROCESS_KEYS.get(treatment.method, ())
    sizes = ("diameter", "tensile_strength", *(["oil_bore_diameter"] if place == "oil_bore" else []))
    needed = ("depth", "initiation") if treatment.hardens else (*process, *sizes)
    for name, values, keys, optional in (
        (table, other, ("radius", *needed), ()),
        (f"treatment.{place}", treatment, process, tuple(Treatment.model_fields)),
    ):
        try:
            check_keys(values, keys, optional, f"reusing a test of {treatment.method.replace('-', ' ')}")
        except ValueError as error:
            raise InputError(f"{name}: {error}.") from None
    if other.initiation == "transition":
        raise InputError(
            f'{table}.initiation = "transition": a test holds for another crank only if the cracks began at '
            f"the surface (LR guidance Ch 2, 5.1.2). Remove [tested.{place}], or test this design."
        )
