import numpy as np
import openpyxl
import pytest
from engines import ANGLES, CURVE, curve_data, engine_data
from hypothesis import given, settings
from hypothesis import strategies as st
from samples import crank_data

import fescf
from fescf.inputs.tables.layout import read_columns

POINTS = list(zip(range(720), CURVE.round(4).tolist(), strict=True))
VALUES = tuple(value for _, value in POINTS)


def lines(pattern, points=POINTS):
    return "".join(pattern.format(a=a, p=p, double=2 * p, row=a + 1) + "\n" for a, p in points)


def read(folder, content, **keys):
    path = folder / "curve.csv"
    if content is not None:
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
    pressure = {"file": str(path), "unit": "MPa", "reference": "gauge", "firing_tdc": 0} | keys
    return fescf.read_loads(engine_data(pressure=pressure)).pressure


@settings(derandomize=True, max_examples=120, deadline=None)
@given(
    delimiter=st.sampled_from([",", ", ", ";", "; ", "\t", " ", "    "]),
    comma=st.booleans(),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252", "cp1251"]),
    end=st.sampled_from(["\n", "\r\n", "\r"]),
    head=st.sampled_from(["", "a{0}p\n", "Test 7, run 2\n\nSpeed{0}900\nAngle{0}Pressure\n°{0}MPa\n"]),
    foot=st.sampled_from(["", "\n\n", "720{0}{1}\n", "End of data\n"]),
)
def test_any_way_of_saving_gives_the_same_curve(
    tmp_path_factory, delimiter, comma, encoding, end, head, foot
):
    body = lines("{a}" + delimiter + "{p}") + foot.format(delimiter, VALUES[0])
    body = body.replace(".", ",") if comma and "," not in delimiter else body
    text = (head.format(delimiter) + body).replace("\n", end)
    found = read(tmp_path_factory.getbasetemp(), text.encode(encoding))
    assert (found.angles, found.values) == (tuple(range(720)), VALUES)


@pytest.mark.parametrize(
    ("content", "keys", "scale"),
    [
        (lines("{p}"), {"step": 1}, 1),
        ("Druck, MPa\n" + lines("{p}").replace(".", ","), {"step": 1}, 1),
        (lines("{p}", POINTS + POINTS[:1]), {"step": 1}, 1),
        (lines("{a},{p}", POINTS[::-1]), {}, 1),
        (lines("{p};{a};"), {}, 1),
        (lines('"{a}","{p}"').replace(".", ","), {}, 1),
        ("deg;600;900\n" + lines("{a};{p};{double}"), {"column": "900"}, 2),
        ("deg  Full load [MPa]  Other\n" + lines("{a} {p} {double}"), {"column": "full load"}, 1),
        (lines("{a}\t{p}\t{double}"), {"column": 3}, 2),
        (lines("{a},{p},{double}"), {"average": True}, 1.5),
        ("No,Angle,x,y\n" + lines("{row},{a},{p},{double}"), {"average": ["x", 4]}, 1.5),
    ],
    ids=range(11),
)
def test_layouts(tmp_path, content, keys, scale):
    found = read(tmp_path, content, **keys)
    assert found.angles == tuple(range(720))
    assert np.allclose(found.values, scale * np.array(VALUES), rtol=1e-12)


def test_workbooks(tmp_path):
    book = openpyxl.Workbook()
    for row in [["Test bed 3"], [], [None, "Angle", "p"], *([None, *point] for point in POINTS)]:
        book.active.append(row)
    book.create_sheet("Notes")
    book.save(tmp_path / "curve.csv")
    assert read(tmp_path, None).values == VALUES
    book["Notes"].append(["made up"])
    book.move_sheet("Notes", -1)
    book.save(tmp_path / "curve.csv")
    assert read(tmp_path, None).values == VALUES
    book.copy_worksheet(book["Sheet"])
    book.save(tmp_path / "curve.csv")
    with pytest.raises(fescf.InputError, match="'Notes', 'Sheet', 'Sheet Copy'"):
        read(tmp_path, None)
    assert read(tmp_path, None, sheet="sheet", column="p").values == VALUES


