"""From a throw's description to its finite element factors."""

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING

from fescf.cad.mesher import Mesher
from fescf.cad.plan import Domain
from fescf.errors import InputError
from fescf.inputs.geometry import Geometry
from fescf.inputs.settings import Elasticity, FeSettings
from fescf.scf import memory, schedule
from fescf.scf.result import FeFactors, Peak, Purpose
from fescf.scf.symmetry import smallest_domain

if TYPE_CHECKING:
    from fescf.scf.fields import Solution

_TITLES = {"fillets": "Meshing the throw", "oil_bore": "Meshing the oil bore"}


def compute_factors(
    geometry: Geometry,
    elasticity: Elasticity,
    settings: FeSettings,
    progress: Callable[[str], None],
    levels: Sequence[int] = schedule.LEVELS,
) -> tuple[FeFactors, dict[Purpose, "Solution"]]:
    """A result that did not converge is returned too, with its faults."""
    domains = _domains(geometry, settings)
    for purpose, domain in domains.items():
        _check_size(geometry, domain, purpose, settings)
    outcomes = {}
    with Mesher() as mesher:
        for purpose, domain in domains.items():
            mesher.request(geometry, domain, schedule.sizing(0, purpose))
            progress(_TITLES[purpose])
            # Imported only now, while Gmsh works.
            from fescf.fem.assembly import Material
            from fescf.scf.refinement import Study
            from fescf.scf.targets import fillet_targets, oil_bore_targets

            targets = fillet_targets(geometry) if purpose == "fillets" else oil_bore_targets(geometry, domain)
            material = Material(elasticity.youngs_modulus, elasticity.poisson_ratio)
            study = Study(purpose, geometry, material, domain, targets, settings, progress, levels)
            outcomes[purpose] = study.converge(mesher)
    peaks = [peak for outcome in outcomes.values() for peak in outcome.peaks]
    factors = FeFactors(
        peaks=_completed(geometry, peaks),
        runs=tuple(outcome.run for outcome in outcomes.values()),
        volume=outcomes.get("oil_bore", outcomes["fillets"]).volume,
        warnings=tuple(warning for outcome in outcomes.values() for warning in outcome.warnings),
    )
    return factors, {purpose: outcome.solution for purpose, outcome in outcomes.items()}


def _domains(geometry: Geometry, settings: FeSettings) -> dict[Purpose, Domain]:
    def domain(oil_bore: bool, rod: bool) -> Domain:
        if settings.model == "whole":
            return Domain(mirror_x=False, mirror_z=False, oil_bore=oil_bore, rod_section=rod)
        return smallest_domain(geometry, oil_bore=oil_bore, rod=rod)

    if not geometry.oil_bore:
        return {"fillets": domain(oil_bore=False, rod=True)}
    from fescf.cad.outlets import near_a_fillet

    return {
        "fillets": domain(near_a_fillet(geometry), rod=True),
        "oil_bore": domain(oil_bore=True, rod=False),
    }


def _completed(geometry: Geometry, peaks: list[Peak]) -> tuple[Peak, ...]:
    """With beta_Q, and with an outlet that the model holds only as a mirror image."""
    from fescf.scf.judging import radial_force_factor

    found = {(peak.factor, peak.place): peak for peak in peaks}
    for (factor, place), peak in list(found.items()):
        if factor == "beta_BQ":
            found["beta_Q", place] = radial_force_factor(geometry.sides[place], found["beta_B", place], peak)
        elif factor.startswith("gamma") and len(geometry.outlets) == 2:
            x, y, z = peak.position
            image = {"place": 1 - place, "position": (x, y, -z), "angle_around": -peak.angle_around}
            found.setdefault((factor, 1 - place), peak.model_copy(update=image))
    return tuple(sorted(found.values(), key=lambda peak: (peak.factor.startswith("gamma"), peak.place)))


def _check_size(geometry: Geometry, domain: Domain, purpose: Purpose, settings: FeSettings) -> None:
    if short := memory.shortage(memory.expected_elements(geometry, domain, schedule.sizing(1, purpose))):
        sizes = (
            f"oil_bore.outlet_radius = {geometry.outlets[0].bore.outlet_radius:g}"
            if purpose == "oil_bore"
            else f"crankpin.fillet_radius = {geometry.crankpin.fillet_radius:g}, journal.fillet_radius = "
            f"{geometry.journal.fillet_radius:g} and web.thickness = {geometry.web.thickness:g}"
        )
        raise InputError(
            f"With {sizes}, {short}. Check the smallest sizes for a slip of unit, or free some memory"
            + (", or leave out --model whole." if settings.model == "whole" else ".")
        )
