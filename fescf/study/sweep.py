"""The Python call behind `fescf sweep`."""

import os
import time
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import closing
from dataclasses import replace
from datetime import timedelta
from pathlib import Path

from fescf.api import DEFAULT_TOLERANCE
from fescf.assessment.factors.choice import Choices
from fescf.errors import InputError
from fescf.inputs.crank.crank import Crank, read_crank
from fescf.inputs.loads.loads import Loads, read_loads
from fescf.inputs.settings import FeSettings
from fescf.inputs.toml.reader import Source, validate
from fescf.output.sweep.files import POINTS, prepare_sweep, write_sweep
from fescf.output.sweep.tables import described
from fescf.scf.cache import FeJob
from fescf.store import Store, cache_folder
from fescf.study.points import Sweep
from fescf.study.result import SweepPoint, SweepResult
from fescf.study.variants.combining import Variant, Vary, combined
from fescf.study.variants.keys import Base, Value
from fescf.study.variants.table import listed_variants, read_variants
from fescf.study.workers import pool
from fescf.study.workers.jobs import Journal, Outcome, key_of

Progress = Callable[[str], None]


def run_sweep(
    crank: Crank | Source,
    loads: Loads | Source | None = None,
    *,
    vary: Vary | None = None,
    table: str | os.PathLike[str] | Iterable[Mapping[str, Value]] | None = None,
    out: str | os.PathLike[str] | None = None,
    scf: str = "fe",
    method: int = 1,
    scheduler: str | None = None,
    workers: int | None = None,
    tolerance: float = DEFAULT_TOLERANCE,
    model: str = "auto",
    cache: bool = True,
    progress: Progress | None = None,
) -> SweepResult:
    """The factors, and with loads Q, of every variant. A point that fails is recorded with its reason.

    `vary` gives each dotted key a list of values or "FIRST:LAST:COUNT". `table` is a file or a list of
    mappings, one a variant. Raises InputError before any solving, or FeError if the cluster is lost.
    """
    base = Base(read_crank(crank), None if loads is None else read_loads(loads))
    settings = validate(FeSettings, {"tolerance": tolerance, "model": model})
    sweep = Sweep(base, settings, validate(Choices, {"scf": scf, "method": method}))
    pool.check_choice(scheduler, workers)
    if isinstance(table, str | os.PathLike):
        listed = read_variants(base, Path(table))
    else:
        listed = listed_variants(base, () if table is None else table)
    variants = combined(base, listed, vary or {})
    if all(map(sweep.obstacle, variants)):
        raise InputError(
            f"No point can be computed. At {described(variants[0].changes)}: {sweep.obstacle(variants[0])}"
        )
    folder = None if out is None else prepare_sweep(Path(out))
    tally = _Tally(sweep, variants, progress or (lambda message: None))
    if sweep.choices.scf == "fe":
        stores = [*([Store(folder / POINTS)] if folder else []), *([Store(cache_folder())] if cache else [])]
        _solve(tally, Journal(stores if cache else (), stores[0] if stores else None), scheduler, workers)
    else:
        tally.add(range(len(variants)), None)
    keys = tuple(dict.fromkeys(key for variant in variants for key in variant.changes))
    # Where a table's cell is empty, the point shows the file's value.
    unchanged = {key: value for key in keys if (value := base.value(key)) is not None}
    points = tuple(replace(p, values={**unchanged, **p.values}) for _, p in sorted(tally.points.items()))
    result = SweepResult(base.crank.name, keys, points, _warnings(base, points))
    if folder:
        write_sweep(result, base, folder)
    return result


class _Tally:
    """The points so far. Each job's outcome is dropped as soon as its rows are made."""

    def __init__(self, sweep: Sweep, variants: Sequence[Variant], progress: Progress) -> None:
        self.sweep, self.variants, self.progress = sweep, variants, progress
        self.points: dict[int, SweepPoint] = {}

    def add(self, indices: Iterable[int], outcome: Outcome | None) -> None:
        self.points |= {index: self.sweep.point(self.variants[index], outcome) for index in indices}


def _solve(tally: _Tally, journal: Journal, scheduler: str | None, workers: int | None) -> None:
    jobs: dict[str, FeJob] = {}
    users = defaultdict(list)
    for index, variant in enumerate(tally.variants):
        try:
            job = tally.sweep.job(variant)
        except InputError:
            tally.add([index], None)
        else:
            jobs[key_of(job)] = job
            users[key_of(job)].append(index)
    unusable, total = len(tally.points), len(tally.variants)

    def finish(key: str, outcome: Outcome) -> None:
        try:
            if journal.write_to and not isinstance(outcome, str):
                journal.write_to.write(key, outcome)
        except OSError as error:
            tally.progress(f"Not kept for a later run: {error.filename}: {error.strerror}")
        tally.add(users[key], outcome)
        del jobs[key]

    for key in list(jobs):
        if found := journal.read(key):
            finish(key, found)
    count, start = len(jobs), time.monotonic()
    tally.progress(
        f"Points: {total}. Finished earlier: {len(tally.points) - unusable}. "
        f"With bad input: {unusable}. FE runs to do: {count}."
    )
    with closing(pool.outcomes(list(jobs.values()), scheduler, workers, tally.progress)) as arriving:
        for job, outcome in arriving:
            finish(key_of(job), outcome)
            point = tally.points[users[key_of(job)][0]]
            left = timedelta(seconds=round((time.monotonic() - start) * len(jobs) / (count - len(jobs))))
            state = f"NO RESULT: {point.failure}" if point.failure else "done"
            tally.progress(
                f"[{len(tally.points)}/{total}] {point.name or described(point.values)}: {state}"
                + (f" (about {left} left)" if jobs else "")
            )


def _warnings(base: Base, points: Sequence[SweepPoint]) -> tuple[str, ...]:
    found = []
    if base.loads and (measured := base.crank.measured_factors.given):
        found.append(f"Every Q uses the measured {', '.join(measured)}, whatever the variant's shape.")
    if failed := sum(bool(point.failure) for point in points):
        found.append(f"{failed} of {len(points)} points failed.")
    return tuple(found)