@pytest.mark.parametrize(
    ("content", "keys", "message"),
    [
        (lines("{a},{p}", POINTS[:700]), {}, "only part of the cycle"),
        (lines("{a},{p}", POINTS[:100] + POINTS[300:]), {}, "missing, from 99° to 300°"),
        (lines("{a},{p}") + "900,1\n", {}, "more than one cycle"),
        (lines("{a},{p}") + lines("{a},{double}"), {}, "more than one pressure"),
        (lines("{a},{p},{double}"), {}, "may be in column 2, 3"),
        (lines("{row},{a},{p}"), {"column": 3}, "angle may be in column 1, 2"),
        ("No,deg,p\n" + lines("{row},{a},{p}"), {"average": True}, "only rises or falls"),
        (lines("{a},{p}"), {"column": "cyl 1"}, "no column 'cyl 1'"),
        (lines("{p}"), {}, "pressure.step"),
        (lines("{p}"), {"step": 0.5}, "cover 360°"),
        ("900\n" + lines("{p}"), {"step": 1}, "one cycle apart"),
        ("deg,p [bar]\n" + lines("{a},{p}"), {}, "names another unit"),
        (lines("{a},{p}").replace("\n9,", "\n9,x"), {}, "line 10, column 2"),
        (lines("{a},{p}").replace("\n9,", "\n9,-"), {}, "below a vacuum"),
        (lines("{a},{p}").replace("\n9,", "\n9,1,"), {}, "line 10 has 3 cells"),
        (lines("{a};1,{a:03}"), {}, "decimals or thousands"),
        ("a,p\n0,\n" + lines("{a},{p}", POINTS[1:]), {}, "line 2, column 2 .*is empty"),
        ("a,p\n(1),0.25\n" + lines("{a},{p}", POINTS[:-1]), {}, "line 2, column 1"),
        ("", {}, "no rows of numbers"),
        (b"PK\x03\x04broken", {}, "not a readable .xlsx"),
        (None, {}, "cannot be read"),
        (lines("{a},{p}"), {"average": [2] * 5001}, "at most 5000 columns"),
    ],
    ids=range(22),
)
def test_refusals_name_the_cause(tmp_path, content, keys, message):
    with pytest.raises(fescf.InputError, match=message):
        read(tmp_path, content, **keys)


def test_a_file_over_the_limit_is_refused(tmp_path):
    with (tmp_path / "curve.csv").open("wb") as stream:
        stream.truncate(100_000_001)
    with pytest.raises(fescf.InputError, match="limit of 100 MB"):
        read(tmp_path, None)


@pytest.mark.parametrize(
    ("curve", "warning"),
    [
        (curve_data(CURVE[::6], ANGLES[::6]), "steps of up to 6°"),
        (curve_data() | {"firing_tdc": 360}, "Check pressure.firing_tdc"),
        (curve_data(CURVE * 10), "Check pressure.unit"),
        (curve_data() | {"unit": "bar"}, "Check pressure.unit"),
        (curve_data(CURVE[::5] - 0.26, ANGLES[::5]) | {"reference": "absolute"}, None),
    ],
)
def test_doubtful_curves_warn(curve, warning):
    found = fescf.assess(crank_data(), engine_data(pressure=curve), scf="empirical").warnings
    found = [text for text in found if not text.startswith("alternating.torque")]
    assert [warning in text for text in found] == [True] * bool(warning)


def test_a_very_fine_curve_is_thinned_without_changing_the_loads():
    angles = np.arange(0, 720, 0.01)
    fine = engine_data(pressure=curve_data(np.interp(angles, ANGLES, CURVE, period=720), angles))
    thinned, plain = (fescf.compute_loads(crank_data(), loads) for loads in (fine, engine_data()))
    assert len(thinned.loads.pressure.values) == 14400
    assert np.allclose(thinned.points[0].web_forces, plain.points[0].web_forces)


@pytest.mark.parametrize("delimiter", ",;\t")
def test_columns_of_text(tmp_path, delimiter):
    text = "Staircase\nstress (MPa)|result\n375|run out\n400|failure\n".replace("|", delimiter)
    (tmp_path / "tests.csv").write_text(text)
    table = read_columns(tmp_path / "tests.csv")
    assert list(table.numbers(table.find("stress"))) == [375, 400]
    assert table.texts(table.find("Result")) == ["run out", "failure"]
