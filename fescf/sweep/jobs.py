"""One FE run of a sweep, and the record of those that are finished."""

import gc
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from fescf.errors import FeError, InputError
from fescf.files import write_text
from fescf.inputs.geometry import Geometry
from fescf.inputs.settings import Elasticity, FeSettings
from fescf.inputs.table import Table
from fescf.scf.cache import digest_of, result_key
from fescf.scf.profile_data import Probe, Profile
from fescf.scf.result import FeFactors


class Solved(Table):
    """All that an assessment needs of a trustworthy run."""

    fe: FeFactors
    profiles: tuple[Profile, ...]


Outcome = Solved | str  # or else why there is no result


@dataclass(frozen=True)
class Job:
    """Points that differ only in loads or strength share one."""

    key: str  # changes with the inputs, and with the code that solves them
    geometry: Geometry
    elasticity: Elasticity
    settings: FeSettings
    probes: tuple[Probe, ...]  # under hardened surfaces

    @classmethod
    def of(
        cls, geometry: Geometry, elasticity: Elasticity, settings: FeSettings, probes: tuple[Probe, ...]
    ) -> "Job":
        asked = digest_of("".join(probe.model_dump_json() for probe in probes))[:16]
        key = f"{result_key(geometry, elasticity, settings)}.sweep-{asked}"
        return cls(key, geometry, elasticity, settings, probes)


def solve(job: Job) -> Outcome:
    """Runs on a worker. The fields stay there and are dropped, so memory does not grow with the sweep."""
    if Job.of(job.geometry, job.elasticity, job.settings, job.probes).key != job.key:
        return "The worker runs another version of fescf. Install the same one everywhere."
    try:
        return _solved(job)
    except (FeError, InputError) as error:
        return str(error)
    except MemoryError:
        return "Out of memory. Use fewer workers, or raise --tolerance."
    except Exception as error:  # a fault at one point must not cost the others
        return f"fescf failed through a fault of its own: {type(error).__name__}: {error}"
    finally:
        gc.collect()


def _solved(job: Job) -> Solved:
    from fescf.scf.profiles import read_profile
    from fescf.scf.run import compute_factors

    fe, solutions = compute_factors(job.geometry, job.elasticity, job.settings, lambda message: None)
    if fe.faults:
        raise FeError(" ".join(("The FE factors cannot be trusted.", *fe.faults)))
    return Solved(fe=fe, profiles=tuple(read_profile(job.geometry, solutions, p) for p in job.probes))


@dataclass(frozen=True)
class Journal:
    """One file a finished job. A file that fails its checksum counts as missing."""

    read_from: Sequence[Path]
    write_to: Path | None

    def read(self, key: str) -> Solved | None:
        for folder in self.read_from:
            with suppress(OSError, ValueError):
                checksum, text = (folder / f"{key}.json").read_text(encoding="utf-8").split("\n", 1)
                if checksum == _checksum(key, text):
                    return Solved.model_validate_json(text)
        return None

    def write(self, key: str, solved: Solved) -> None:
        if self.write_to:
            self.write_to.mkdir(parents=True, exist_ok=True)
            text = solved.model_dump_json()
            write_text(self.write_to / f"{key}.json", f"{_checksum(key, text)}\n{text}")


def _checksum(key: str, text: str) -> str:
    return f'"{digest_of(key + text)}"'
