from math import pi

import numpy as np
import pytest
from made_up_shafts import OIL_BORE, cylinder, found, rods, sharp_throw, tables, two_throws
from throws import solved, spandrel, values

from fescf import read_crank
from fescf.cad.imported.found import Options
from fescf.cad.imported.options import with_options
from fescf.cad.imported.solid import imported_solid
from fescf.cad.meshing import jobs
from fescf.cad.mirrors import Mirror
from fescf.errors import FeError
from fescf.inputs.settings import Elasticity, FeSettings
from fescf.scf.model.domains import domains_of
from fescf.scf.refinement import schedule
from fescf.scf.run import compute_factors
from validation.shafts import occ

# Two webs, 90 mm of pin, twice 40 mm of journal, and four fillets.
PLAIN_VOLUME = (
    100 * (pi * 80**2 + 90 * 160)
    + pi * 50**2 * 90
    + pi * 55**2 * 80
    + 2 * spandrel(50, 14)
    + 2 * spandrel(55, 14)
)


def coarse(shaft, **options):
    """The throw, its mesh and its volume."""
    throw = with_options(shaft, Options(**options)).throws[0]
    solid = imported_solid(throw, shaft.brep)
    return throw, *jobs.mesh(solid, domains_of(solid, FeSettings())["fillets"], schedule.sizing(0))


def test_a_throw_of_splines_has_the_factors_of_the_typed_one(tmp_path):
    occ.dilate(two_throws(), 0, 0, 0, 1, 1, 1)
    shaft = found(tmp_path)
    solid = imported_solid(shaft.throws[1], shaft.brep)
    factors, _ = compute_factors(solid, Elasticity(), FeSettings(), lambda message: None)
    assert (factors.faults, factors.warnings, factors.runs[0].model) == ((), (), "quarter")
    assert factors.volume == pytest.approx(PLAIN_VOLUME, rel=1e-3)
    ours, typed = values(factors), values(solved(read_crank(tables()).geometry)[0])
    del ours["beta_Q", 0], typed["beta_Q", 0]
    assert ours == pytest.approx(typed, rel=0.01)


def test_what_no_dimension_tells_is_in_the_mesh(tmp_path):
    occ.cut(two_throws(oil_bore=OIL_BORE), [(3, occ.addBox(50, 100, 60, 30, -30, 50))])
    _, mesh, volume = coarse(found(tmp_path, ".igs"))
    oil_bore = pi * 6**2 * 100
    assert volume == pytest.approx(PLAIN_VOLUME - oil_bore - 30 * 20 * 20 - 30 * 10 * 19.8, rel=1e-4)
    assert {"oil_outlet_0", "oil_outlet_1", "rod_section", "end_1", "journal_fillet_1"} <= set(mesh.surfaces)


def test_added_roundings(tmp_path):
    occ.cut(sharp_throw(), cylinder(175, 90, -60, 0, 0, 120, 6))
    throw, mesh, volume = coarse(found(tmp_path), crankpin_fillet=8, journal_fillet=9, outlet_radius=3)
    assert (throw.crankpin.fillet_radius, throw.journal.fillet_radius, throw.oil_bore.outlet_radius) == (
        8,
        9,
        3,
    )
    assert (len(throw.added), throw.sharp_corners) == (5, ())
    sharp = pi * (55**2 * 80 + 150**2 * 50 + 155**2 * 50 + 50**2 * 90 - 6**2 * 100)
    assert volume == pytest.approx(sharp + 2 * spandrel(50, 8) + 2 * spandrel(55, 9), rel=3e-5)
    x = mesh.points[mesh.surfaces["crankpin_fillet_0"], 0]
    assert (x.min(), x.max()) == pytest.approx((90, 98))


def test_an_added_fillet_runs_off_a_narrow_web(tmp_path):
    rods((80, 0, 110), (50, 45, 206), (90, 90, 100), (50, 45, 206), (80, 0, 110))
    _, mesh, _ = coarse(found(tmp_path), crankpin_fillet=12, journal_fillet=12)
    _, y, z = mesh.points[np.unique(mesh.surfaces["crankpin_fillet_0"])].T
    assert np.hypot(y - 45, z).max() == pytest.approx(103)


def test_a_wrong_blend_is_caught(tmp_path, monkeypatch):
    sharp_throw()
    shaft, fillet = found(tmp_path), occ.fillet
    monkeypatch.setattr(
        occ, "fillet", lambda body, edges, radii, **keys: fillet(body, edges, [0.9 * radii[0]], **keys)
    )
    monkeypatch.setattr(occ, "fuse", lambda body, tools, **keys: (body, []))
    with pytest.raises(FeError, match="could not be added"):
        coarse(shaft, crankpin_fillet=8, journal_fillet=8)


def test_moved_cuts_lengthen_a_plain_journal(tmp_path):
    two_throws()
    shaft = found(tmp_path)
    throw, _, volume = coarse(shaft, web_centre=120)
    assert (throw.throw.bearing_span, set(throw.mirrors)) == (380, set(Mirror))
    assert volume == pytest.approx(PLAIN_VOLUME + pi * 55**2 * 110, rel=1e-5)
    assert ["lengthened" in warning for warning in throw.warnings] == [True, True]
    throw, _, volume = coarse(shaft, web_centre=50, bearing_span=270)
    assert (throw.throw.rod_centre, throw.second_web.centre, throw.mirrors) == (
        120,
        80,
        (Mirror.CRANK_PLANE,),
    )
    assert volume == pytest.approx(PLAIN_VOLUME, rel=1e-5)


def test_cuts_that_take_in_more_of_a_marked_journal_undo_likeness(tmp_path):
    occ.cut(two_throws(), cylinder(-20, 0, 0, 0, 0, 60, 3))
    shaft = found(tmp_path)
    assert [throw.same_as for throw in shaft.throws] == [None, 1]
    first, second = with_options(shaft, Options(web_centre=89)).throws
    assert (first.mirrors, second.same_as) == ((), None)
