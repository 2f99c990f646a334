"""The points of a sweep, from ranges and lists of values."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice, product
from numbers import Real

from fescf.errors import InputError
from fescf.study.variants.keys import Base, Changes, Kind, Value

MOST_POINTS = 10_000
Vary = Mapping[str, str | Iterable[Value]]
_FORMS = "Write FIRST:LAST:COUNT, as in 8:16:5, or a list, as in 8,10,12.5."


@dataclass(frozen=True)
class Variant:
    changes: Changes
    name: str = ""


def check_count(count: int) -> None:
    if count > MOST_POINTS:
        raise InputError(
            f"The sweep would have {count:,} points, and the limit is {MOST_POINTS:,}. Take fewer values."
        )


def value_of(key: str, kind: Kind, given: object) -> Value:
    if isinstance(kind, tuple):
        if (word := str(given).strip().lower()) not in kind:
            raise InputError(f"{key} = {given!r}: must be one of {', '.join(kind)}.")
        return word
    try:
        number = float(given) if isinstance(given, str | Real) and not isinstance(given, bool) else math.nan
    except (ValueError, OverflowError):
        number = math.nan
    if not math.isfinite(number) or (kind is int and not number.is_integer()):
        wanted = "a whole number" if kind is int else "a finite number, with a decimal point and no unit"
        raise InputError(f"{key} = {given!r}: must be {wanted}.")
    return int(number) if kind is int else number


def _values(key: str, kind: Kind, given: str | Iterable[Value]) -> list[Value]:
    if isinstance(given, str):
        given = _range(key, given) if ":" in given and not isinstance(kind, tuple) else given.split(",")
    if not isinstance(given, Iterable):
        raise InputError(f"{key} = {given!r}: give a list of values.")
    values = [value_of(key, kind, value) for value in islice(given, MOST_POINTS + 1)]
    if not values:
        raise InputError(f"{key} has no values. {_FORMS}")
    if len(set(values)) < len(values):
        raise InputError(f"{key} has a value twice. Give each once, and write decimals with a point.")
    return values


def _range(key: str, text: str) -> list[Value]:
    parts = text.split(":")
    if len(parts) != 3 or not parts[2].strip().isdecimal() or len(parts[2]) > 18 or int(parts[2]) < 2:
        raise InputError(f"{key}={text}: the third part counts the values, and is at least 2. {_FORMS}")
    first, last = (float(value_of(key, float, part)) for part in parts[:2])
    check_count(count := int(parts[2]))
    # Rounded, so that a finer sweep meets the points of a coarser one exactly, and reuses them.
    noise = 1e-13 * max(abs(first), abs(last))
    exact = (first + (last - first) * step / (count - 1) for step in range(count))
    return [float(f"{value:.12g}") if abs(value) > noise else 0.0 for value in exact]


def combined(base: Base, listed: Sequence[Variant], vary: Vary) -> list[Variant]:
    """Each listed variant with every combination of the varied values. The last key changes fastest."""
    axes = {key: _values(key, base.kind(key), given) for key, given in vary.items()}
    if not (axes or listed):
        raise InputError("Nothing is varied. Add --vary KEY=FIRST:LAST:COUNT, or --table FILE.")
    if twice := [key for key in axes if any(key in variant.changes for variant in listed)]:
        raise InputError(f"{twice[0]} is both varied and in the table. Leave one out.")
    check_count(max(len(listed), 1) * math.prod(map(len, axes.values())))
    return [
        Variant({**variant.changes, **dict(zip(axes, values, strict=True))}, variant.name)
        for variant in listed or [Variant({})]
        for values in product(*axes.values())
    ]
