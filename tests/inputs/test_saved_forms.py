"""However a file is saved, its reader gives the same numbers. And no file costs far more than its size."""

import openpyxl
import pytest
import typer
from engines import CURVE, engine_data
from hypothesis import given, settings
from hypothesis import strategies as st
from samples import CRANK_FILE, LOADS_FILE, crank_data

import fescf
from fescf.cli.common import reported_errors
from fescf.study.variants.keys import Base
from fescf.study.variants.table import read_variants

pytestmark = pytest.mark.filterwarnings("ignore:.*Windows-1252")
ENCODINGS = st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
ENDS = st.sampled_from(["\n", "\r\n", "\r"])
BASE = Base(fescf.read_crank(crank_data()), None)


def curve(path, **keys):
    pressure = {"file": str(path), "unit": "MPa", "reference": "gauge", "firing_tdc": 0} | keys
    return fescf.read_loads(engine_data(pressure=pressure)).pressure


def pressure_rows(path):
    found = curve(path)
    assert not found.refusal
    return list(zip(found.angles, found.values, strict=True))


def staircase_rows(path):
    return [
        (t.stress, "failure" if t.failed else "runout") for t in fescf.evaluate_staircase(path).series.trials
    ]


def sweep_rows(path):
    return [(v.changes["web.width"], v.changes["oil_bore.angle"]) for v in read_variants(BASE, path)]


TABLES = {
    pressure_rows: (
        ("Angle [°]", "p [N/mm²]"),
        [(a, round(float(CURVE[a]), 2)) for a in range(-360, 360, 20)],
    ),
    staircase_rows: (
        ("Stress [N/mm²]", "Result"),
        [(300 + 12.5 * (n + up), ("runout", "failure")[up]) for n in (0, 1, 0, 2) for up in (0, 1)],
    ),
    sweep_rows: (("web.width [mm]", "oil_bore.angle [°]"), [(160.5, -30), (1250, 12.25), (170, 0)]),
}


@pytest.mark.parametrize("read", TABLES)
@settings(derandomize=True, deadline=None, database=None, max_examples=60)
@given(
    separator=st.sampled_from([",", ", ", ";", "\t", "|", " ", "   ", "xlsx"]),
    comma=st.booleans(),
    quoted=st.booleans(),
    swapped=st.booleans(),
    trailing=st.booleans(),
    title=st.sampled_from([[], [["Rig 2, run 7"], []], [["# made up"]]]),
    spaced=st.booleans(),
    encoding=ENCODINGS,
    end=ENDS,
)
def test_tables(
    tmp_path_factory, read, separator, comma, quoted, swapped, trailing, title, spaced, encoding, end
):
    heading, rows = TABLES[read]
    lines = [row[:: -1 if swapped else 1] for row in (heading, *rows)]
    lines = [*title, *(line for row in lines for line in [row, []][: 1 + spaced])]
    path = tmp_path_factory.getbasetemp() / "saved"

    def cell(value):
        text = str(value)
        if comma and not isinstance(value, str) and (quoted or "," not in separator):
            text = text.replace(".", ",")
        return f'"{text}"' if quoted else text

    if separator == "xlsx":
        book = openpyxl.Workbook()
        for line in lines:
            book.active.append([None] * trailing + [str(value) if quoted else value for value in line])
        book.save(path)
    else:
        text = "".join(separator.join(map(cell, line)) + separator * trailing + end for line in lines)
        path.write_bytes(text.encode(encoding))
    assert read(path) == rows


@pytest.mark.parametrize(("read", "source"), [(fescf.read_crank, CRANK_FILE), (fescf.read_loads, LOADS_FILE)])
@settings(derandomize=True, deadline=None, database=None, max_examples=25)
@given(ENCODINGS, ENDS, st.sampled_from(["=", "\t=\t", "\u00a0= "]), st.sampled_from(["", "  ", "\n"]))
def test_toml(tmp_path_factory, read, source, encoding, end, equals, indent):
    text = source.read_text(encoding="utf-8").replace(" = ", equals).replace("\n", "\n" + indent)
    path = tmp_path_factory.getbasetemp() / source.name
    path.write_bytes(text.replace("\n", end).encode(encoding, errors="replace"))
    assert read(path) == read(source)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (".".join(["a"] * 30_000) + " = 1", "dotted parts"),
        ("[" + " . ".join(['"a"'] * 30_000) + "]", "dotted parts"),
        ("a = " + "[" * 2000, "deep"),
        ("a = 0x" + "f" * 500_000, "characters"),
        ("".join(f"[t{n}]\n" for n in range(50_000)), "keys, tables and lists"),
        ("".join(f"k{n} = 1\n" for n in range(4000)), r"and 39\d\d more"),
        ('a = "' + '\\"' * 20_000, "not valid TOML"),
    ],
    ids=range(7),
)
def test_toml_that_would_exhaust_the_parser(tmp_path, text, message):
    (tmp_path / "crank.toml").write_text(text)
    with pytest.raises(fescf.InputError, match=message):
        fescf.read_crank(tmp_path / "crank.toml")


def test_text_and_comments_do_not_count_towards_those_limits(tmp_path):
    dotted = "a.[" * 20 + "a." * 20
    text = CRANK_FILE.read_text(encoding="utf-8").replace("Medium-speed", dotted)
    (tmp_path / "crank.toml").write_text(f"# it's {dotted}\n{text}", encoding="utf-8")
    assert fescf.read_crank(tmp_path / "crank.toml").name.startswith(dotted)


def test_a_line_without_end_is_refused(tmp_path):
    (tmp_path / "curve.csv").write_text("1," * 300_000)
    with pytest.raises(fescf.InputError, match="a line of over 500,000"):
        curve(tmp_path / "curve.csv")


def test_running_out_of_memory_with_no_mesh_gives_no_advice_on_meshes(capsys):
    with pytest.raises(typer.Exit), reported_errors():
        raise MemoryError
    assert "smaller files" in capsys.readouterr().err
