"""What is found in a CAD file, before anything is solved."""

from dataclasses import dataclass

from fescf.assessment.shaft.crankshaft import Crankshaft
from fescf.cad.imported.found import FoundThrow
from fescf.results import Result


@dataclass(frozen=True)
class Inspection(Result):
    kind = "inspect"
    shaft: Crankshaft
    faults: tuple[str, ...]  # what keeps it from being solved

    @property
    def throws(self) -> dict[int, FoundThrow]:
        return {throw.number: throw for throw in self.shaft.found.throws}

    @property
    def throw_count(self) -> int:
        return len(self.throws)

    @property
    def warnings(self) -> tuple[str, ...]:
        return *self.shaft.warnings, *self.faults
