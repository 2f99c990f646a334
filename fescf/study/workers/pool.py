"""Where the jobs of a sweep run, and how many at once."""

from collections.abc import Generator, Sequence
from importlib.util import find_spec

from fescf.errors import InputError
from fescf.results import Progress
from fescf.scf.cache import FeJob
from fescf.scf.model.domains import domains_of
from fescf.scf.refinement import memory, schedule
from fescf.study.workers.jobs import Outcome, key_of, solve

_INSTALL = "Install fescf with its extra, as in: pip install '.[sweep]'"
_IDLE_BYTES = 400e6  # a worker with its libraries, and its Gmsh process
_REFINED = 2.2  # the growth of a mesh in one refinement


def has_dask() -> bool:
    return find_spec("distributed") is not None


def check_choice(scheduler: str | None, workers: int | None) -> None:
    if workers is not None and (type(workers) is not int or workers < 1):
        raise InputError(f"workers = {workers!r}: must be a whole number from 1.")
    if scheduler is not None and workers is not None:
        raise InputError("--workers is for this machine; a scheduler has its own. Leave one out.")
    if scheduler is not None and not scheduler.strip():
        raise InputError("--scheduler is empty. Give an address such as tcp://HOST:8786, or leave it out.")
    if (scheduler is not None or (workers or 1) > 1) and not has_dask():
        raise InputError(f"A cluster, or more than one worker, needs Dask. {_INSTALL}")


def _bytes(job: FeJob) -> float:
    """What a worker needs for this job."""
    domains = domains_of(job.solid, job.settings).items()
    counts = [memory.expected_elements(job.solid, d, schedule.sizing(1, purpose)) for purpose, d in domains]
    return _REFINED * max(counts) * memory.BYTES_PER_ELEMENT[job.settings.solver] + _IDLE_BYTES


def local_workers(jobs: Sequence[FeJob], cores: int) -> int:
    """One a core, as far as the largest job fits in the free memory that many times."""
    from distributed.system import MEMORY_LIMIT

    fitting = min(memory.room(), MEMORY_LIMIT) // max(map(_bytes, jobs))
    return max(1, min(cores, len(jobs), int(fitting)))


def outcomes(
    jobs: Sequence[FeJob], scheduler: str | None, workers: int | None, progress: Progress
) -> Generator[tuple[FeJob, Outcome], None, None]:
    if not jobs:
        return
    if not has_dask():
        progress(f"Dask is not installed, so the points are solved one at a time. {_INSTALL}")
        yield from ((job, solve(job, key_of(job))) for job in jobs)
        return
    from dask.system import CPU_COUNT

    from fescf.study.workers.cluster import run_jobs

    count = 0
    if scheduler is None:
        count = local_workers(jobs, min(workers or CPU_COUNT, CPU_COUNT))
        limited = "; cores, memory and points allow no more than that" if count < (workers or 0) else ""
        progress(f"Starting {count} worker{'s' * (count > 1)} on this machine{limited}")
    yield from run_jobs(jobs, scheduler, count, progress)
