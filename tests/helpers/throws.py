"""Small made-up throws for the finite element tests."""

from math import pi

from fescf.cad.built.dimensions import solid_of
from fescf.cad.meshing.mesher import Mesher
from fescf.cad.meshing.plan import Domain
from fescf.cad.mirrors import Mirror
from fescf.inputs.crank.crank import Crank
from fescf.inputs.settings import Elasticity, FeSettings
from fescf.scf.model.domains import domains_of
from fescf.scf.refinement import schedule
from fescf.scf.run import compute_factors

# Large fillets keep the meshes small.
STUBBY = {
    "throw": {"eccentricity": 90, "web_centre": 55, "bearing_span": 230},
    "crankpin": {"diameter": 100, "fillet_radius": 14},
    "journal": {"diameter": 110, "fillet_radius": 14},
    "web": {"thickness": 50, "width": 160},
}


def spandrel(shaft_radius, radius):
    """Pappus: the corner that a quarter-round fillet fills, turned about the shaft."""
    centroid = radius * (10 - 3 * pi) / (12 - 3 * pi)
    return 2 * pi * (shaft_radius + centroid) * radius**2 * (1 - pi / 4)


# Two webs, 70 mm of pin, twice 30 mm of journal, and four fillets.
PLAIN_VOLUME = (
    2 * 50 * (pi * 80**2 + 90 * 160)
    + pi * 50**2 * 70
    + pi * 55**2 * 60
    + 2 * spandrel(50, 14)
    + 2 * spandrel(55, 14)
)


def throw(base=STUBBY, **changes):
    return Crank(**{key: base.get(key, {}) | changes.get(key, {}) for key in base | changes})


def solved(geometry, elasticity=None, levels=schedule.LEVELS, **settings):
    return compute_factors(
        solid_of(geometry), elasticity or Elasticity(), FeSettings(**settings), lambda message: None, levels
    )


def values(factors):
    return {(peak.factor, peak.place): peak.value for peak in factors.peaks}


def domain(along=False, across=False, oil_bore=False, rod_section=True):
    """Cut at mid-span, and in the crank plane."""
    mirrors = [Mirror.MID_SPAN] * along + [Mirror.CRANK_PLANE] * across
    return Domain(frozenset(mirrors), oil_bore, rod_section)


def smallest_domain(geometry, purpose="fillets"):
    return domains_of(solid_of(geometry), FeSettings())[purpose]


def coarse_mesh(geometry, part=None):
    """The mesh and the whole throw's volume."""
    with Mesher(solid_of(geometry)) as mesher:
        return mesher.mesh(part or domain(True, True), schedule.sizing(0))
