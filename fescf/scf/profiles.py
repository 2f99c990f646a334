"""Reads local factors below and along a notch from the stress fields (LR guidance Ch 3, 3.2.1 and 3.3.1).

The largest stress at a depth need not lie under the surface's peak, and bending and torsion peak
apart. So the normals of the whole notch are searched, for each factor on its own.
"""

from collections.abc import Mapping, Sequence

import numpy as np

from fescf.cad.outlets import mouths
from fescf.cad.plan import Domain
from fescf.cad.rings import Ring
from fescf.errors import FeError
from fescf.fem.invariants import principal_stresses
from fescf.fem.mesh import EDGES, Floats
from fescf.fem.probing import Located, locate
from fescf.inputs.geometry import Geometry
from fescf.scf.fields import Solution
from fescf.scf.profile_data import Curves, Probe, Profile
from fescf.scf.result import Purpose
from fescf.scf.stations import Stations, in_outlet, on_fillet
from fescf.scf.targets import Target, fillet_targets, oil_bore_targets


def read_profile(geometry: Geometry, solutions: Mapping[Purpose, Solution], probe: Probe) -> Profile:
    solution = solutions["oil_bore" if probe.place == "oil_bore" else "fillets"]
    half = "mirror_z" in solution.mesh.surfaces
    if probe.web is None:
        targets = oil_bore_targets(
            geometry, Domain(mirror_x=False, mirror_z=half, oil_bore=True, rod_section=False)
        )
        grids = [in_outlet(m, probe.positions) for m in mouths(geometry) if m in {t.notch for t in targets}]
    else:
        targets = [t for t in fillet_targets(geometry) if t.notch.name == f"{probe.place}_{probe.web}"]
        ring, shaft = (
            targets[0].notch,
            geometry.journal if probe.place == "journal_fillet" else geometry.crankpin,
        )
        assert isinstance(ring, Ring)
        grids = [on_fillet(ring, shaft.diameter / 2, probe.positions, half)]
    stations = Stations(
        *(np.concatenate(parts, axis=1) for parts in zip(*(vars(g).values() for g in grids), strict=True))
    )
    return sample(solution, targets, stations, probe)


def sample(solution: Solution, targets: Sequence[Target], stations: Stations, probe: Probe) -> Profile:
    points = stations.points + np.array(probe.depths)[:, None, None, None] * stations.normals
    located = locate(solution.mesh, _folded(solution, points.reshape(-1, 3)))
    inside = located.inside.reshape(points.shape[:3])
    # A station where the web's outline or a hole has taken the surface away has no depth either.
    inside = inside & inside[0]
    if not (inside & stations.fine).any(axis=(1, 2)).all():
        raise FeError(f"The mesh holds no metal at the treated depth of the {probe.place.replace('_', ' ')}.")
    grids = {}  # (depths, positions, round the notch)
    for target in {target.factor: target for target in targets}.values():
        stress = principal_stresses(located.values(solution.fields[target.case.name].stress))
        grids[target.factor] = inside * target.measure(stress).reshape(inside.shape) / target.nominal_stress

    def curves(values: Mapping[str, Floats]) -> Curves:
        return {factor: tuple(np.round(curve, 5).tolist()) for factor, curve in values.items()}

    layer = None if probe.layer_end is None else np.array(probe.positions) <= probe.layer_end + 1e-9
    sizes, longest = _element_sizes(solution, located, inside & stations.fine)
    return Profile(
        probe=probe,
        below=curves({name: grid.max(axis=(1, 2)) for name, grid in grids.items()}),
        under_peak=curves({name: g.reshape(len(g), -1)[:, g[0].argmax()] for name, g in grids.items()}),
        under_layer=None
        if layer is None
        else curves({name: g[:, layer].max(axis=(1, 2)) for name, g in grids.items()}),
        along=curves({name: grid[0].max(axis=1) for name, grid in grids.items()}),
        element_sizes=sizes,
        longest_edge=longest,
    )


def _folded(solution: Solution, points: Floats) -> Floats:
    """Into the part that was solved. Every measure of stress is even about its mirror planes."""
    x, y, z = points.T
    if "mirror_x" in solution.mesh.surfaces:
        x = np.minimum(x, solution.span - x)
    return np.column_stack([x, y, np.abs(z) if "mirror_z" in solution.mesh.surfaces else z])


def _element_sizes(solution: Solution, located: Located, fine: np.ndarray) -> tuple[tuple[float, ...], float]:
    sizes, longest = [], 0.0
    for nodes, wanted in zip(located.nodes.reshape(*fine.shape, 10), fine, strict=True):
        ends = solution.mesh.points[nodes[wanted][:, EDGES]]
        edges = np.linalg.norm(ends[:, :, 0] - ends[:, :, 1], axis=2)
        sizes.append(round(float(np.median(edges.mean(axis=1))), 4))
        longest = max(longest, round(float(edges.max()), 4))
    return tuple(sizes), longest
