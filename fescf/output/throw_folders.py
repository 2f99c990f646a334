"""Where a shaft's files go: the governing throw's in the folder itself, and each other's in throw_N."""

import warnings
from pathlib import Path

from fescf.assessment.shaft.results import R, ShaftResult
from fescf.files import prepare_folder

KEPT_SOLID = "fescf-solid"  # a result's own copy of the CAD solid


def throw_folder(folder: Path, number: int, governing: int) -> Path:
    return folder if number == governing else folder / f"throw_{number}"


def with_folders(result: R | ShaftResult[R], folder: Path) -> list[tuple[R, Path]]:
    """Each distinct throw's result, and its folder, which is made. A single throw has the folder itself."""
    if not isinstance(result, ShaftResult):
        return [(result, folder)]
    folders = throw_folders(folder, list(result.computed), result.governing_throw)
    return [(result.computed[number], own) for number, own in folders.items()]


def throw_folders(folder: Path, numbers: list[int], governing: int) -> dict[int, Path]:
    """The governing throw's first."""
    folders = {n: prepare_folder(throw_folder(folder, n, governing)) for n in (governing, *numbers)}
    if stale := sorted(p.name for p in folder.glob("throw_*") if p.is_dir() and p not in folders.values()):
        warnings.warn(f"In {folder}, but not written by this run: {', '.join(stale)}", stacklevel=3)
    return folders
