"""The whole rule calculation for one throw under one load file."""

from collections.abc import Callable
from dataclasses import dataclass

from fescf.assessment.cautions import cautions
from fescf.assessment.credit import Credit, credit_for
from fescf.assessment.duty import Duty, duty_of
from fescf.assessment.factors import Choices, Factor, choose_factors, needs_fe
from fescf.assessment.joints import Condition, conditions
from fescf.assessment.layers import refuse_without_fe
from fescf.assessment.places import PLACES, Check, Place, check, local_stresses, strength_data
from fescf.assessment.similarity import refuse_dissimilar
from fescf.inputs.crank import Crank
from fescf.inputs.loads import Loads
from fescf.results import ScfResult


@dataclass(frozen=True)
class Assessment:
    crank: Crank
    loads: Loads
    choices: Choices
    scf: ScfResult | None  # None if no FE ran
    duty: Duty
    factors: tuple[dict[str, Factor], ...]  # as used, for each distinct web
    checks: tuple[Check, ...]  # each at its governing point
    conditions: tuple[Condition, ...] = ()  # on the shrink fit and the coupling bolts
    credits: tuple[Credit, ...] = ()  # for the places that are treated or tested

    def _repr_html_(self) -> str:
        from fescf.output.tables.notebook import result_html

        return result_html(self)

    def credit(self, check: Check) -> Credit | None:
        return next((credit for credit in self.credits if credit.check == check), None)

    @property
    def Q(self) -> dict[Place, float | None]:
        """The lowest acceptability factor at each place; None where the throw has no such place."""
        return {
            place: min((c.Q for c in self.checks if c.stresses.place == place), default=None)
            for place in PLACES
        }

    @property
    def governing(self) -> Check:
        return min(self.checks, key=lambda check: check.Q)

    @property
    def accepted(self) -> bool:
        return all(check.passed for check in self.checks) and all(c.passed for c in self.conditions)

    @property
    def warnings(self) -> tuple[str, ...]:
        return (*(self.scf.fe.warnings if self.scf else ()), *cautions(self))


def evaluate(crank: Crank, loads: Loads, choices: Choices, run_fe: Callable[[], ScfResult]) -> Assessment:
    """`run_fe` is called only if FE factors are needed, and after the input has been checked."""
    strength_data(crank)
    duty = duty_of(crank, loads)
    limits = conditions(crank, duty.maximum_torque)
    refuse_dissimilar(crank)
    if choices.scf != "fe":
        refuse_without_fe(crank)
    scf = run_fe().trusted() if needs_fe(crank, choices) else None
    factors = choose_factors(crank, scf.fe if scf else None, choices.method)
    plain = [check(crank, stresses) for stresses in local_stresses(crank, duty, factors)]
    found = [credit_for(crank, at, factors[at.stresses.web or 0], scf) for at in plain]
    checks = tuple(credit.check if credit else at for at, credit in zip(plain, found, strict=True))
    return Assessment(crank, loads, choices, scf, duty, factors, checks, limits, tuple(filter(None, found)))
