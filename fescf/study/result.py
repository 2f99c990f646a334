"""What a sweep found."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from fescf.results import Result
from fescf.study.variants.keys import Changes


@dataclass(frozen=True, slots=True)
class SweepPoint:
    """Of two webs or outlets, the larger factor and the smaller Q."""

    name: str
    values: Changes  # by varied key
    fe: Mapping[str, float] = field(default_factory=dict)
    empirical: Mapping[str, float] = field(default_factory=dict)
    invalid: tuple[str, ...] = ()  # the factors whose formula does not cover this variant
    Q: Mapping[str, float] = field(default_factory=dict)
    accepted: bool | None = None  # None without loads, or after a failure
    warnings: tuple[str, ...] = ()
    failure: str | None = None
    not_assessed: tuple[str, ...] = ()  # the parts of the rule that `accepted` does not cover
    added: tuple[str, ...] = ()  # the roundings that its CAD file does not have


@dataclass(frozen=True)
class SweepResult(Result):
    kind = "sweep"
    name: str
    keys: tuple[str, ...]
    points: tuple[SweepPoint, ...] = field(repr=False)
    warnings: tuple[str, ...] = ()

    @property
    def failed(self) -> tuple[SweepPoint, ...]:
        return tuple(point for point in self.points if point.failure)

    @property
    def factors(self) -> tuple[str, ...]:
        """The names of those that any point has."""
        found = dict.fromkeys(name for point in self.points for name in (*point.fe, *point.empirical))
        return tuple(found)

    @property
    def places(self) -> tuple[str, ...]:
        """The places at which any point has a Q."""
        return tuple(dict.fromkeys(place for point in self.points for place in point.Q))
