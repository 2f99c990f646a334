"""The time that a shaft from a CAD file takes: against a typed throw, and by its number of throws."""

import sys
import tempfile
import tomllib
from functools import partial
from pathlib import Path

from validation.page import table, within
from validation.shafts import save, throws_in_line, tumble
from validation.timing import THROWS, in_turns, measured

COUNTS = 2, 6, 20
FIRING = 0, 120, 240, 240, 120, 0


def _shaft(count, folder):
    throw = tomllib.loads((THROWS / "oil-across.toml").read_text(encoding="utf-8"))
    throws_in_line([throw] * count, [FIRING[number % 6] for number in range(count)])
    tumble(count)
    return save(Path(folder, f"{count}.step"))


def _seconds(*commands):
    fescf = sys.executable, "-m", "fescf"
    jobs = [partial(measured, [*fescf, *map(str, words), "--no-cache", "--json"]) for words in commands]
    return [run.seconds for run in in_turns(jobs, 3)]


def _row(job, seconds, other, theirs, most):
    ratio = seconds / theirs
    return job, f"{seconds:.1f}", other, f"{theirs:.1f}", f"{ratio:.2f}", within(ratio <= most, f"{most:g}")


def tables():
    with tempfile.TemporaryDirectory() as folder:
        shafts = [_shaft(count, folder) for count in COUNTS]
        two, six, twenty, solved, typed = _seconds(
            *(("inspect", shaft) for shaft in shafts),
            *(("scf", path) for path in (shafts[1], THROWS / "oil-across.toml")),
        )
    # Start-up is the same for all, so each further throw's share shows how the time grows.
    few, many = (six - two) / (COUNTS[1] - COUNTS[0]), (twenty - six) / (COUNTS[2] - COUNTS[1])
    rows = [
        _row("`inspect`, six throws", six, "`scf`, one of them typed", typed, 1),
        _row("`scf`, six throws", solved, "`scf`, one of them typed", typed, 2),
        _row("`inspect`, 20 throws", twenty, "`inspect`, two throws", two, COUNTS[2] / COUNTS[0]),
    ]
    return f"""Shafts of `validation/throws/oil-across.toml` throws as STEP, moved and turned.
Whole processes, uncached, in turns; each figure is the median of three.

{table(("Job", "Seconds", "Against", "Seconds", "Ratio", "At most"), rows)}

Each further throw adds {few:.2f} s to `inspect` from two to six, and {many:.2f} s from six to 20."""
