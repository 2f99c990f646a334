"""One variant's row of the results, from the outcome of its FE run."""

from dataclasses import dataclass, replace

from fescf.assessment.evaluation import evaluate
from fescf.assessment.factors.choice import Choices
from fescf.assessment.factors.comparison import ScfResult, compare
from fescf.assessment.fe_job import fe_job
from fescf.errors import FeError, InputError
from fescf.inputs.crank.crank import Crank
from fescf.inputs.settings import FeSettings
from fescf.scf.cache import FeJob
from fescf.scf.solutions import LazySolutions
from fescf.study.result import SweepPoint
from fescf.study.variants.combining import Variant
from fescf.study.variants.keys import Base
from fescf.study.workers.jobs import Outcome


class _ReadyForFe(Exception):
    """The assessment has checked its input, and asks for the FE factors."""


def formula_values(crank: Crank) -> tuple[dict[str, float], tuple[str, ...]]:
    """The empirical factors, and the names of those that are invalid at either web."""
    webs = compare(crank, None)
    found = {name: [e for web in webs if (e := web[name].empirical)] for name in crank.factors}
    values = {name: max(e.value for e in estimates) for name, estimates in found.items() if estimates}
    return values, tuple(name for name, estimates in found.items() if any(e.invalid for e in estimates))


@dataclass(frozen=True)
class Sweep:
    base: Base
    settings: FeSettings
    choices: Choices

    def job(self, variant: Variant) -> FeJob:
        """Raises InputError if the variant cannot be built."""
        crank = self.base.crank_with(variant.changes)
        self.base.loads_with(variant.changes)
        return fe_job(crank, self.settings)

    def obstacle(self, variant: Variant) -> str | None:
        """What would fail at this variant whatever FE finds."""

        def stop() -> ScfResult:
            raise _ReadyForFe

        try:
            crank, loads = self.base.crank_with(variant.changes), self.base.loads_with(variant.changes)
            if loads:
                evaluate(crank, loads, self.choices, stop)
        except InputError as error:
            return str(error)
        except _ReadyForFe:
            pass
        return None

    def point(self, variant: Variant, outcome: Outcome | None) -> SweepPoint:
        """`outcome` is None if no FE ran. A failure keeps whatever was found before it."""
        point = SweepPoint(variant.name, variant.changes)
        try:
            crank = self.base.crank_with(variant.changes)
            empirical, invalid = formula_values(crank)
            point = replace(point, empirical=empirical, invalid=invalid)
            loads = self.base.loads_with(variant.changes)
            if isinstance(outcome, str):
                raise FeError(outcome)
            scf = (
                ScfResult(
                    crank,
                    fe_job(crank, self.settings).settings,
                    outcome.fe,
                    LazySolutions(dict),
                    outcome.profiles,
                )
                if outcome
                else None
            )
            if scf:
                point = replace(point, fe=scf.factors, warnings=scf.fe.warnings)
            if not loads:
                return point

            def solved() -> ScfResult:
                assert scf
                return scf

            assessment = evaluate(crank, loads, self.choices, solved)
        except (InputError, FeError) as error:
            return replace(point, failure=" ".join(str(error).split()))
        Q = {str(place): value for place, value in assessment.Q.items() if value is not None}
        point = replace(point, Q=Q, accepted=assessment.accepted, not_assessed=assessment.not_assessed)
        return replace(point, warnings=assessment.warnings)
