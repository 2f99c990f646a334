"""Plain and hollow round bars against the closed forms."""

from fescf.fem.invariants import largest_shear, von_mises
from validation.page import Row, comparison
from validation.specimens import MOMENT, plain_bar, surface_fit


def rows(bore):
    solution, modulus = plain_bar(bore)
    for case, measure, exact in (
        ("bending", von_mises, MOMENT / modulus),
        ("torsion", largest_shear, MOMENT / modulus / 2),
    ):
        yield Row(
            f"Bore {bore} mm, {case}", exact, surface_fit(solution, case, measure).maximum().value, 0.002
        )


def tables():
    return comparison(
        [*rows(0), *rows(60)],
        "M / W and T / W_P in N/mm², for a 100 mm bar under 1 kN·m.",
        "a fifth of the default tolerance, since the reference is exact.",
    )
