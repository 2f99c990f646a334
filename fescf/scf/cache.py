"""FE results kept on disk. A cache that cannot be read or written costs time, never the result.

An entry is KEY.json and one KEY.PURPOSE.npz a run. Each is written atomically, the JSON last.
"""

import functools
import hashlib
import os
import re
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING

from fescf import __version__
from fescf.errors import FeError
from fescf.files import atomic, write_text
from fescf.inputs.geometry import Geometry
from fescf.inputs.settings import Elasticity, FeSettings
from fescf.scf.result import FeFactors, Purpose

if TYPE_CHECKING:
    from fescf.scf.fields import Solution

Solutions = dict[Purpose, "Solution"]

_MOST_BYTES = 2 * 10**9
_FE_SOURCE = ("cad/**/*.py", "fem/**/*.py", "scf/**/*.py", "inputs/**/*.py", "rule/nominal.py")
# The folder may be one of the user's own, so nothing else in it is ever deleted.
_OWN_FILE = re.compile(r"\.?fescf-[0-9a-f]{32}\..*(json|npz)")


def cache_folder() -> Path:
    if chosen := os.environ.get("FESCF_CACHE_DIR"):
        return Path(chosen)
    from platformdirs import user_cache_path

    return user_cache_path("fescf", appauthor=False)


def fe_factors(
    geometry: Geometry,
    elasticity: Elasticity,
    settings: FeSettings,
    progress: Callable[[str], None],
    use_cache: bool,
) -> tuple[FeFactors, Callable[[], Solutions]]:
    """The factors, and a function that gives their fields."""
    entry = cache_folder() / result_key(geometry, elasticity, settings) if use_cache else None

    def compute() -> tuple[FeFactors, Solutions]:
        from fescf.scf.run import compute_factors

        factors, solutions = compute_factors(geometry, elasticity, settings, progress)
        # A fault may come from a passing lack of memory, so it is not remembered.
        if entry and not factors.faults:
            try:
                _store(entry, factors, solutions)
            except OSError as error:
                progress(f"Not cached: {entry.parent}: {error.strerror}")
        return factors, solutions

    if not entry or not (cached := _read_factors(entry)):
        factors, solutions = compute()
        return factors, lambda: solutions

    @functools.cache
    def cached_solutions() -> Solutions:
        from fescf.scf.fields import Solution

        # Damage shows as any of many errors from zipfile and NumPy; the mend is the same for all.
        with suppress(Exception):
            return {run.purpose: Solution.load(_fields(entry, run.purpose)) for run in cached.runs}
        again, solutions = compute()
        if again.faults or [run.levels for run in again.runs] != [run.levels for run in cached.runs]:
            raise FeError("The cached stress fields were lost, and a new run gave another mesh. Run again.")
        return solutions

    progress("FE factors taken from the cache")
    return cached, cached_solutions


def digest_of(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:32]


@functools.cache
def source_digest() -> str:
    package = Path(__file__).parents[1]
    paths = sorted(path for pattern in _FE_SOURCE for path in package.glob(pattern))
    return digest_of("".join(path.read_text(encoding="utf-8") for path in paths))


def result_key(geometry: Geometry, elasticity: Elasticity, settings: FeSettings) -> str:
    inputs = [table.model_dump_json() for table in (geometry, elasticity, settings)]
    return "fescf-" + digest_of("\n".join([__version__, source_digest(), *inputs]))


def _fields(entry: Path, purpose: Purpose) -> Path:
    return entry.with_suffix(f".{purpose}.npz")


def _read_factors(entry: Path) -> FeFactors | None:
    try:
        checksum, text = entry.with_suffix(".json").read_text(encoding="utf-8").split("\n", 1)
        # Without the checksum, one changed digit would still be a valid result.
        if checksum != f'"{digest_of(entry.name + text)}"':
            return None
        factors = FeFactors.model_validate_json(text)
    except (OSError, ValueError):
        return None
    with suppress(OSError):
        os.utime(entry.with_suffix(".json"))
    return factors


def _store(entry: Path, factors: FeFactors, solutions: Solutions) -> None:
    entry.parent.mkdir(parents=True, exist_ok=True)
    for purpose, solution in solutions.items():
        with atomic(_fields(entry, purpose)) as temporary:
            solution.save(temporary)
    text = factors.model_dump_json()
    write_text(entry.with_suffix(".json"), f'"{digest_of(entry.name + text)}"\n{text}')
    _evict(entry.parent)


def _evict(folder: Path) -> None:
    """Keep the newest files that fit. The small files of factors outlive the large ones of fields."""
    files = []
    for path in folder.iterdir():
        if _OWN_FILE.fullmatch(path.name):
            with suppress(OSError):
                status = path.stat()
                files.append((path.suffix == ".json", status.st_mtime, status.st_size, path))
    total = 0
    for _, _, size, path in sorted(files, reverse=True):
        total += size
        if total > _MOST_BYTES:
            with suppress(OSError):
                path.unlink()
