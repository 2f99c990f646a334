"""A number that the other inputs contradict. Such checks run when computing, so that old files still open."""

from collections.abc import Iterable
from dataclasses import dataclass

from fescf.errors import InputError


@dataclass(frozen=True)
class Doubt:
    text: str  # names the key, the value, what the other inputs imply, and the mend
    impossible: bool = False  # a refusal; else a warning


def refuse(doubts: Iterable[Doubt]) -> None:
    if faults := dict.fromkeys(doubt.text for doubt in doubts if doubt.impossible):
        raise InputError("\n".join(faults))
