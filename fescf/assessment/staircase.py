"""The fatigue strength from a staircase test (M53 Appendix IV 2; LR guidance Ch 2, section 2)."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal

from fescf.errors import InputError
from fescf.inputs.staircase import Series, Trial
from fescf.rule import testing as rule

_OFF_LEVEL = 0.02  # of a step: room for levels that were rounded


@dataclass(frozen=True)
class Staircase:
    """Stresses in N/mm². The bounds are one-sided, at 90 % confidence."""

    series: Series
    method: Literal["original", "modified"]
    counted: tuple[Trial, ...]  # the samples: of a specimen's run-outs, only the highest
    specimens: int
    step: float  # d
    event: Literal["failure", "runout"]  # the less frequent outcome
    lowest_level: float  # S_a0
    F: int
    A: int
    B: int
    remarks: tuple[str, ...]

    @property
    def mean(self) -> float:
        return rule.staircase_mean(self.lowest_level, self.step, self.F, self.A, self.event == "failure")

    @property
    def spread(self) -> float:
        return rule.staircase_spread(self.F, self.A, self.B)

    @property
    def standard_deviation(self) -> float:
        return rule.staircase_deviation(self.step, self.spread)

    @property
    def mean_lower_bound(self) -> float:
        return rule.mean_lower_bound(self.mean, self.standard_deviation, len(self.counted))

    @property
    def standard_deviation_upper_bound(self) -> float:
        return rule.deviation_upper_bound(self.standard_deviation, len(self.counted))

    @property
    def step_ratio(self) -> float:
        return self.step / self.standard_deviation

    @property
    def spread_valid(self) -> bool:
        return self.spread > rule.LEAST_SPREAD

    @property
    def step_valid(self) -> bool:
        return rule.STEP_RANGE[0] < self.step_ratio < rule.STEP_RANGE[1]

    @property
    def valid(self) -> bool:
        return self.spread_valid and self.step_valid

    @property
    def strength(self) -> float | None:
        """The strength to use (2.1.2 and 2.1.3); None where the standard deviation is not valid."""
        return self.mean_lower_bound - self.standard_deviation_upper_bound if self.valid else None

    @property
    def strength_of_lower_end_specimens(self) -> float | None:
        """Specimens from the lower end of the acceptance range need no bound on their mean (2.1.2)."""
        return self.mean - self.standard_deviation_upper_bound if self.valid else None

    @property
    def warnings(self) -> tuple[str, ...]:
        invalid = (
            "The standard deviation is outside the validity of its formula, so no strength is given. Test "
            "again, or agree on a large standard deviation with the class society (LR guidance Ch 2, 2.4.5)."
        )
        return self.remarks if self.valid else (*self.remarks, invalid)


def dixon_mood(series: Series) -> Staircase:
    try:
        return _evaluate(series)
    except InputError as error:
        raise InputError(f"{series.path}: {error}") from None


def _evaluate(series: Series) -> Staircase:
    trials, remarks = series.trials, []
    if len({trial.failed for trial in trials}) == 1:
        kind, way = ("failures", "lower") if trials[0].failed else ("run-outs", "higher")
        raise InputError(f"holds only {kind}, and a staircase needs both outcomes. Test at {way} stresses.")
    step = _step(trials)
    specimens = _by_specimen(trials)
    if len(specimens) == len(trials) and not trials[0].specimen and (climbs := _climbs(trials, step)):
        specimens = climbs
        remarks.append(
            "The rows run as a modified staircase, so each climb to a failure was taken for one specimen. "
            "Add a specimen column to say otherwise."
        )
    if len(specimens) < rule.FEWEST_SPECIMENS:
        raise InputError(
            f"too few specimens: {len(specimens)}, where at least {rule.FEWEST_SPECIMENS} are needed "
            "(LR guidance Ch 2, 2.3.4). Test more."
        )
    counted = sorted((trial for own in specimens for trial in _samples(own)), key=lambda trial: trial.line)
    failures, runouts = ([t.stress for t in counted if t.failed == failed] for failed in (True, False))
    rarer = failures if len(failures) <= len(runouts) else runouts
    levels = [round((stress - min(rarer)) / step) for stress in rarer]
    modified = len(specimens) < len(trials)
    if modified and (whole := [own[0].line for own in specimens if not any(t.failed for t in own)]):
        remarks.append(f"The specimen of line {whole[0]} never fails. Check its name: it adds a sample.")
    if not modified and len(trials) < 25:
        remarks.append(
            f"Each row was taken for one specimen. The original staircase wants about 25 of them, and has "
            f"{len(trials)} (LR guidance Ch 2, 2.2.3)."
        )
    return Staircase(
        series=series,
        method="modified" if modified else "original",
        counted=tuple(counted),
        specimens=len(specimens),
        step=step,
        event="failure" if rarer is failures else "runout",
        lowest_level=min(rarer),
        F=len(levels),
        A=sum(levels),
        B=sum(i * i for i in levels),
        remarks=(*remarks, *_on_balance(failures, runouts, step), *_on_cycles(trials)),
    )


def _step(trials: Sequence[Trial]) -> float:
    levels = sorted({trial.stress for trial in trials})
    if len(levels) == 1:
        raise InputError(f"every test is at {levels[0]:g} N/mm². A staircase needs several levels.")
    gaps = [high - low for low, high in pairwise(levels)]
    counts = [round(gap / min(gaps)) for gap in gaps]
    step = (levels[-1] - levels[0]) / sum(counts)
    even = all(abs(gap / step - count) <= _OFF_LEVEL for gap, count in zip(gaps, counts, strict=True))
    # Only a list of each specimen's last run-out and its failure, one step up, can skip a level.
    of = {
        failed: Counter(round((t.stress - levels[0]) / step) - failed for t in trials if t.failed == failed)
        for failed in (True, False)
    }
    if not even or (max(counts) > 1 and not of[False] <= of[True]):
        listed = ", ".join(f"{level:g}" for level in levels[:15]) + (", ..." if levels[15:] else "")
        raise InputError(
            f"the stress levels are uneven: {listed} lie {min(gaps):g} to {max(gaps):g} apart, and the "
            "method needs one step. Correct them, or add the missing tests."
        )
    return step


def _by_specimen(trials: Sequence[Trial]) -> list[list[Trial]]:
    groups = defaultdict(list)
    for trial in trials:
        groups[trial.specimen or trial.line].append(trial)
    return list(groups.values())


def _climbs(trials: Sequence[Trial], step: float) -> list[list[Trial]] | None:
    """The specimens, if the rows go up a step after each run-out and two or more down after each failure."""
    climbs = [[trials[0]]]
    for last, trial in pairwise(trials):
        rise = round((trial.stress - last.stress) / step)
        if rise > -2 if last.failed else rise != 1:
            return None
        if last.failed:
            climbs.append([])
        climbs[-1].append(trial)
    return climbs


def _samples(own: Sequence[Trial]) -> list[Trial]:
    """A specimen's failure and its highest run-out (2.3.2)."""
    failures = [trial for trial in own if trial.failed]
    highest = sorted((trial for trial in own if not trial.failed), key=lambda trial: trial.stress)[-1:]
    found = failures + highest
    if failures[1:] or (failures and highest and highest[0].stress >= failures[0].stress):
        fault = "fails twice" if failures[1:] else "has a run-out that is not below its failure"
        raise InputError(
            f"lines {found[0].line} and {found[1].line}: specimen {found[0].specimen!r} {fault}. Correct one."
        )
    return found


def _on_balance(failures: list[float], runouts: list[float], step: float) -> Iterator[str]:
    """Going up and down, each level's failures match the run-outs one step below, within one."""
    levels = Counter(round((stress - failures[0]) / step) for stress in failures)
    levels.subtract(round((stress - failures[0]) / step) + 1 for stress in runouts)
    if max(map(abs, levels.values())) > 1:
        yield (
            "The outcomes do not pair off as in a staircase, so the result may be too high. Look for missing "
            "rows, or add a specimen column if specimens were tested more than once."
        )


def _on_cycles(trials: Sequence[Trial]) -> Iterator[str]:
    odd = [t for t in trials if t.cycles is not None and t.failed == (t.cycles >= rule.RUNOUT_CYCLES)]
    if odd:
        yield (
            f"A run-out survives 10⁷ cycles, and a failure does not. The cycles say otherwise in "
            f"{len(odd)} of the rows, first in line {odd[0].line}; the column of results was used."
        )
