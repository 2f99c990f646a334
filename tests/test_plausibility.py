import tomllib

import pytest
from samples import ROOT, loads_data

import fescf
from fescf.assessment.plausibility import refuse_impossible


@pytest.mark.parametrize(("key", "value"), [("outer_diameter", 1200), ("length", 340)])
def test_a_shrink_fit_must_fit_in_the_web(key, value):
    crank = tomllib.loads((ROOT / "geometry" / "crosshead.toml").read_text(encoding="utf-8"))
    loads = fescf.read_loads(loads_data())
    refuse_impossible(fescf.read_crank(crank), loads)
    crank["shrink_fit"][key] = value
    with pytest.raises(fescf.InputError, match=f"shrink_fit.{key} = {value}"):
        refuse_impossible(fescf.read_crank(crank), loads)
