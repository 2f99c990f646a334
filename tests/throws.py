"""Small made-up throws for the finite element tests."""

from fescf.cad.mesher import Mesher
from fescf.cad.plan import Domain
from fescf.inputs.geometry import Geometry
from fescf.inputs.settings import Elasticity, FeSettings
from fescf.scf import schedule
from fescf.scf.run import compute_factors

# Large fillets keep the meshes small.
STUBBY = {
    "throw": {"eccentricity": 90, "web_centre": 55, "bearing_span": 230},
    "crankpin": {"diameter": 100, "fillet_radius": 14},
    "journal": {"diameter": 110, "fillet_radius": 14},
    "web": {"thickness": 50, "width": 160},
}


def throw(base=STUBBY, **changes):
    return Geometry(**{key: base.get(key, {}) | changes.get(key, {}) for key in base | changes})


def solved(geometry, elasticity=None, **settings):
    return compute_factors(geometry, elasticity or Elasticity(), FeSettings(**settings), lambda message: None)


def values(factors):
    return {(peak.factor, peak.place): peak.value for peak in factors.peaks}


def coarse_mesh(geometry, domain=None):
    """The mesh and the whole throw's volume."""
    with Mesher() as mesher:
        mesher.request(geometry, domain or Domain(mirror_x=True, mirror_z=True), schedule.sizing(0))
        return mesher.result()
