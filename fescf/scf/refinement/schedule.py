"""The element sizes of each refinement level. Imports no numerical library."""

from dataclasses import replace

from fescf.cad.meshing.plan import Sizing
from fescf.scf.result import Purpose

LEVELS = (0, 1, 2, 3, 4, 5)
# Finds the peaks, and gives the first evidence of convergence. Never gives a factor.
LOCATOR = Sizing(fillet=0.4, fillet_back=1.0, ligament=0.3, bulk=0.24, growth=0.8)
_NOTCH, _LIGAMENT = 0.215, 0.13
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
            to_rule=purpose,
        )
    if purpose == "oil_bore":
        return replace(
            sizes,
            outlet=sizes.fillet,
            fillet=0.7 * sizes.fillet_back,
            ligament=2 * sizes.ligament,
            growth=0.85 * sizes.growth,
        )
    return sizes


def peak_size(level: int, narrow: bool) -> float:
    """The edge length around a peak, over the notch's radius."""
    return (0.105 if narrow else 0.19) * _STEP ** (level - 1)
