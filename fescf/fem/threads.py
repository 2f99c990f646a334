"""Runs independent numerical work on threads. The kernels, NumPy and SciPy release the interpreter's lock."""

import os
from collections import deque
from collections.abc import Callable, Generator, Sequence
from contextlib import suppress
from itertools import pairwise
from threading import Thread
from typing import TypeVar

Item = TypeVar("Item")
Output = TypeVar("Output")
Steps = Generator[None, None, Output]  # a job that yields between its steps, and returns its result


def thread_count() -> int:
    """The cores that this process may use, and no more than OMP_NUM_THREADS, which a sweep's workers set."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    with suppress(ValueError):
        cores = min(cores, max(1, int(os.environ.get("OMP_NUM_THREADS", "").split(",")[0])))
    return cores


def shares(count: int) -> list[tuple[int, int]]:
    """range(count), cut into one part for each thread."""
    threads = thread_count()
    return list(pairwise(count * part // threads for part in range(threads + 1)))


def in_parallel(work: Callable[[Item], Output], items: Sequence[Item]) -> list[Output]:
    def job(item: Item) -> Steps[Output]:
        yield from ()
        return work(item)

    return in_turns([job(item) for item in items])


def in_turns(jobs: Sequence[Steps[Output]]) -> list[Output]:
    """The jobs take turns, step by step, so that three keep two cores busy. An error or Ctrl-C ends all."""
    waiting = deque(enumerate(jobs))
    results: dict[int, Output] = {}
    errors: list[BaseException] = []

    def run() -> None:
        while not errors:
            try:
                index, job = waiting.popleft()
            except IndexError:
                return
            try:
                next(job)
                waiting.append((index, job))
            except StopIteration as end:
                results[index] = end.value
            except BaseException as error:
                errors.append(error)

    # Daemon threads, because an executor would hold up Ctrl-C until its work is done.
    threads = [Thread(target=run, daemon=True) for _ in range(min(thread_count(), len(jobs)))]
    try:
        for thread in threads:
            thread.start()
        for thread in threads:
            while thread.is_alive():
                thread.join(0.1)  # Windows delivers Ctrl-C only between waits
    except BaseException as interruption:
        errors.append(interruption)
        raise
    if errors:
        raise errors[0]
    return [results[index] for index in range(len(jobs))]
