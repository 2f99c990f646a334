"""Runs independent numerical work on threads. NumPy and SciPy release the interpreter's lock."""

import os
from collections.abc import Callable, Sequence
from threading import Thread
from typing import TypeVar

Item = TypeVar("Item")
Result = TypeVar("Result")


def in_parallel(work: Callable[[Item], Result], items: Sequence[Item]) -> list[Result]:
    """`work` on each item, in order. The split never changes a result."""
    results: dict[int, Result] = {}
    errors: list[BaseException] = []
    waiting = list(reversed(range(len(items))))

    def drain() -> None:
        while not errors:
            try:
                index = waiting.pop()
            except IndexError:
                return
            try:
                results[index] = work(items[index])
            except BaseException as error:
                errors.append(error)

    # Daemon threads, because an executor would hold up Ctrl-C until its work is done.
    threads = [Thread(target=drain, daemon=True) for _ in range(min(len(items), os.cpu_count() or 1))]
    for thread in threads:
        thread.start()
    try:
        for thread in threads:
            thread.join()
    finally:
        waiting.clear()
    if errors:
        raise errors[0]
    return [results[index] for index in range(len(items))]
