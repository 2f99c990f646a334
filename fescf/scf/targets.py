"""Which factor is read where, under which load, and over which nominal stress (M53 Appendix III 3)."""

from collections.abc import Callable
from dataclasses import dataclass

from fescf.cad.naming import Notch
from fescf.cad.outlets import mouths
from fescf.cad.plan import Domain
from fescf.cad.rings import rings
from fescf.fem.invariants import largest_principal, largest_shear, von_mises
from fescf.fem.mesh import Floats
from fescf.inputs.geometry import Geometry
from fescf.rule.nominal import pin_bending_stress, torsional_stress, web_bending_stress
from fescf.scf.load_cases import LoadCase

MOMENT, FORCE = 1e6, 1e4  # N·mm and N; the problem is linear, so any size will do


@dataclass(frozen=True)
class Target:
    factor: str
    notch: Notch
    case: LoadCase
    measure: Callable[[Floats], Floats]  # of the principal stresses
    nominal_stress: float
    sharp: bool  # whether the peak is narrow enough to need elements finer than the rule's


def fillet_targets(geometry: Geometry, moment: float = MOMENT, force: float = FORCE) -> list[Target]:
    torsion = LoadCase("torsion", moment, (-1, -1), (1, 0, 0))
    # In the sense of the rod's force, which stretches the crankpin fillets.
    bending = LoadCase("bending", moment, (1, 1), (0, 0, -1))
    three_point = LoadCase("three_point", force, (1, 1), None, geometry.sides[0].rod_share)
    fillets = rings(geometry, len(geometry.distinct_sides))
    targets = []
    for side, pin, journal in zip(geometry.distinct_sides, fillets[::2], fillets[1::2], strict=True):
        # Ke belongs to the assessment, and never enters a factor.
        per_moment = web_bending_stress(1e-3, side.width, side.reference_thickness, Ke=1)
        places = [("alpha", pin, side.crankpin), ("beta", journal, side.journal)]
        for letter, ring, shaft in places[: 1 if geometry.semi_built else 2]:
            shear = torsional_stress(moment / 1e3, shaft.diameter, shaft.bore)
            targets += [
                Target(f"{letter}_B", ring, bending, von_mises, moment * per_moment, sharp=True),
                Target(f"{letter}_T", ring, torsion, largest_shear, shear, sharp=False),
            ]
        if not geometry.semi_built:
            nominal = force * side.rod_share * side.centre * per_moment
            targets.append(Target("beta_BQ", journal, three_point, von_mises, nominal, sharp=True))
    return targets


def oil_bore_targets(geometry: Geometry, domain: Domain) -> list[Target]:
    """LR guidance Ch 4, 3.2 and 3.3, for each outlet in the model."""
    pin = geometry.crankpin
    _, y, z = geometry.outlets[0].normal
    torsion = LoadCase("torsion", MOMENT, (-1, -1), (1, 0, 0))
    # About the axis that puts the outlets on the extreme fibres.
    bending = LoadCase("oil_bending", MOMENT, (1, 1 if z == 0 else -1), (0, -z, y))
    normal, shear = (f(MOMENT / 1e3, pin.diameter, pin.bore) for f in (pin_bending_stress, torsional_stress))
    return [
        Target(factor, mouth, case, largest_principal, nominal, sharp=False)
        for mouth in mouths(geometry)
        if not (domain.mirror_z and mouth.outlet.normal[2] < 0)
        for factor, case, nominal in (("gamma_B", bending, normal), ("gamma_T", torsion, shear))
    ]
