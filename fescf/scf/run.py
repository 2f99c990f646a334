"""From a throw's description to its finite element factors."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from fescf.cad.mesher import Mesher
from fescf.cad.plan import Domain
from fescf.errors import InputError
from fescf.inputs.geometry import Geometry
from fescf.inputs.settings import Elasticity, FeSettings
from fescf.scf import memory, schedule
from fescf.scf.result import FeFactors, Purpose

if TYPE_CHECKING:
    from fescf.scf.fields import Solution


def compute_factors(
    geometry: Geometry, elasticity: Elasticity, settings: FeSettings, progress: Callable[[str], None]
) -> tuple[FeFactors, dict[Purpose, "Solution"]]:
    """A result that did not converge is returned too, with its faults."""
    symmetric = settings.model == "auto"
    domain = Domain(mirror_x=symmetric, mirror_z=symmetric)
    _check_size(geometry, domain, settings)
    with Mesher() as mesher:
        mesher.request(geometry, domain, schedule.sizing(0))
        progress("Meshing the throw")
        # Imported only now, while Gmsh works.
        from fescf.fem.assembly import Material
        from fescf.scf.judging import radial_force_factor
        from fescf.scf.refinement import Study
        from fescf.scf.targets import fillet_targets

        material = Material(elasticity.youngs_modulus, elasticity.poisson_ratio)
        study = Study(geometry, material, domain, fillet_targets(geometry), settings.tolerance, progress)
        outcome = study.converge(mesher)
    found = {(peak.factor, peak.place): peak for peak in outcome.peaks}
    radial = [
        radial_force_factor(side, found["beta_B", web], found["beta_BQ", web])
        for web, side in enumerate(geometry.distinct_sides)
        if not geometry.semi_built
    ]
    factors = FeFactors(
        peaks=(*outcome.peaks, *radial),
        runs=(outcome.run,),
        volume=outcome.volume,
        warnings=tuple(outcome.warnings),
    )
    return factors, {"fillets": outcome.solution}


def _check_size(geometry: Geometry, domain: Domain, settings: FeSettings) -> None:
    if short := memory.shortage(memory.expected_elements(geometry, domain, schedule.sizing(1))):
        pin, journal = geometry.crankpin, geometry.journal
        raise InputError(
            f"With crankpin.fillet_radius = {pin.fillet_radius:g}, journal.fillet_radius = "
            f"{journal.fillet_radius:g} and web.thickness = {geometry.web.thickness:g}, {short}. Check the "
            "smallest sizes for a slip of unit, or free some memory"
            + (", or leave out --model whole." if settings.model == "whole" else ".")
        )
