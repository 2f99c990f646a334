"""Planning, recording and plotting a sweep, with made-up FE factors and no cluster."""

import csv
import json
from itertools import pairwise

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from samples import CRANK_FILE, FE_VALUES, LOADS_FILE, ROOT, crank_data, loads_data, made_up_factors
from typer.testing import CliRunner

import fescf
from fescf import run_sweep
from fescf.assessment.fe_job import fe_job
from fescf.cli.app import make_app
from fescf.inputs.settings import FeSettings
from fescf.output.sweep.plots import sweep_figure
from fescf.output.sweep.tables import sweep_sheets
from fescf.scf.refinement import memory
from fescf.study.variants.combining import combined
from fescf.study.variants.keys import Base
from fescf.study.variants.table import read_variants
from fescf.study.workers import jobs
from fescf.study.workers import pool as workers

BASE = Base(fescf.read_crank(crank_data()), fescf.read_loads(loads_data()))
RADIUS = "crankpin.fillet_radius"


@pytest.fixture(autouse=True)
def _without_dask(monkeypatch):
    monkeypatch.setattr(workers, "has_dask", lambda: False)


def run(*arguments):
    return CliRunner().invoke(make_app(), ["sweep", str(CRANK_FILE), *map(str, arguments)])


def test_every_combination_is_made_and_the_last_key_changes_fastest():
    variants = combined(BASE, [], {RADIUS: "8:16:3", "material.forging": "free-form, drop-forged"})
    found = [tuple(variant.changes.values()) for variant in variants]
    assert found == [(radius, kind) for radius in (8, 12, 16) for kind in ("free-form", "drop-forged")]


@settings(derandomize=True, deadline=None)
@given(st.integers(-999, 999), st.integers(1, 999), st.integers(2, 40))
def test_a_range_has_its_ends_and_even_steps_and_a_finer_one_meets_it(first, length, count):
    def values(count):
        text = f"{first / 10}:{(first + length) / 10}:{count}"
        return [variant.changes[RADIUS] for variant in combined(BASE, [], {RADIUS: text})]

    coarse = values(count)
    assert (coarse[0], coarse[-1]) == (first / 10, (first + length) / 10)
    assert [b - a for a, b in pairwise(coarse)] == pytest.approx([length / 10 / (count - 1)] * (count - 1))
    assert values(2 * count - 1)[::2] == coarse


@pytest.mark.parametrize(
    ("arguments", "mend"),
    [
        ("", "Nothing is varied"),
        ("--vary crankpin.filet_radius=8:16:5", "Did you mean crankpin.fillet_radius?"),
        ("--vary fillet_radius=8,9", "crankpin.fillet_radius or journal.fillet_radius"),
        ("--vary name=a,b", "no key that can be varied"),
        ("--vary web.holes[1].y=1,2", "has 0 entries"),
        ("--vary alternating.torque=1,2", "Give a load file"),
        ("--vary web.width", "write KEY=VALUES"),
        ("--vary web.width=280:300", "FIRST:LAST:COUNT"),
        ("--vary web.width=280:300:2.5", "counts the values"),
        ("--vary web.width=280mm,nan", "finite number"),
        ("--vary web.width=280,5,290,5", "decimals with a point"),
        ("--vary web.width=280 --vary web.width=290", "twice"),
        ("--vary material.forging=rolled", "one of continuous-grain-flow"),
        ("--vary web.width=280:300:101 --vary web.thickness=70:80:100", "10,100 points"),
        ("--vary web.width=280:300:99999999999999", "the limit is 10,000"),
        ("--vary web.width=-2,-1", "No point can be computed"),
        ("--vary web.width=280,300 --workers 0", "whole number from 1"),
        ("--vary web.width=280,300 --workers 2", "needs Dask"),
    ],
)
def test_bad_input_is_refused_before_anything_starts(fake_fe, tmp_path, arguments, mend):
    ran = run(*arguments.split(), "--out", tmp_path / "out")
    assert (ran.exit_code, fake_fe.calls, (tmp_path / "out").exists()) == (2, 0, False)
    assert mend in ran.output


def test_a_missing_strength_is_found_before_solving(fake_fe):
    with pytest.raises(fescf.InputError, match="tensile_strength"):
        run_sweep(crank_data(material=None), loads_data(), vary={RADIUS: [5, 6]})
    assert fake_fe.calls == 0


