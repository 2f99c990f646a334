"""What the engine asks of the throw, in the terms of the rule."""

from dataclasses import dataclass

from fescf.errors import InputError
from fescf.inputs.crank import Crank
from fescf.inputs.loads import Loads
from fescf.rule.fatigue import SIGMA_ADD
from fescf.rule.nominal import KE


@dataclass(frozen=True)
class WebLoads:
    bending_moment: float  # M_BRFN, N·m
    radial_force: float  # Q_RFN, N


@dataclass(frozen=True)
class Duty:
    """Half ranges."""

    webs: tuple[WebLoads, ...]  # one for each distinct web
    oil_bore_bending_moment: float | None  # M_BON, N·m
    torque: float  # M_TN, N·m
    Ke: float
    sigma_add: float  # N/mm²

    @property
    def alternating(self) -> dict[str, float | None]:
        """By the keys of the load file; of two webs, the larger."""
        return {
            "web_bending_moment": max(web.bending_moment for web in self.webs),
            "web_radial_force": max(web.radial_force for web in self.webs),
            "oil_bore_bending_moment": self.oil_bore_bending_moment,
            "torque": self.torque,
        }


def duty_of(crank: Crank, loads: Loads) -> Duty:
    """Given web loads act on both webs."""
    given = loads.alternating
    if crank.oil_bore and given.oil_bore_bending_moment is None:
        raise InputError(
            "The crank has an oil bore, so the load file needs alternating.oil_bore_bending_moment. Add it."
        )
    if crank.oil_bore and max(given.oil_bore_bending_moment or 0, given.torque) < 1e-6:
        raise InputError(
            "alternating.oil_bore_bending_moment and alternating.torque are both 0 in the load file, "
            "which leaves the oil bore without a Q. Give its loads."
        )
    return Duty(
        webs=(WebLoads(given.web_bending_moment, given.web_radial_force),) * len(crank.distinct_sides),
        oil_bore_bending_moment=given.oil_bore_bending_moment,
        torque=given.torque,
        Ke=KE[loads.engine.cycle],
        sigma_add=SIGMA_ADD[loads.engine.type],
    )
