import math
import pickle

import pytest
from collared_bar import BAR, COLLAR, END, RADIUS, SPAN, START, CollaredBar
from throws import spandrel, throw

from fescf.cad.built.dimensions import solid_of
from fescf.inputs.settings import Elasticity, FeSettings
from fescf.output.exports.deck import write_deck
from fescf.scf.cache import FeJob
from fescf.scf.profiles.probe import Probe


def test_a_solid_that_no_crank_file_describes_is_solved_probed_and_exported(tmp_path):
    solid = CollaredBar().solid(1)
    probe = Probe(place="crankpin_fillet", web=0, depths=(0, 1), positions=(0, 2, 4, 6))
    fe, solutions, (profile,) = FeJob(solid, Elasticity(), FeSettings(), (probe,)).solve(print, False)
    assert not fe.faults
    assert all(check.met for check in fe.runs[0].mesh_checks)
    collars = 2 * math.pi / 4 * (COLLAR**2 - BAR**2) * (END - START)
    assert fe.volume == pytest.approx(math.pi / 4 * BAR**2 * SPAN + collars + 4 * spandrel(BAR / 2, RADIUS))
    # The handbook fit for a shoulder in torsion (Peterson), at h/r = 2 and 2h/D = 2/7.
    rows = (0.905, 0.783, -0.075), (-0.437, -1.969, 0.553), (1.557, 1.073, -0.578), (-1.061, 0.171, 0.086)
    handbook = sum((a + b * 2**0.5 + c * 2) * (2 / 7) ** power for power, (a, b, c) in enumerate(rows))
    assert fe.peak("alpha_T").value == pytest.approx(handbook, rel=0.03)
    assert profile.below["alpha_T"][0] == pytest.approx(handbook, rel=0.03)
    deck = write_deck("bar", solid, Elasticity(), "fillets", solutions()["fillets"], tmp_path / "bar.inp")
    assert "NSET=CRANKPIN_FILLET_0" in deck.read_text()


def test_a_solid_is_a_value():
    solid = solid_of(throw())
    again = pickle.loads(pickle.dumps(solid))
    assert (again, hash(again), again.fingerprint) == (solid, hash(solid), solid.fingerprint)
    assert solid_of(throw(web={"shape": "rectangle"})).fingerprint != solid.fingerprint
