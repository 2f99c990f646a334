"""The stress around and along each fillet, on the two lines through each peak."""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np
from scipy.spatial import KDTree

from fescf.cad.fillets import FilletNotch
from fescf.cad.solid import Solid
from fescf.fem.mesh import Floats
from fescf.fem.problem import Material
from fescf.fem.recovery import SurfaceFit
from fescf.inputs.settings import Elasticity
from fescf.scf.model.fields import Solution
from fescf.scf.model.targets import targets_of
from fescf.scf.refinement.reading import surface_fit
from fescf.scf.result import FeFactors, Peak


@dataclass(frozen=True)
class Trace:
    """Angles as in `Peak`. Stresses over the peak's nominal stress; NaN where the fillet leaves the web."""

    peak: Peak
    angles_around: Floats
    around: Floats
    angles_along: Floats
    along: Floats


def fillet_traces(
    solid: Solid, elasticity: Elasticity, fe: FeFactors, solution: Solution
) -> dict[FilletNotch, list[Trace]]:
    material, traces = Material(elasticity.youngs_modulus, elasticity.poisson_ratio), defaultdict(list)
    for target in targets_of(solid, "fillets"):
        if isinstance(fillet := target.notch, FilletNotch) and (peak := fe.peak(target.factor, fillet.web)):
            traces[fillet].append(_trace(solution, surface_fit(solution, material, target), fillet, peak))
    return traces


def _trace(solution: Solution, fit: SurfaceFit, fillet: FilletNotch, peak: Peak) -> Trace:
    middles = KDTree(fit.middles)

    def read(depth: Floats, radius: Floats, degrees: Floats | float) -> Floats:
        points = solution.folded(fillet.points(depth, radius, degrees))
        distance, facets = middles.query(points)
        values, on_surface = np.full(len(points), np.nan), distance < 0.75 * fit.sizes[facets]
        if on_surface.any():
            values[on_surface] = fit.at(points[on_surface], facets[on_surface])
        return np.asarray(values / peak.nominal_stress)

    around = np.union1d(np.linspace(-180, 180, 181), [peak.angle_around])
    arcs = [(arc, turn) for arc in fillet.profile.arcs for turn in np.linspace(arc.start, arc.end, 61)]
    depth, radius = np.array([arc.at(turn) for arc, turn in arcs]).T
    return Trace(
        peak,
        around,
        read(*fillet.section(np.array([peak.position])), around),
        np.degrees([turn for _, turn in arcs]),
        read(depth, radius, peak.angle_around),
    )
