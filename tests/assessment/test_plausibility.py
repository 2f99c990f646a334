"""Each number against the others: what is said, and that real engines draw no word. All data is made up."""

import math

import pytest
from engines import RODS, engine_data
from samples import crank_data, loads_data
from slips import read

import fescf
from fescf.assessment.plausibility import doubts, refuse_impossible
from fescf.engine.plausibility.throw import throw_inertia, throw_stiffness

FOUR_STROKE, IN_LINE = read("geometry/four-stroke"), read("loadcases/in-line")


def found(crank, loads):
    return doubts(fescf.read_crank(crank), fescf.read_loads(loads))


def refusal(crank, loads):
    with pytest.raises(fescf.InputError) as error:
        refuse_impossible(fescf.read_crank(crank), fescf.read_loads(loads))
    return str(error.value)


def warning(crank, loads):
    (doubt,) = found(crank, loads)
    assert not doubt.impossible
    return doubt.text


def test_the_estimates_match_a_hand_calculation():
    """Carter: (90 + 40) / 120⁴ + 0.75 · 110 / 100⁴ + 1.5 · 90 / (50 · 150³) = 2.2519e-6 / mm³.

    The journals are 0.0144 kg·m², the pin 0.0634, and each web 12.235 kg at 7499 mm².
    """
    crank = fescf.read_crank(crank_data())
    assert throw_stiffness(crank) == pytest.approx(79 * math.pi / 32 / 2.2519e-6, rel=1e-4)
    assert throw_inertia(crank) == pytest.approx(0.0144 + 0.0634 + 2 * 0.09175, rel=1e-3)


def converted(key, convert, only=None):
    masses = [
        mass | {key: convert(mass[key])} if mass.get(key) and only in (None, mass.get("name")) else mass
        for mass in IN_LINE["torsion"]["masses"]
    ]
    return IN_LINE | {"torsion": IN_LINE["torsion"] | {"masses": masses}}


@pytest.mark.parametrize(
    ("key", "convert", "unit", "impossible"),
    [
        ("stiffness", lambda k: k / 1e3, "kN·m/rad (then write 1.4e+07)", True),
        ("stiffness", lambda k: k / 1e6, "MN·m/rad (then write 1.4e+07)", True),
        ("stiffness", math.radians, "N·m/degree (then write 1.4e+07)", True),
        ("stiffness", lambda k: k * 1e3, "N·mm/rad", True),
        ("stiffness", lambda k: 1e9 / k, "a flexibility (then write 1.4e+07)", True),
        ("stiffness", lambda k: k * 8.851, "lbf·in/rad", False),
        ("inertia", lambda J: J * 1e4, "kg·cm² (then write 4.2)", True),
        ("inertia", lambda J: J * 1e6, "kg·mm²", True),
        ("inertia", lambda J: J / 1e3, "t·m²", True),
        ("inertia", lambda J: J * 4, "GD² (then write 4.2)", False),
        ("shaft_damping", lambda c: c / 1e3, "kN·m·s/rad (then write 1800)", False),
    ],
)
def test_the_likely_unit_of_a_shaft_line_is_named(key, convert, unit, impossible):
    first, *others = found(FOUR_STROKE, converted(key, convert))
    assert f"].{key} = " in first.text and unit in first.text and first.impossible == impossible
    assert len(others) <= 4


def test_a_coupling_in_another_unit_is_told_by_the_loads_too():
    loads = converted("stiffness", lambda k: k / 1e3, "flywheel")
    text = fescf.compute_loads(FOUR_STROKE, loads).warnings[0]
    assert "masses[9].stiffness = 250 " in text and "kN·m/rad (then write 2.5e+05)" in text


def test_a_coupling_that_lost_its_stiffness_is_no_silent_damper():
    assert (
        "masses[9].stiffness is missing"
        in found(FOUR_STROKE, converted("stiffness", lambda _: 0, "flywheel"))[0].text
    )


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"web": {"width": 760}}, "outer_diameter = 1150 does not fit in [web]"),
        ({"second_web": {"thickness": 320, "width": 1000}}, "does not fit in [second_web]"),
        ({"shrink_fit": {"length": 340}}, "length = 340 is longer"),
        ({"second_web": {"thickness": 300, "width": 1150}}, "second_web.thickness = 300"),
        ({"shrink_fit": {"web_yield_strength": 700}}, "tensile_strength = 610"),
        ({"shrink_fit": {"smallest_oversize": 1350, "largest_oversize": 1550}}, "µm (then write 1.35)"),
        ({"material": {"youngs_modulus": 205}}, "GPa"),
    ],
)
def test_an_impossible_shrink_fit_is_refused(changes, message):
    assert message in refusal(read("geometry/crosshead", **changes), read("loadcases/crosshead"))


def test_the_nearest_point_of_a_drawn_web_limits_the_fit():
    outline = [{"y": y, "z": z} for y, z in ((-500, 0), (-500, 575), (1500, 575), (1500, 0))]
    crank = read("geometry/crosshead", web={"outline": outline})
    assert "at most twice that, 1000" in refusal(crank, read("loadcases/crosshead"))


ROLLED = {"method": "cold-rolling"}
NITRIDED = {"method": "nitriding", "surface_hardness": 650, "core_hardness": 270, "depth": 0.5}


