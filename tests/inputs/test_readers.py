from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from samples import CRANK_FILE, ROOT, crank_data, loads_data

from fescf import InputError, read_crank, read_loads
from fescf.inputs.record import Positive, Record
from fescf.inputs.toml.reader import validate

TEXT = CRANK_FILE.read_text(encoding="utf-8")


@pytest.fixture
def path(tmp_path):
    return tmp_path / "crank.toml"


def test_every_example_reads():
    assert len([read_crank(path) for path in (ROOT / "geometry").glob("*.toml")]) >= 3
    assert len([read_loads(path) for path in (ROOT / "loadcases").glob("*.toml")]) >= 2


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
@pytest.mark.parametrize("newline", ["\r\n", "\r"])
def test_files_as_editors_save_them(path, encoding, newline):
    path.write_bytes(TEXT.replace("\n", newline).replace(" = ", "\u00a0= ").encode(encoding))
    assert read_crank(path) == read_crank(CRANK_FILE)


def test_a_guessed_code_page_warns_where_it_matters(path):
    path.write_bytes(TEXT.replace("Medium-speed", "Größe").encode("cp1252"))
    with pytest.warns(UserWarning, match="Windows-1252"):
        assert read_crank(path).name.startswith("Größe")


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("fillet_radius = 12", "filet_radius = 12", "Did you mean crankpin.fillet_radius?"),
        ("[web]", "[Web]", "unknown key Web. Did you mean web?"),
        ("width = 290", "", "web: width is missing. Add it, or give an outline."),
        ("thickness = 74", "", "web.thickness is missing. Add it under [web]."),
        ("width = 290", "width = 290\nholes = [{ diameter = 9 }]", "Add it to entry 1 of web.holes."),
        ("width = 290", "outline = [[110, 72]]", "[110, 72]: must be written as { y = ..., z = ... }."),
        ("[journal]", "bore_offset = [8]\n[journal]", "crankpin.bore_offset = [8]: entry 2 is missing."),
        ("[journal]", "bore_offset = [8, 0, 0]\n[journal]", "[8, 0, 0]: must have at most 2 entries."),
        ("fillet_radius = 12", "fillet_arcs = [{ radius = -8, angle = 90 }]", "[1].radius = -8: must be"),
        ("fillet_radius = 12", "fillet_arcs = [{ angle = 90 }]", "fillet_arcs[1].radius is missing"),
        ("fillet_radius = 12", "fillet_arcs = [[8, 90]]", "{ radius = ..., angle = ... }"),
        ("fillet_radius = 12", "fillet_arcs = 8", "crankpin.fillet_arcs = 8: must be a list"),
        ("width = 290", "width = -290", "web.width = -290: must be greater than 0."),
        ("width = 290", "width = nan", "web.width = NaN: must be a finite number."),
        ("width = 290", "width = true", "web.width = true: must be a number"),
        ("width = 290", 'width = "290"', 'web.width = "290": must be a number'),
        ("width = 290", "width = 290,5", "decimal point"),
        ("width = 290", "width = 290 mm", "number alone"),
        ("width = 290", "width = 290\nwidth = 280", "each key and each table once"),
        ("width = 290", "width = 290\neccentricity = 5", "It belongs under [throw]."),
        ("width = 290", "width = 290\nname = 'x'", "at the top of the file"),
        ("continuous-grain-flow", "drop forged", 'Did you mean "drop-forged"?'),
        ('"continuous-grain-flow"', "free-form", "Put text in quotes"),
        ("= 850", "= 850e6", "between 300 and 1600"),
        ("[throw]", "format_version = 2\n[throw]", "Update fescf"),
        ("(made up)", "\\u001b[2J", "no control characters"),
    ],
)
def test_one_mistake_gives_one_line_with_its_mend(path, old, new, message):
    path.write_text(TEXT.replace(old, new), encoding="utf-8")
    with pytest.raises(InputError) as raised:
        read_crank(path)
    (line,) = str(raised.value).splitlines()
    assert line.startswith(f"{path}: ")
    assert message in line


@pytest.mark.parametrize(
    ("content", "message"),
    [(b"", "holds no keys"), (b"PK\3\4\0\0\0\1", "not a text file"), (b"#" * 1_000_001, "limit of 1 MB")],
    ids=["empty", "binary", "large"],
)
def test_files_that_are_no_crank_files(path, content, message):
    path.write_bytes(content)
    with pytest.raises(InputError, match=message):
        read_crank(path)


def test_a_measured_factor_needs_its_place():
    with pytest.raises(InputError, match=r"gamma_B = 3, but the throw has no \[oil_bore\]"):
        read_crank(crank_data(oil_bore=None, measured_factors={"gamma_B": 3}))


def test_a_negative_half_range_is_refused():
    with pytest.raises(InputError, match=r"alternating\.torque = -1: must be at least 0"):
        read_loads(loads_data(alternating={"torque": -1}))


def test_suggestions_reach_into_lists_and_unions():
    class Hole(Record):
        diameter: Positive

    class Part(Record):
        holes: Positive | tuple[Hole, ...] | None = None

    with pytest.raises(InputError, match=r"Did you mean holes\[2\]\.diameter\?"):
        validate(Part, {"holes": [{"diameter": 1}, {"diamter": 2}]})


@settings(derandomize=True, deadline=None, database=None)
@given(st.integers(0, len(TEXT)), st.integers(0, 20), st.binary(max_size=6))
@pytest.mark.filterwarnings("ignore:.*Windows-1252")
def test_damage_raises_nothing_but_input_errors(tmp_path_factory, start, length, junk):
    path, data = tmp_path_factory.getbasetemp() / "damaged.toml", TEXT.encode()
    path.write_bytes(data[:start] + junk + data[start + length :])
    with suppress(InputError):
        assert read_crank(path).web.width > 0
