"""The FE profiles under a hardened surface: their start, their mesh, and equations 3.1 to 3.4 beside them.

Run `python -m validation.depth_profiles [CRANK]` from the project's root.
"""

import sys
from pathlib import Path

import fescf
from fescf.scf.profiles import read_profile

ROOT = Path(__file__).parents[1]


def main(path):
    crank = fescf.read_crank(path)
    result = fescf.assess(crank, ROOT / "loadcases" / "highly-rated.toml")
    ordinary = fescf.compute_scf(crank.model_copy(update={"treatment": None, "tested": None}))
    for found in (credit.survey for credit in result.credits if credit.survey):
        fe, at = found.fe, found.depths.index(found.layer.transition)
        other = read_profile(crank.geometry, ordinary.solutions(), fe.probe)
        print(
            f"{found.layer.place}: elements of {fe.element_sizes[0]:.2f} mm at the surface and up to "
            f"{max(fe.element_sizes):.2f} mm below (longest edge {fe.longest_edge:.2f}); "
            f"up to {max(other.element_sizes):.2f} mm on the ordinary mesh"
        )
        for name, curve in fe.below.items():
            start = curve[0] / result.scf.fe.peak(name, found.layer.web).value - 1
            formula = f"{found.formula[name][at] / curve[at] - 1:+.1%}" if name in found.formula else "-"
            print(
                f"  {name:8} starts {start:+.2%} off the factor; at {found.depths[at]:g} mm {curve[at]:.3f}, "
                f"under the peak {fe.under_peak[name][at] / curve[at] - 1:+.1%}, "
                f"ordinary mesh {other.below[name][at] / curve[at] - 1:+.1%}, equation {formula}"
            )


if __name__ == "__main__":
    main(sys.argv[1] if sys.argv[1:] else ROOT / "geometry" / "induction-hardened.toml")
