"""The fatigue strength from a staircase test (M53 Appendix IV 2; LR guidance Ch 2, section 2)."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Literal

from fescf.errors import InputError
from fescf.inputs.staircase.series import Series, Trial
from fescf.inputs.text import refusals_of
from fescf.results import Result
from fescf.rule import testing as rule

Procedure = Literal["original", "modified"]
_OFF_LEVEL = 0.02  # of a step: room for levels that were rounded


@dataclass(frozen=True)
class Staircase(Result):
    """Stresses in N/mm². The bounds are one-sided, at 90 % confidence."""

    kind = "staircase"
    series: Series
    method: Procedure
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
    with refusals_of(series.path):
        return _evaluate(series)


def _evaluate(series: Series) -> Staircase:
    trials, remarks = series.trials, [*series.remarks]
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
    modified = len(specimens) < len(trials)
    if modified and (whole := [own[0].line for own in specimens if not any(t.failed for t in own)]):
        remarks.append(f"The specimen of line {whole[0]} never fails. Check its name: it adds a sample.")
    if not modified and len(trials) < 25:
        remarks.append(
            f"Each row was taken for one specimen. The original staircase wants about 25 of them, and has "
            f"{len(trials)} (LR guidance Ch 2, 2.2.3)."
        )
    result = _from_specimens(series, "modified" if modified else "original", specimens, step)
    remarks += [*_on_balance(result.counted, step), *_on_cycles(trials)]
    if premature := _premature(trials, specimens, step):
        result, remark = _least_favourable(result, specimens, premature)
        remarks.append(remark)
    elif not modified:
        remarks += _on_raising_failures(result)
    return replace(result, remarks=tuple(remarks))


def _unpaired(trials: Sequence[Trial], step: float) -> list[int]:
    """For each level, its failures less the run-outs one step below."""
    counts = Counter[int]()
    for trial in trials:
        level = round((trial.stress - trials[0].stress) / step)
        counts[level if trial.failed else level + 1] += 1 if trial.failed else -1
    return list(counts.values())


def _from_specimens(
    series: Series, method: Procedure, specimens: list[list[Trial]], step: float, by_failures: bool = False
) -> Staircase:
    counted = sorted((trial for own in specimens for trial in _samples(own)), key=lambda trial: trial.line)
    failures, runouts = [t.stress for t in counted if t.failed], [t.stress for t in counted if not t.failed]
    rarer = failures if by_failures or len(failures) <= len(runouts) else runouts
    lowest = min(rarer)
    levels = [round((stress - lowest) / step) for stress in rarer]
    return Staircase(
        series=series,
        method=method,
        counted=tuple(counted),
        specimens=len(specimens),
        step=step,
        event="failure" if rarer is failures else "runout",
        lowest_level=lowest,
        F=len(levels),
        A=sum(levels),
        B=sum(i * i for i in levels),
        remarks=(),
    )


def _rises(trials: Sequence[Trial], step: float) -> list[int]:
    return [round((trial.stress - last.stress) / step) for last, trial in pairwise(trials)]


def _goes_up_and_down(trials: Sequence[Trial], step: float) -> bool:
    """As the original staircase does (2.2.1 and 2.2.2)."""
    return _rises(trials, step) == [-1 if trial.failed else 1 for trial in trials[:-1]]


def _premature(trials: Sequence[Trial], specimens: list[list[Trial]], step: float) -> list[Trial]:
    """The failures of a modified staircase that come with no run-out of their own (2.4.3)."""
    if len(specimens) < len(trials):
        return [own[0] for own in specimens if all(trial.failed for trial in own)]
    # With no names, it may still be listed in pairs: each highest run-out, and then its failure.
    rises = _rises(trials, step)
    pairs = [b for (a, b), rise in zip(pairwise(trials), rises, strict=True) if rise == 1 and not a.failed]
    paired = all(t.failed for t in pairs) and len(pairs) == sum(not t.failed for t in trials)
    if not paired or min(rises) >= 0 or _goes_up_and_down(trials, step):
        return []
    return [trial for trial in trials if trial.failed and trial not in pairs]


def _without(result: Staircase, specimens: list[list[Trial]], left_out: list[Trial]) -> Staircase | None:
    others = [own for own in specimens if own[0] not in left_out]
    if len(others) < rule.FEWEST_SPECIMENS or not any(trial.failed for own in others for trial in own):
        return None
    return _from_specimens(result.series, result.method, others, result.step)


def _told(result: Staircase) -> str:
    return "none that is valid" if result.strength is None else f"{result.strength:.1f} N/mm²"


def _least_favourable(
    plain: Staircase, specimens: list[list[Trial]], premature: list[Trial]
) -> tuple[Staircase, str]:
    """Such a failure makes run-outs the rarer outcome, and then only narrows the bounds, as one more sample.

    2.4.3 permits a run-out one step below it, which makes the failures count. It adds nothing to n here.
    """
    by_failures = _from_specimens(plain.series, plain.method, specimens, plain.step, by_failures=True)
    readings = {"by the rarer outcome": plain, "by the failures": by_failures}
    if without := _without(plain, specimens, premature):
        readings["without it"] = without
    first, more = premature[0], f", as do {len(premature) - 1} more" if premature[1:] else ""
    remark = (
        f"The specimen of line {first.line} fails prematurely{more}: at its first level, {first.stress:g} "
        f"N/mm², with no run-out below (LR guidance Ch 2, 2.4.3). Strength "
        f"{'; '.join(f'{name}, {_told(result)}' for name, result in readings.items())}."
    )
    if not (plain.valid or by_failures.valid):  # the rule does not leave a specimen out
        return plain, remark
    _, taken = min(
        (result.strength, name) for name, result in readings.items() if result.strength is not None
    )
    return readings[taken], f"{remark} The lowest valid one was taken: that {taken}."


def _unmatched_failures(trials: Sequence[Trial], step: float) -> list[Trial]:
    """Each run-out answers for one failure, a step above it."""
    below = Counter(round((t.stress - trials[0].stress) / step) + 1 for t in trials if not t.failed)
    unmatched = []
    for trial in (trial for trial in trials if trial.failed):
        below[level := round((trial.stress - trials[0].stress) / step)] -= 1
        if below[level] < 0:
            unmatched.append(trial)
    return unmatched


def _on_raising_failures(result: Staircase) -> Iterator[str]:
    """The original staircase counts every row, in any order, so a failure may raise its strength."""
    trials, step = result.series.trials, result.step
    lowest_runout = min(trial.stress for trial in trials if not trial.failed)
    in_order = _goes_up_and_down(trials, step)
    suspects = {
        "is the first specimen's": [
            t for t in trials[:1] if t.failed and _goes_up_and_down(trials[1:], step)
        ],
        "has no run-out below": [t for t in trials[-1:] if t.failed and t.stress <= lowest_runout],
        "pairs with no run-out one step below": [] if in_order else _unmatched_failures(trials, step),
    }
    for why, failures in suspects.items():
        without = _without(result, [[trial] for trial in trials], failures)
        if without and (without.strength or 0) < (result.strength or 0):
            more = f" and {len(failures) - 1} more of the kind" if failures[1:] else ""
            yield (
                f"The failure of line {failures[0].line} {why}, and raises the strength: without it{more}, "
                f"{_told(without)}. It counts, as each row does by Dixon and Mood. Check whether it is a "
                "failure at the first level in the sense of LR guidance Ch 2, 2.4.3."
            )
            return


def _step(trials: Sequence[Trial]) -> float:
    levels = sorted({trial.stress for trial in trials})
    if len(levels) == 1:
        raise InputError(f"every test is at {levels[0]:g} N/mm². A staircase needs several levels.")
    gaps = [high - low for low, high in pairwise(levels)]
    counts = [round(gap / min(gaps)) for gap in gaps]
    step = (levels[-1] - levels[0]) / sum(counts)
    even = all(abs(gap / step - count) <= _OFF_LEVEL for gap, count in zip(gaps, counts, strict=True))
    # Only a list of each specimen's last run-out and its failure, one step up, can skip a level.
    if not even or (max(counts) > 1 and min(_unpaired(trials, step)) < 0):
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
    """The specimens, if the rows go up a step after each run-out and two or more down after each failure.

    Beside a premature failure, the test may have gone on at any level.
    """
    climbs, drops = [[trials[0]]], []
    for (last, trial), rise in zip(pairwise(trials), _rises(trials, step), strict=True):
        if last.failed:
            if rise > -2 and not (trial.failed or climbs[-1][0].failed):
                return None
            drops.append(-rise)
            climbs.append([])
        elif rise != 1:
            return None
        climbs[-1].append(trial)
    # The original staircase drops by one step, and sorted rows by none.
    return None if drops and sum(drop >= 2 for drop in drops) < max(drops.count(1), 1) else climbs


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


def _on_balance(counted: Sequence[Trial], step: float) -> Iterator[str]:
    """Going up and down, each level's failures match the run-outs one step below, within one."""
    if max(map(abs, _unpaired(counted, step))) > 1:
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
