"""The element sizes of each refinement level. Imports no numerical library."""

from dataclasses import replace

from fescf.cad.plan import Sizing
from fescf.scf.result import Purpose

MOST_LEVELS = 6
# Finds the peaks, and gives the first evidence of convergence. Never gives a factor.
LOCATOR = Sizing(fillet=0.4, fillet_back=1.0, ligament=0.3, bulk=0.24, growth=0.8, layers=False)
# Gmsh's longest edges are 1.4 times the size that it is asked for, and must stay under r/4.
_NOTCH, _LIGAMENT = 0.172, 0.128
_STEP = 0.75


def sizing(level: int, purpose: Purpose = "fillets") -> Sizing:
    """Every zone shrinks from level to level, so that their difference shows every source of error."""
    sizes, shrink = LOCATOR, _STEP ** (level - 1)
    if level:
        sizes = Sizing(
            fillet=_NOTCH * shrink**0.3,
            fillet_back=0.7 * shrink,
            ligament=_LIGAMENT * shrink**0.6,
            bulk=0.15 * shrink,
            growth=0.6 * shrink**0.8,
            outlet=0.5 * shrink**0.5,
        )
    if purpose == "oil_bore":
        return replace(sizes, outlet=sizes.fillet, fillet=sizes.fillet_back, ligament=3 * sizes.ligament)
    return sizes


def peak_size(level: int, sharp: bool) -> float:
    """The edge length around a peak, over the notch's radius."""
    return (0.105 if sharp else _NOTCH) * _STEP ** (level - 1)
