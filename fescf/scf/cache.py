"""FE results kept on disk: KEY.json, one KEY.PURPOSE.npz a run, and one file a depth profile.

A cache that cannot be read or written costs time, never the result.
"""

import re
from contextlib import suppress
from dataclasses import dataclass
from functools import cache, cached_property, partial
from pathlib import Path

from fescf import __version__
from fescf.cad.solid import Solid
from fescf.errors import FeError
from fescf.files import atomic
from fescf.inputs.settings import Elasticity, FeSettings
from fescf.results import Progress, quiet
from fescf.scf import run
from fescf.scf.model.fields import Solution
from fescf.scf.profiles.probe import Probe, Profile
from fescf.scf.result import FeFactors, Purpose, Versions
from fescf.scf.solutions import LazySolutions
from fescf.store import Store, cache_folder, digest_of

_MOST_BYTES = 2 * 10**9
_FE_SOURCE = ("cad", "contours", "fem", "inputs", "rule", "scf")
# The folder may be one of the user's own, so nothing else in it is ever deleted.
_OWN_FILE = re.compile(r"\.?fescf-[0-9a-f]{32}\..*(json|npz)")


@cache
def source_digest() -> str:
    package = Path(__file__).parents[1]
    paths = sorted(path for folder in _FE_SOURCE for path in (package / folder).rglob("*.py"))
    return digest_of(*(path.read_text(encoding="utf-8") for path in paths))


@dataclass(frozen=True)
class FeJob:
    """All that an FE result depends on."""

    solid: Solid
    elasticity: Elasticity
    settings: FeSettings
    probes: tuple[Probe, ...] = ()  # under hardened surfaces

    @cached_property
    def key(self) -> str:
        """Of the factors and fields. It changes with the inputs, the solver, the libraries and the code."""
        tables = (table.model_dump_json() for table in (self.elasticity, self.settings, Versions.installed()))
        return "fescf-" + digest_of(__version__, source_digest(), self.solid.fingerprint, *tables)

    def solve(
        self, progress: Progress, use_cache: bool
    ) -> tuple[FeFactors, LazySolutions, tuple[Profile, ...]]:
        store = Store(cache_folder().absolute()) if use_cache else None
        if store and (factors := store.read(self.key, FeFactors)):
            progress("FE factors taken from the cache")
            solutions = LazySolutions(partial(self._cached_fields, store, factors))
        else:
            factors, fields = self._compute(store, progress)
            solutions = LazySolutions(partial(dict, fields))
        probes = () if factors.faults else self.probes
        return factors, solutions, tuple(self._profile(store, probe, solutions) for probe in probes)

    def _compute(self, store: Store | None, progress: Progress) -> tuple[FeFactors, dict[Purpose, Solution]]:
        factors, solutions = run.compute_factors(self.solid, self.elasticity, self.settings, progress)
        # A fault may come from a passing lack of memory, so it is not remembered.
        if store and not factors.faults:
            try:
                store.folder.mkdir(parents=True, exist_ok=True)
                for purpose, solution in solutions.items():
                    with atomic(self._fields_file(store, purpose)) as temporary:
                        solution.save(temporary)
                store.write(self.key, factors)
                _evict(store.folder)
            except OSError as error:
                progress(f"Not cached: {store.folder}: {error.strerror}")
        return factors, solutions

    def _fields_file(self, store: Store, purpose: Purpose) -> Path:
        return store.folder / f"{self.key}.{purpose}.npz"

    def _cached_fields(self, store: Store, cached: FeFactors) -> dict[Purpose, Solution]:
        # Damage shows as any of many errors from zipfile and NumPy; the mend is the same for all.
        with suppress(Exception):
            return {r.purpose: Solution.load(self._fields_file(store, r.purpose)) for r in cached.runs}
        again, solutions = self._compute(store, quiet)
        if again.faults or [r.levels for r in again.runs] != [r.levels for r in cached.runs]:
            raise FeError("The cached stress fields were lost, and a new run gave another mesh. Run again.")
        return solutions

    def _profile(self, store: Store | None, probe: Probe, solutions: LazySolutions) -> Profile:
        """Kept too, so that a cached assessment need not load the fields."""
        key = f"{self.key}.{digest_of(probe.model_dump_json())}"
        if store and (profile := store.read(key, Profile)):
            return profile
        from fescf.scf.profiles.depths import read_profile  # loads SciPy

        profile = read_profile(self.solid, solutions(), probe)
        if store:
            with suppress(OSError):
                store.write(key, profile)
        return profile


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
