"""The crank file's [solid], and `inspect`."""

import json
import shutil
import tomllib

import pytest
from samples import CRANK_FILE, crank_data

import fescf
from fescf import InputError
from fescf.output.drawing.found import found_views
from fescf.output.inspection import inspection_json


def test_reading_opens_no_cad_file_and_takes_its_path_from_the_crank_file(tmp_path):
    (tmp_path / "a.toml").write_text('[solid]\nfile = "cad/none.step"\nadd_fillets = { journal = 3 }')
    crank = fescf.read_crank(tmp_path / "a.toml")
    assert (crank.name, crank.solid.add_fillets.journal) == ("a", 3)
    assert crank.path == tmp_path / "cad" / "none.step"
    with pytest.raises(InputError, match=r"none\.step: it cannot be read"):
        fescf.compute_scf(crank)


@pytest.mark.parametrize(
    ("tables", "words"),
    [
        ({"web": {"thickness": 5}}, r"\[solid\] gives the shape, so \[web\] cannot"),
        ({"throw": {"eccentricity": 5}}, "throw.eccentricity cannot"),
        ({"throw": {"construction": "semi-built"}}, "one piece"),
        ({"solid": {"file": "a.step", "throw": 0}}, "solid.throw = 0: must be at least 1"),
        ({"solid": {"file": "a.step", "unit": "inches"}}, 'Did you mean "inch"'),
        ({"solid": {"file": "a.step", "add_fillet": {}}}, "Did you mean solid.add_fillets"),
    ],
)
def test_a_bad_table_is_refused(tables, words):
    with pytest.raises(InputError, match=words):
        fescf.read_crank({"solid": {"file": "a.step"}} | tables)


@pytest.mark.parametrize(
    ("name", "words"), [("a.STL", "mesh of flat facets"), ("a.SldPrt", "native"), ("a.prt.3", "STEP")]
)
def test_a_file_that_is_no_solid_gets_no_toml_error(tmp_path, name, words):
    (tmp_path / name).write_bytes(b"\x01\x02 = [")
    with pytest.raises(InputError, match=words):
        fescf.compute_scf(tmp_path / name)


def test_inspect_refuses_typed_dimensions():
    with pytest.raises(InputError, match="fescf geometry"):
        fescf.inspect_shaft(CRANK_FILE)


def test_a_file_is_recognised_once_by_its_content(files, tmp_path):
    said = []
    first = fescf.inspect_shaft(shutil.copy(files["mixed"], tmp_path / "a.STP"))
    assert fescf.inspect_shaft(files["mixed"], progress=said.append).throws == first.throws
    assert not said
    shutil.copy(files["sharp"], tmp_path / "a.STP")
    assert fescf.inspect_shaft(tmp_path / "a.STP").throw_count == 1


@pytest.mark.usefixtures("quick_reading")
def test_inspect_gives_the_formulas_of_the_typed_throw(files):
    saved = json.loads(inspection_json(fescf.inspect_shaft(files["mixed"])))
    assert [(t["number"], t["angle"], t["same_as"]) for t in saved["throws"]] == [
        (1, 0, None),
        (2, 120, None),
        (3, 240, 1),
    ]
    assert [throw["web"]["thickness"] for throw in saved["throws"]] == [50, 44, 50]
    assert saved["throws"][2]["out_of_range"] == ["r"]  # 14 / 100 exceeds 0.13
    assert saved["throws"][1]["empirical"]["alpha_B"] != saved["throws"][0]["empirical"]["alpha_B"]


@pytest.mark.usefixtures("quick_reading")
def test_the_written_crank_file_goes_on_and_is_never_overwritten_once_edited(files, tmp_path):
    out = tmp_path / "deep" / "check"
    found = fescf.inspect_shaft(files["sharp"], out=out)
    assert {path.name for path in out.iterdir()} == {"crank.toml", "drawing.png", "drawing.svg", "shaft.png"}
    assert "add_fillets" in found.faults[0]
    with pytest.raises(InputError, match="add_fillets"):
        fescf.compute_scf(out / "crank.toml")
    text = (out / "crank.toml").read_text()
    assert tomllib.loads(text)["solid"]["file"].startswith("../")
    edited = text.replace("# add_fillets", "add_fillets").replace("= R", "= 5")
    (out / "crank.toml").write_text(edited)
    assert not fescf.inspect_shaft(out / "crank.toml").faults
    with pytest.warns(UserWarning, match="left as it is"):
        fescf.inspect_shaft(files["sharp"], out=out)
    assert (out / "crank.toml").read_text() == edited


@pytest.mark.usefixtures("quick_reading")
def test_the_drawing_shows_the_solid_s_own_webs(files):
    """They are discs of 300 about y = 0 and of 310 about y = 90, which no typed width describes."""
    shaft = fescf.inspect_shaft(files["sharp"]).shaft
    _, *webs = found_views(shaft.found.throws[0], shaft.drawn)[0]
    low, high = sorted(view.bounds for view in webs)
    assert low == pytest.approx((-155, -65, 155, 245), abs=1)
    assert high == pytest.approx((-150, -150, 150, 150), abs=1)


@pytest.mark.usefixtures("quick_reading")
def test_the_other_tables_are_held_against_each_throw(files):
    crank = {"solid": {"file": str(files["mixed"])}, "material": crank_data()["material"]}
    with pytest.raises(InputError, match=r"Throws 1, 3: measured_factors\.gamma_B"):
        fescf.compute_scf(crank | {"measured_factors": {"gamma_B": 3}})
    with pytest.raises(InputError, match=r"last throw of .* is number 3"):
        fescf.compute_scf({"solid": {"file": str(files["mixed"]), "throw": 4}})


@pytest.mark.usefixtures("quick_reading")
def test_the_user_s_own_files_are_not_replaced(files, tmp_path):
    (tmp_path / "shaft.png").write_bytes(b"a screenshot")
    with pytest.raises(InputError, match="fescf did not write it"):
        fescf.inspect_shaft(files["mixed"], out=tmp_path)
    with pytest.raises(InputError, match="is the CAD file itself"):
        fescf.write_geometry(shutil.copy(files["mixed"], tmp_path / "throw.step"), tmp_path)
