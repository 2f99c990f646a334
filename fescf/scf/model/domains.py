"""Which part of a solid each FE model holds."""

from fescf.cad.meshing.plan import Domain
from fescf.cad.mirrors import Mirror
from fescf.cad.solid import Solid
from fescf.inputs.settings import FeSettings
from fescf.scf.result import Purpose


def domains_of(solid: Solid, settings: FeSettings) -> dict[Purpose, Domain]:
    """The fillets and the oil bore are solved apart, each fine only where it is read."""

    def domain(oil_bore: bool, rod: bool) -> Domain:
        mirrors = solid.mirrors if oil_bore else solid.undrilled_mirrors
        if rod and solid.rod_share(0) != 0.5:
            mirrors -= {Mirror.MID_SPAN}
        return Domain(frozenset() if settings.model == "whole" else mirrors, oil_bore, rod)

    near = any(outlet.near(fillet) for outlet in solid.outlets for fillet in solid.fillets)
    domains: dict[Purpose, Domain] = {"fillets": domain(oil_bore=near or solid.always_drilled, rod=True)}
    if solid.outlets:
        domains["oil_bore"] = domain(oil_bore=True, rod=False)
    return domains
