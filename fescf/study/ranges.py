"""Over which values of a key the empirical formulas are valid."""

from collections.abc import Callable, Sequence
from functools import cache
from itertools import groupby

from fescf.errors import InputError
from fescf.inputs.crank.crank import Crank
from fescf.study.points import formula_values
from fescf.study.result import SweepPoint
from fescf.study.variants.keys import Base, Changes

Span = tuple[float, float]
_SAMPLES, _HALVINGS = 24, 10


def valid_spans(
    base: Base, key: str, lines: Sequence[Changes], low: float, high: float, factors: Sequence[str]
) -> dict[str, list[Span]]:
    """For each factor, where its formula holds on all the lines, each of which fixes the other keys.

    A limit is found by bisection, since it can come from any ratio or feature that the key touches.
    """

    @cache
    def valid(value: float) -> frozenset[str]:
        found = frozenset(factors)
        for line in lines:
            try:
                crank = base.crank_with({**line, key: value})
            except InputError:
                return frozenset()
            assert isinstance(crank, Crank)
            values, invalid = formula_values([crank])
            found &= values.keys() - invalid
        return found

    samples = [low + (high - low) * step / _SAMPLES for step in range(_SAMPLES + 1)]

    def of(factor: str) -> list[Span]:
        return spans(samples, lambda value: factor in valid(value), _HALVINGS)

    return {factor: of(factor) for factor in factors}


def spans_of_points(points: Sequence[SweepPoint], key: str, factor: str) -> list[Span]:
    """Between those values of the key at which the formula holds for every point."""
    values = {float(point.values[key]) for point in points}
    invalid = {p.values[key] for p in points if factor in p.invalid or factor not in p.empirical}
    return spans(sorted(values), lambda value: value not in invalid)


def spans(samples: Sequence[float], holds: Callable[[float], bool], halvings: int = 0) -> list[Span]:
    """The runs of ascending samples at which `holds`, with each end moved out towards the true limit."""

    def limit(inner: int, outer: int) -> float:
        inside = samples[inner]
        if 0 <= outer < len(samples):
            outside = samples[outer]
            for _ in range(halvings):
                middle = (inside + outside) / 2
                inside, outside = (middle, outside) if holds(middle) else (inside, middle)
        return inside

    runs = (list(run) for inside, run in groupby(range(len(samples)), lambda n: holds(samples[n])) if inside)
    return [(limit(run[0], run[0] - 1), limit(run[-1], run[-1] + 1)) for run in runs]
