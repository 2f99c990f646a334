"""Throughput and memory of sweeps. Needs Linux and two idle cores."""

import json
import os
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager, suppress
from pathlib import Path

import psutil

from fescf import run_sweep
from fescf.children import child_environment
from validation.calculix import THROW

CRANK = {table: keys for table, keys in THROW.items() if table != "oil_bore"}
_QUIET = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]


def _vary(points):
    """A narrow range, so that every point is about as much work."""
    return {"web.width": f"158:162:{points}"}


@contextmanager
def cluster(cores):
    """A `dask scheduler` on loopback, with one worker for each entry: its core, or None for any.

    Gives the address, the scheduler's process and the workers' processes.
    """
    from distributed import Client

    started = []

    def start(*arguments):
        command = [sys.executable, "-m", "dask", *arguments, *_QUIET]
        started.append(psutil.Popen(command, env=child_environment(), stderr=subprocess.DEVNULL))
        return started[-1]

    with tempfile.TemporaryDirectory() as folder:
        try:
            contact = Path(folder, "scheduler.json")
            start("scheduler", "--port", "0", "--scheduler-file", str(contact))
            options = "--nthreads", "1", "--no-nanny", "--memory-limit", "0", "--local-directory", folder
            for core in cores:
                worker = start("worker", "--scheduler-file", str(contact), *options)
                if core is not None:
                    worker.cpu_affinity([core])  # its threads and its Gmsh process inherit this
            with Client(scheduler_file=str(contact), timeout=60, set_as_default=False) as client:
                client.wait_for_workers(len(cores), timeout=60)
            yield json.loads(contact.read_text())["address"], started[0], started[1:]
        finally:
            for process in started:
                with suppress(psutil.NoSuchProcess):
                    process.kill()
                process.wait()


def points_a_minute(workers, points):
    """From the call to its result, on workers that have just started and are held to one core each."""
    with cluster(sorted(os.sched_getaffinity(0))[:workers]) as (address, _, _):
        start = time.perf_counter()
        result = run_sweep(CRANK, vary=_vary(points), scheduler=address, cache=False)
        seconds = time.perf_counter() - start
    if result.failed:
        raise RuntimeError(result.failed[0].failure)
    return 60 * points / seconds


def peak_megabytes(points):
    """Resident memory of a local sweep with two workers: of all its processes, and of the caller alone."""
    call = f"run_sweep({CRANK}, vary={_vary(points)}, workers=2, cache=False)"
    code = f"from fescf import run_sweep; assert not {call}.failed"
    caller = psutil.Popen([sys.executable, "-c", code], env=child_environment())
    together = alone = 0
    while caller.poll() is None:
        with suppress(psutil.Error):
            sizes = [process.memory_info().rss for process in (caller, *caller.children(recursive=True))]
            together, alone = max(together, sum(sizes)), max(alone, sizes[0])
        time.sleep(0.05)
    if caller.returncode:
        raise RuntimeError(f"the sweep of {points} points failed")
    return together / 1e6, alone / 1e6


def tables(timed_points=12, few=4, many=40):
    if len(os.sched_getaffinity(0)) < 2:
        raise RuntimeError("two workers need two cores")
    one, two = (points_a_minute(workers, timed_points) for workers in (1, 2))
    small, large = peak_megabytes(few), peak_megabytes(many)
    return "\n".join(
        [
            f"| Workers, one core each | Points a minute, over {timed_points} points | Ratio |",
            "|---|---|---|",
            f"| 1 | {one:.1f} | 1 |",
            f"| 2 | {two:.1f} | {two / one:.2f} |",
            "",
            f"| Peak memory | {few} points | {many} points | Ratio |",
            "|---|---|---|---|",
            *(
                f"| {whose} | {a:.0f} MB | {b:.0f} MB | {b / a:.2f} |"
                for whose, a, b in zip(("All processes", "The caller"), small, large, strict=True)
            ),
        ]
    )
