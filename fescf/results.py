"""What the results of all calls have in common."""

from collections.abc import Callable
from typing import ClassVar

Progress = Callable[[str], None]


def quiet(message: str) -> None:
    """The progress of a caller who wants none."""


class Result:
    """A frozen value that can be pickled. `api` gives it its display in a notebook."""

    kind: ClassVar[str]  # the command that gives it