@pytest.mark.parametrize(
    "content",
    [
        f"name,{RADIUS},web.width\n=é,5.5,160\nB,6,\n".encode(),
        f"Variants of {RADIUS}\r\n\r\nName;{RADIUS};Web.Width\r\n=é;5,5;160\r\nB;6;\r\n;;\r\n".encode(
            "cp1252"
        ),
        f"name\t{RADIUS}\tweb.width\n=é\t5.5\t160\nB\t6\n".encode("utf-16"),
        None,
    ],
)
@pytest.mark.filterwarnings("ignore:.*Windows-1252")
def test_a_table_is_read_as_people_save_it(tmp_path, content):
    path = tmp_path / ("variants.csv" if content else "variants.xlsx")
    if content:
        path.write_bytes(content)
    else:
        book = openpyxl.Workbook()
        for row in ["name", RADIUS, "web.width"], ["=é", 5.5, 160], ["B", 6]:
            book.active.append(row)
        book.active["A2"].data_type = "s"
        book.save(path)
    found = [(variant.name, variant.changes) for variant in read_variants(BASE, path)]
    assert found == [("=é", {RADIUS: 5.5, "web.width": 160}), ("B", {RADIUS: 6})]


@pytest.mark.parametrize(
    ("text", "mend"),
    [
        ("5,160\n6,170\n", "has no heading"),
        (f"{RADIUS},web.width\n", "no variants"),
        (f"{RADIUS},web.widht\n5,160\n", "Did you mean web.width"),
        (f"{RADIUS},web.width\n5,5,160\n", "line 2: '160' stands under no heading"),
        (f"{RADIUS},web.width\n5,160\n#N/A,170\n", "line 3"),
        (f"{RADIUS};web.width\n5;1,200\n", "decimals or thousands"),
        (f"{RADIUS},{RADIUS}\n5,6\n", "twice"),
    ],
)
def test_a_doubtful_table_is_refused(tmp_path, text, mend):
    (tmp_path / "variants.csv").write_text(text)
    with pytest.raises(fescf.InputError, match=f"variants.csv: .*{mend}"):
        read_variants(BASE, tmp_path / "variants.csv")


def test_a_table_may_hold_words_alone_and_remarks(tmp_path):
    (tmp_path / "words.csv").write_text("name;material.forging;Remarks\nAs built;Free-form;see drawing\n")
    (variant,) = read_variants(BASE, tmp_path / "words.csv")
    assert (variant.name, variant.changes) == ("As built", {"material.forging": "free-form"})


def test_each_point_is_the_assessment_of_its_own_files_and_loads_cost_no_further_run(fake_fe):
    vary = {RADIUS: [5, 7], "alternating.torque": [1000, 30000]}
    result = run_sweep(crank_data(), loads_data(), vary=vary)
    assert fake_fe.calls == 2
    for point in result.points:
        radius, torque = point.values.values()
        alone = fescf.assess(
            crank_data(crankpin={"fillet_radius": radius}), loads_data(alternating={"torque": torque})
        )
        assert (point.Q, point.accepted, point.fe) == (alone.Q, alone.accepted, FE_VALUES)
    assert [point.accepted for point in result.points] == [True, False] * 2


def test_an_empty_cell_is_the_files_value():
    result = run_sweep(crank_data(), table=[{}, {RADIUS: 7}], scf="empirical")
    assert [point.values for point in result.points] == [{RADIUS: 5}, {RADIUS: 7}]


def test_entries_of_lists_and_engine_data_can_be_varied():
    arcs = [{"radius": 9, "angle": 45}, {"radius": 5, "angle": 45}]
    base = Base(fescf.read_crank(crank_data(crankpin={"fillet_arcs": arcs})), None)
    assert base.crank_with({"crankpin.fillet_arcs[2].radius": 6.0}).crankpin.fillet_radius == 6
    loads = ROOT / "loadcases" / "in-line.toml"
    mass = fescf.read_loads(loads).engine.reciprocating_mass
    same, other = run_sweep(
        CRANK_FILE, loads, vary={"engine.reciprocating_mass": [mass, 3 * mass]}, scf="empirical"
    ).points
    assert same.Q == fescf.assess(CRANK_FILE, loads, scf="empirical").Q != other.Q


