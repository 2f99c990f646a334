import functools
import shutil

import pytest
from made_up_shafts import OIL_BORE, read_here, sharp_throw, tables
from samples import FE_VALUES, ROOT, made_up_factors

from validation.shafts import save, throws_in_line, tumble


@pytest.fixture(scope="session")
def files(tmp_path_factory):
    """Made-up CAD files by name. The middle throw of `mixed` has the thinner webs."""
    folder = tmp_path_factory.mktemp("shafts")
    models = {
        "mixed": lambda: throws_in_line([tables(), tables(web={"thickness": 44}), tables()], [0, 120, 240]),
        "oblique": lambda: throws_in_line([tables(oil_bore=OIL_BORE | {"angle": 30})] * 2, [0, 180]),
        "sharp": sharp_throw,
    }
    for name, build in models.items():
        build()
        tumble(2)
        save(folder / f"{name}.step")
    shutil.copy(ROOT / "geometry" / "shaft.step", folder / "example.step")
    return {path.stem: path for path in folder.iterdir()}


@pytest.fixture
def quick_reading(monkeypatch):
    """Each file is recognised once, and in this process."""
    monkeypatch.setattr("fescf.assessment.shaft.opening.read_shaft", _read_once)


_read_once = functools.cache(read_here)


@pytest.fixture
def fe_by_web(fake_fe, monkeypatch):
    """A throw with webs under 50 mm gets an alpha_B of 3.5 and a beta_T of 1.2, and any `thin_faults`."""
    from fescf.scf import run

    made_up, fake_fe.thin_faults = run.compute_factors, ()

    def compute_factors(solid, *others):
        thin = made_up_factors(FE_VALUES | {"alpha_B": 3.5, "beta_T": 1.2}, faults=fake_fe.thin_faults)
        fake_fe.factors = thin if solid.webs[0].thickness < 49 else made_up_factors()
        return made_up(solid, *others)

    monkeypatch.setattr(run, "compute_factors", compute_factors)
    return fake_fe
