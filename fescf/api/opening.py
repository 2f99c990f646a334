"""From what a call is given to the throw or the shaft that it computes."""

from fescf.assessment.shaft.crankshaft import Subject
from fescf.inputs.crank.crank import AnyCrank, Crank, read_crank
from fescf.inputs.toml.reader import Source
from fescf.results import Progress, quiet

CrankSource = AnyCrank | Source


def opened(source: CrankSource, cache: bool = True, progress: Progress | None = None) -> Subject:
    if isinstance(crank := read_crank(source), Crank):
        return crank
    from fescf.assessment.shaft.opening import Opener  # loads NumPy

    return Opener(cache, progress or quiet).solvable(crank)
