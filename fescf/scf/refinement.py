"""Solves one model on finer and finer meshes, until every factor can be trusted."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from fescf.cad.mesher import Mesher
from fescf.cad.plan import Domain, Sizing, Spot
from fescf.errors import FeError
from fescf.fem.assembly import Material
from fescf.fem.mesh import Indices, Mesh
from fescf.fem.validity import repaired
from fescf.inputs.geometry import Geometry
from fescf.inputs.settings import FeSettings
from fescf.scf import memory, remarks, schedule
from fescf.scf.fields import Solution
from fescf.scf.judging import SINGULAR, judge
from fescf.scf.mesh_checks import notch_checks, oil_bore_check, web_check
from fescf.scf.reading import Reading, read
from fescf.scf.result import Level, MeshCheck, Peak, Purpose, Run
from fescf.scf.solving import solve
from fescf.scf.targets import Target
from fescf.scf.zones import fine_zones

# A first failure may have come from outside, so the same mesh is tried once more before other algorithms.
_RETRIES = (0, 1, 2)


@dataclass(frozen=True)
class Outcome:
    peaks: list[Peak]
    run: Run
    solution: Solution
    volume: float
    warnings: list[str]


@dataclass(frozen=True)
class Study:
    purpose: Purpose
    geometry: Geometry
    material: Material
    domain: Domain
    targets: Sequence[Target]
    settings: FeSettings
    progress: Callable[[str], None]
    levels: Sequence[int]

    def converge(self, mesher: Mesher) -> Outcome:
        """The locator's mesh must have been requested already."""
        histories: list[list[Reading]] = [[] for _ in self.targets]
        levels: list[Level] = []
        sizing, warnings = schedule.sizing(0, self.purpose), []
        for level, following in zip(self.levels, [*self.levels[1:], None], strict=True):
            solution, volume, straightened, imbalance = self._solved(mesher, sizing, level)
            mesh = solution.mesh
            levels.append(Level(elements=len(mesh.cells), unknowns=mesh.points.size))
            for target, history in zip(self.targets, histories, strict=True):
                history.append(read(solution, self.material, target))
            if level:
                pairs = zip(self.targets, histories, strict=True)
                sharp, tolerance = remarks.sharp_nodes(mesh, straightened), self.settings.tolerance
                peaks = [
                    judge(t, history, tolerance, mesh.points[straightened], mesh.points[sharp])
                    for t, history in pairs
                ]
                checks = self._checks(mesh)
                wanting = [f"{p.factor}: {p.faults[0]}" for p in peaks if p.faults]
                wanting += [f"{check.name}: {check.measured:.3g}" for check in checks if not check.met]
                if not wanting or any(SINGULAR in peak.faults for peak in peaks):
                    break
                if following is None:
                    warnings.append(f"Refinement stopped at the limit of {len(levels)} meshes.")
                    break
                if short := memory.shortage(1.8 * len(mesh.cells)):
                    warnings.append(f"Refinement stopped: {short}.")
                    break
                self.progress(f"Refining. {wanting[0]}")
            assert following is not None
            sizing = replace(
                schedule.sizing(following, self.purpose),
                spots=self._spots(histories, following),
                fine_depths=tuple(self.settings.fine_depths or ()),
            )
            mesher.request(self.geometry, self.domain, sizing)
        warnings += [
            f"A mesh recommendation is not met. {c.name}: {c.measured:.3g}." for c in checks if not c.met
        ]
        warnings += remarks.on_fields(solution, self.targets, peaks, sharp)
        run = Run(
            purpose=self.purpose,
            model=("whole", "half", "quarter")[self.domain.copies // 2],
            oil_bore_modelled=self.domain.oil_bore,
            levels=tuple(levels),
            mesh_checks=tuple(checks),
            equilibrium_error=imbalance,
        )
        return Outcome(peaks, run, solution, volume, warnings)

    def _solved(self, mesher: Mesher, sizing: Sizing, level: int) -> tuple[Solution, float, Indices, float]:
        """One level's solution, the volume, the straightened surface nodes and the equilibrium error."""
        cases = list(dict.fromkeys(target.case for target in self.targets))
        retries = iter(_RETRIES)
        while True:
            try:
                raw, volume = mesher.result()
                mesh, moved = repaired(raw)
                self.progress(
                    f"Mesh {level + 1}: solving {len(mesh.cells):,} elements, {mesh.points.size:,} unknowns"
                )
                solution, imbalance = solve(mesh, self.geometry.throw.bearing_span, self.material, cases)
                return solution, volume, moved, imbalance
            except FeError as error:
                if (attempt := next(retries, None)) is None:
                    raise
                self.progress(f"Meshing again: {error}")
                mesher.request(self.geometry, self.domain, replace(sizing, attempt=attempt))

    def _checks(self, mesh: Mesh) -> list[MeshCheck]:
        notches = list(dict.fromkeys(target.notch for target in self.targets))
        if self.purpose == "oil_bore":
            own = oil_bore_check(mesh, notches, self.geometry.outlets[0].bore.diameter)
        else:
            own = web_check(mesh, self.geometry)
        return [*notch_checks(mesh, notches), own]

    def _spots(self, histories: list[list[Reading]], level: int) -> tuple[Spot, ...]:
        pairs = zip(self.targets, histories, strict=True)
        return tuple(spot for target, history in pairs for spot in fine_zones(target, history[-1], level))
