"""Profiles kept beside their FE result, so that a cached assessment need not load the fields."""

from collections.abc import Callable
from contextlib import suppress

from fescf.files import write_text
from fescf.inputs.geometry import Geometry
from fescf.inputs.settings import Elasticity, FeSettings
from fescf.scf.cache import Solutions, cache_folder, digest_of, result_key
from fescf.scf.profile_data import Probe, Profile


def fe_profile(
    geometry: Geometry,
    elasticity: Elasticity,
    settings: FeSettings,
    probe: Probe,
    solutions: Callable[[], Solutions],
    use_cache: bool,
) -> Profile:
    name = f"{result_key(geometry, elasticity, settings)}.{digest_of(probe.model_dump_json())}.json"
    if use_cache:
        with suppress(OSError, ValueError):
            checksum, text = (cache_folder() / name).read_text(encoding="utf-8").split("\n", 1)
            if checksum == f'"{digest_of(name + text)}"':
                return Profile.model_validate_json(text)
    from fescf.scf.profiles import read_profile

    profile = read_profile(geometry, solutions(), probe)
    if use_cache:
        with suppress(OSError):
            text = profile.model_dump_json()
            write_text(cache_folder() / name, f'"{digest_of(name + text)}"\n{text}')
    return profile