def test_failed_points_keep_their_reasons_and_only_they_are_tried_again(fake_fe, tmp_path):
    def interfere(message):
        if message.startswith("[2/4]"):
            fake_fe.factors = made_up_factors(faults=("too coarse",))
        if message.startswith("[3/4]"):
            fake_fe.factors = made_up_factors()

    table = [{"name": "=A1", RADIUS: radius} for radius in (5, 500, 6, 7)]
    first = run_sweep(crank_data(), loads_data(), table=table, out=tmp_path, progress=interfere)
    with (tmp_path / "sweep.csv").open(encoding="utf-8-sig", newline="") as stream:
        rows = list(csv.DictReader(stream))
    assert [(row["status"], row["fe.alpha_B"], bool(row["Q.oil_bore"])) for row in rows] == [
        ("done", "3", True),
        ("failed", "", False),
        ("failed", "", False),
        ("done", "3", True),
    ]
    assert ("500" in rows[1]["failure"], "too coarse" in rows[2]["failure"]) == (True, True)
    assert (rows[0]["name"], first.warnings) == ("'=A1", ("2 of 4 points failed.",))
    # γ_T = 4 - 6 · 0.08 + 30 · 0.08²
    assert float(rows[2]["empirical.gamma_T"]) == pytest.approx(3.712)
    assert "too coarse" in first._repr_html_()
    again = run_sweep(crank_data(), table=table, out=tmp_path)
    assert (fake_fe.calls, len(again.failed)) == (4, 1)


def test_a_record_is_not_reused_if_it_is_damaged_or_of_other_inputs(fake_fe):
    def calls(crank=None, **options):
        before = fake_fe.calls
        assert run_sweep(crank or crank_data(), vary={RADIUS: [5]}, **options).points[0].fe == FE_VALUES
        return fake_fe.calls - before

    assert (calls(), calls(), calls(cache=False)) == (1, 0, 1)
    (record,) = fake_fe.cache.iterdir()
    record.write_text(record.read_text().replace("3.0", "3.1"))
    assert (calls(), calls(tolerance=0.02), calls(crank_data(web={"width": 155}))) == (1, 1, 1)


def test_the_command_prints_json_and_keeps_a_users_table(fake_fe, tmp_path):
    ran = run(LOADS_FILE, "--vary", f"{RADIUS}=8:16:5", "--json")
    assert [point["values"][RADIUS] for point in json.loads(ran.stdout)["points"]] == [8, 10, 12, 14, 16]
    assert "[5/5]" in ran.stderr
    table = tmp_path / "sweep.csv"
    table.write_text(f"{RADIUS}\n9\n")
    assert run("--table", table, "--out", tmp_path).exit_code == 2
    assert table.read_text() == f"{RADIUS}\n9\n"
    fake_fe.error = fescf.FeError("no mesh")
    ran = run("--table", table)
    assert (ran.exit_code, "NO RESULT: no mesh" in ran.stdout) == (3, True)


def test_the_shading_ends_where_the_rule_says_and_not_at_a_point(fake_fe):
    result = run_sweep(crank_data(name="$\\bad{$"), loads_data(), vary={RADIUS: "2:14:3"})
    figure = sweep_figure(result, BASE, RADIUS)
    figure.draw_without_rendering()
    alpha_B, _, beta_B, *_ = figure.axes
    # r = R_H / D runs from 0.03 to 0.13, with D = 100; the journal's formula does not depend on R_H.
    for axes, limits in (alpha_B, (3, 13)), (beta_B, (2, 14)):
        (span,) = axes.patches
        assert (span.get_x(), span.get_x() + span.get_width()) == pytest.approx(limits, abs=0.01)
    assert list(alpha_B.lines[-1].get_ydata()) == [3, 3, 3]
    assert figure.axes[-1].get_title() == "Q, oil bore"


def test_workers_are_as_many_as_cores_memory_and_points_allow(monkeypatch):
    job = fe_job(BASE.crank, FeSettings())
    monkeypatch.setattr(memory, "expected_elements", lambda *_: 235_000)  # about 4 GB a worker
    monkeypatch.setattr("distributed.system.MEMORY_LIMIT", 64e9)
    counts = []
    for gigabytes, cores, points in (20, 3, 9), (20, 8, 2), (9, 8, 9), (1, 8, 9):
        monkeypatch.setattr(memory, "room", lambda g=gigabytes: g * 1e9)
        counts.append(workers.local_workers([job] * points, cores))
    assert counts == [3, 2, 2, 1]


def test_a_worker_with_other_code_gives_no_number(fake_fe):
    assert "other versions" in jobs.solve(fe_job(BASE.crank, FeSettings()), "the key of another release")


def test_a_q_just_short_of_the_limit_is_not_shown_as_the_limit():
    result = run_sweep(crank_data(), loads_data(), vary={RADIUS: [5]}, scf="empirical")
    result.points[0].Q["crankpin_fillet"] = 1.1499
    (table,) = (sheet for sheet in sweep_sheets(result) if sheet.title.endswith("Q"))
    assert table.rows[0][1] == "1.149"
