"""The meshes and fields behind a result, which are large and seldom wanted."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from fescf.scf.result import Purpose

if TYPE_CHECKING:
    from fescf.scf.model.fields import Solution


class LazySolutions:
    """Gives the meshes and fields when called, loading them once. It can be pickled if `load` can."""

    def __init__(self, load: "Callable[[], dict[Purpose, Solution]]") -> None:
        self._load = load
        self._loaded: dict[Purpose, Solution] = {}

    def __call__(self) -> "dict[Purpose, Solution]":
        self._loaded = self._loaded or self._load()
        return self._loaded