@pytest.mark.parametrize(
    ("treatment", "bending", "torsion", "impossible"),
    [
        (None, 480, 280, []),
        (None, 700, 280, [False]),
        (None, 800, 280, [True]),
        (None, 480, 700, [True]),
        (ROLLED, 900, 450, []),
        (ROLLED, 1200, 450, [False]),
        (ROLLED, 1900, 1900, [True, True]),
        (NITRIDED, 850, 500, []),
        (NITRIDED, 1500, 500, [False]),
    ],
)
def test_tested_strengths_against_a_tensile_strength_of_785(treatment, bending, torsion, impossible):
    test = {"origin": "this-design", "bending": bending, "torsion": torsion}
    crank = crank_data(
        tested={"crankpin_fillet": test}, treatment=treatment and {"crankpin_fillet": treatment}
    )
    said = found(crank, loads_data())
    assert [doubt.impossible for doubt in said] == impossible
    assert all("material.tensile_strength = 785" in doubt.text for doubt in said)


def test_measured_factors_against_fe_or_the_formula(fake_fe):
    def warnings(scf, **measured):
        result = fescf.assess(crank_data(measured_factors=measured), loads_data(), scf=scf)
        return [text for text in result.warnings if text.startswith("measured_factors")]

    assert not warnings("fe", alpha_B=2.8)
    assert "FE, which gives 3," in warnings("fe", alpha_B=2.2)[0]
    assert "the rule's formula" in warnings("empirical", gamma_T=2)[0]
    assert "gamma_T = 0.39" in refusal(crank_data(measured_factors={"gamma_T": 0.39}), loads_data())


def test_adjacent_rods_need_a_spacing():
    assert "vee.rod_spacing = 0 " in refusal(
        crank_data(), engine_data(vee=RODS["adjacent"] | {"rod_spacing": 0})
    )
    assert "cm (then write 50)" in warning(
        crank_data(), engine_data(vee=RODS["adjacent"] | {"rod_spacing": 5})
    )


def test_a_typed_torque_is_compared_with_the_throws_own():
    result = fescf.assess(crank_data(), engine_data(alternating={"torque": 1000}), scf="empirical")
    assert any("from this throw alone" in text for text in result.warnings)


@pytest.mark.parametrize(
    ("crank", "loads"),
    [
        ("geometry/four-stroke", "loadcases/in-line"),
        ("geometry/four-stroke", "loadcases/four-stroke"),
        ("geometry/recessed-bored", "loadcases/four-stroke"),
        ("geometry/high-overlap", "loadcases/high-overlap"),
        ("geometry/induction-hardened", "loadcases/highly-rated"),
        ("geometry/nitrided", "loadcases/highly-rated"),
        ("geometry/crosshead", "loadcases/crosshead"),
        ("geometry/vee", "loadcases/vee"),
    ],
)
def test_the_examples_draw_no_doubt(crank, loads):
    assert not found(read(crank), read(loads))


# Crank: D, D_G, E, span, W, B, fillet. Engine: cylinders, bore, rod, speed, mass. Shaft line: a throw's
# inertia and stiffness, the flywheel, the shaft behind it, and the driven machine.
ENGINES = {
    "petrol single": ((25, 25, 26, 76, 14, 50, 1.5), (1, 68, 85, 3600, 0.25), (9e-4, 2e4, 0.015, 3e3, 0.01)),
    "racing": ((36, 48, 20, 90, 16, 62, 2), (4, 98, 102, 18000, 0.32), (2e-3, 3e5, 6e-3, 2e4, 0.02)),
    "car": ((48, 55, 43, 92, 19, 75, 1.5), (4, 86, 145, 6000, 0.55), (0.011, 4e5, 0.12, 700, 0.06)),
    "lorry": ((92, 108, 79, 168, 30, 140, 5), (6, 131, 260, 1800, 4.6), (0.14, 3e6, 2.2, 3e4, 3)),
    "old stationary": ((130, 130, 180, 520, 75, 170, 9), (2, 220, 800, 330, 70), (5, 3e6, 500, 2e6, 40)),
    "medium speed": ((450, 450, 290, 820, 150, 680, 30), (9, 460, 1400, 600, 560), (260, 2e8, 900, 2e6, 700)),
    "two-stroke": (
        (1060, 1060, 1330, 1750, 430, 1850, 55),
        (12, 1000, 3200, 97, 18e3),
        (7e4, 5e9, 3e4, 2e8, 5e5),
    ),
}


@pytest.mark.parametrize("name", ENGINES)
def test_engines_of_every_size_draw_no_doubt(name):
    (D, D_G, E, span, W, B, R), (count, bore, rod, speed, mass), (J, k, flywheel, shaft, driven) = ENGINES[
        name
    ]
    crank = crank_data(
        throw={"eccentricity": E, "web_centre": span / 4, "bearing_span": span},
        crankpin={"diameter": D, "fillet_radius": R},
        journal={"diameter": D_G, "fillet_radius": R},
        web={"thickness": W, "width": B},
        oil_bore=None,
    )
    throws = list(range(1, count + 1))
    masses = [{"throw": throw, "inertia": J, "stiffness": k} for throw in throws]
    masses += [{"inertia": flywheel, "stiffness": shaft}, {"inertia": driven}]
    torsion = {"masses": masses, "firing_order": throws, "lowest_speed": speed / 5, "compression_ratio": 12}
    engine = {"bore": bore, "rod_length": rod, "speed": speed, "reciprocating_mass": mass}
    engine |= {"type": "crosshead" if name == "two-stroke" else "trunk-piston"}
    assert not found(crank, engine_data(engine, torsion=torsion, alternating={}))


@pytest.mark.parametrize(("index", "key", "value"), [(0, "stiffness", 1), (-1, "inertia", 1e9)])
def test_a_token_spring_in_a_damper_and_a_rigid_grid_only_warn(index, key, value):
    loads = read("loadcases/in-line")
    loads["torsion"]["masses"] = masses = [dict(mass) for mass in loads["torsion"]["masses"]]
    masses[index][key] = value
    assert key in warning(FOUR_STROKE, loads)
