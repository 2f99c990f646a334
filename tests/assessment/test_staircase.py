import json
import subprocess
import sys

import openpyxl
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from samples import ROOT

from fescf import InputError, evaluate_staircase
from fescf.output.staircase import staircase_json

EXAMPLE = ROOT / "loadcases" / "staircase.csv"
PAIRS = "350R 375F 375R 400F 350R 375F 400R 425F 350R 375F"


def rows(tests):
    return [(test[:-1], "failure" if test[-1] == "F" else "runout") for test in tests.split()]


@pytest.fixture
def evaluate(tmp_path):
    def run(tests=None, text=None, **options):
        text = text or "stress,result\n" + "".join(f"{a},{b}\n" for a, b in rows(tests))
        (tmp_path / "tests.csv").write_text(text, encoding="utf-8")
        return evaluate_staircase(tmp_path / "tests.csv", **options)

    return run


def assert_worked_example(result):
    """Failures 3, 1, 1 at 375, 400, 425 and n = 10; from tables, t = 1.383 and chi² = 4.168."""
    found = (
        result.mean,
        result.standard_deviation,
        result.mean_lower_bound,
        result.standard_deviation_upper_bound,
    )
    assert found == pytest.approx((377.5, 27.09, 365.65, 39.81), abs=0.005)
    assert (result.strength, result.strength_of_lower_end_specimens) == pytest.approx(
        (325.84, 337.69), abs=0.01
    )


def test_the_command_gives_the_worked_example(tmp_path):
    command = [sys.executable, "-m", "fescf", "staircase", EXAMPLE, "--json", "--out", tmp_path]
    shown = json.loads(subprocess.run(command, capture_output=True, check=True, cwd=ROOT).stdout)
    assert (shown["mean"], shown["standard_deviation"]) == pytest.approx((377.5, 27.0945))
    assert (shown["method"], shown["samples"], shown["valid"], shown["warnings"]) == (
        "modified",
        10,
        True,
        [],
    )
    assert shown["validity"]["spread"]["value"] == pytest.approx(0.64)
    assert (tmp_path / "staircase.png").stat().st_size > 10_000


def test_the_whole_log_and_its_summary_agree(evaluate):
    assert_worked_example(evaluate_staircase(EXAMPLE))
    assert_worked_example(evaluate(PAIRS))
    unnamed = evaluate("325R 350R 375F 325R 350R 375R 400F 350R 375F 325R 350R 375R 400R 425F 350R 375F")
    assert_worked_example(unnamed)
    assert "taken for one specimen" in unnamed.warnings[0]


def test_original_staircase_with_fewer_runouts(evaluate):
    """Run-outs 1, 2, 1 at 280, 300, 320: F = 4, A = 4, B = 6."""
    result = evaluate("340F 320F 300F 280R 300R 320R 340F 320F 300R 320F")
    assert (result.method, result.event) == ("original", "runout")
    assert (result.mean, result.standard_deviation) == pytest.approx((280 + 20 * 1.5, 32.4 * 0.529))


@pytest.mark.parametrize(
    ("tests", "validity"),
    [
        ("300R 320F 300R 320F 300R 320F", (False, False)),
        ("300R 310F 310R 320F 320R 330F 330R 340F 340R 350F", (True, False)),
    ],
)
def test_an_invalid_deviation_gives_no_strength(evaluate, tests, validity):
    result = evaluate(tests)
    assert (result.spread_valid, result.step_valid) == validity
    assert json.loads(staircase_json(result))["strength"] is None


@pytest.mark.parametrize(
    ("tests", "message"),
    [
        ("350R 375F 350R 375R 410F", "uneven: 350, 375, 410"),
        ("350R 360R 380R 400F 380F", "uneven"),
        ("400F 375F 350F", "only failures"),
        ("350R 375R 400R", "only run-outs"),
        ("350R 375F", "too few specimens"),
        ("350R 350F 350R", "several levels"),
        ("350e6R 375e6F 350e6R", "amplitude in N/mm²"),
    ],
)
def test_what_is_no_staircase_is_refused(evaluate, tests, message):
    with pytest.raises(InputError, match=message):
        evaluate(tests)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("1,350,runout", "1,350,maybe", "line 4: result = 'maybe'"),
        ("1,350,runout", "1,350,failure", "specimen '1' fails twice"),
        ("1,350,runout", "1,400,runout", "not below its failure"),
        ("1,350,runout", ",350,runout", "line 4: the specimen is empty"),
        ("1,325,runout", "1,,runout", "line 3.*is empty"),
        ("stress,", "load,", "no row of headings"),
    ],
)
def test_a_damaged_row_is_never_passed_over(evaluate, old, new, message):
    with pytest.raises(InputError, match=message):
        evaluate(text=EXAMPLE.read_text().replace(old, new))


def test_tables_as_people_save_them(evaluate, tmp_path):
    lines = [f"{s},0;{'Failed;2000000' if r == 'failure' else 'Run-out;'}" for s, r in rows(PAIRS)]
    assert_worked_example(evaluate(text="Rig 2\n\nStress [MPa];Result;Cycles\n" + "\n".join(lines) + "\nEnd"))
    book = openpyxl.Workbook()
    for row in [("Result", "Stress"), *((result, int(stress)) for stress, result in rows(PAIRS))]:
        book.active.append(row)
    book.create_sheet("Notes").append(["Each test ends as", "failure", "or", "runout"])
    book.move_sheet("Notes", -1)
    book.save(tmp_path / "tests.xlsx")
    assert_worked_example(evaluate_staircase(tmp_path / "tests.xlsx"))
    book.copy_worksheet(book["Sheet"])
    book.save(tmp_path / "tests.xlsx")
    with pytest.raises(InputError, match="--sheet"):
        evaluate_staircase(tmp_path / "tests.xlsx")
    assert_worked_example(evaluate_staircase(tmp_path / "tests.xlsx", sheet="SHEET"))


def test_a_mistyped_specimen_warns(evaluate):
    assert "line 3 never fails" in evaluate(text=EXAMPLE.read_text().replace("1,325", "l,325")).warnings[0]
    assert_worked_example(evaluate(text=EXAMPLE.read_text().replace("1,325", "\uff11,325")))


def test_a_short_runout_warns(evaluate):
    assert "line 3" in evaluate(text=EXAMPLE.read_text().replace("10000000", "2000000", 1)).warnings[0]


@settings(derandomize=True, deadline=None, database=None, max_examples=40)
@given(st.lists(st.booleans(), min_size=6, max_size=30), st.integers(5, 20))
def test_the_mean_is_that_of_the_rarer_outcome_moved_half_a_step(tmp_path_factory, outcomes, step):
    assume(len(set(outcomes)) == 2)
    stress, levels, text = 800, {True: [], False: []}, "stress,result\n"
    for failed in outcomes:
        levels[failed].append(stress + (-step if failed else step) / 2)
        text += f"{stress},{'failure' if failed else 'runout'}\n"
        stress += -step if failed else step
    assume(not (outcomes[-1] and sum(outcomes) == 1))  # one climb reads as one specimen
    path = tmp_path_factory.getbasetemp() / "walk.csv"
    path.write_text(text)
    result, rarer = evaluate_staircase(path), min(levels.values(), key=len)
    assert result.mean == pytest.approx(sum(rarer) / len(rarer))
    assert result.mean_lower_bound < result.mean
    assert not any("pair off" in warning for warning in result.warnings)


def headed(head, scale=1, tail=""):
    return head + "\n" + "".join(f"{scale * int(s):.6f};{r}{tail}\n" for s, r in rows(PAIRS))


@pytest.mark.parametrize(
    ("head", "scale"),
    [
        ("Stress amplitude [MPa];result", 1),
        ("Stress test of rig 2;2024\nσa (N/mm²);Outcome", 1),
        ("Max principal stress amplitude;Failed or not", 1),
        ("Stress half-range;Test result", 1),
        ("Stress (range; MPa)".replace(";", ",") + ";result", 2),
        ("Δσ;result", 2),
        ("Stress, peak-to-peak;result", 2),
        ("Double amplitude;result", 2),
        ("StressRange;result", 2),
        ("STRESSRANGE_MPa;result", 2),
        ("StressHalfRange;result", 1),
        ("stress;result\nrange;", 2),
        ("stress;result\n(peak to peak)", 2),
        ("stress;result\nTemperature range 20 to 25", 1),
        ("stress;result\nMPa range;-", 2),
        ("stress [ksi];result", 1 / 6.894757),
        ("stress;result\nkgf/mm²;", 1 / 9.80665),
        ("Stress range in GPa;result", 2e-3),
    ],
)
def test_a_heading_says_what_the_stress_is(evaluate, head, scale):
    result = evaluate(text=headed(head, scale))
    assert_worked_example(result)
    assert (scale != 1) == any("halved" in text or "converted" in text for text in result.warnings)


def test_a_label_in_the_heading_draws_a_warning(evaluate):
    result = evaluate(text=headed("stress [A1];result"))
    assert_worked_example(result)
    assert "'A1'" in result.warnings[0]


def test_the_amplitude_is_found_among_other_stresses(evaluate):
    head = "Stress amplitude;Result;Mean stress;Max stress;Load amplitude [kN];Cycles to failure"
    assert_worked_example(evaluate(text=headed(head, tail=";100;700;30;")))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (headed("Stress (max);result"), "maximum"),
        (headed("Peak stress [MPa];result"), "maximum"),
        (headed("Stress amplitude range;result"), "both an amplitude and a range"),
        (headed("stress [kN];result"), "'kN'.*a load or a moment"),
        (headed("Moment amplitude [N·m];result"), "a load or a moment"),
        (headed("Load amplitude;result"), "load or a moment"),
        (headed("Bending moment;result"), "load or a moment"),
        (headed("stress [st/ft2];result"), "'st/ft2'"),
        (headed("All stresses in ksi\nstress;result"), "a title says ksi"),
        (headed("Stress ranges of five throws\nstress;result"), "may hold ranges"),
        (" \n", "is empty"),
        ("stress,result\n", "is empty below"),
    ],
    ids=range(12),
)
def test_what_is_no_stress_amplitude_is_refused(evaluate, text, message):
    with pytest.raises(InputError, match=message):
        evaluate(text=text)


@pytest.mark.parametrize("heading", ["Cycles [10⁶]", "cycles (millions)", "N x1e6", "Mcycles"])
def test_cycles_in_millions(evaluate, heading):
    text = headed(f"stress;result;{heading}").replace("runout", "runout;10").replace("failure", "failure;2.5")
    assert {trial.cycles for trial in evaluate(text=text).series.trials} == {1e7, 2.5e6}


def test_a_merged_specimen_and_a_formula_with_no_value(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Specimen no.", "stress", "result"])
    for number, (stress, result) in enumerate(rows(PAIRS)):
        book.active.append([number // 2, int(stress), result])
    for line in range(2, 12, 2):
        book.active.merge_cells(f"A{line}:A{line + 1}")
    book.save(tmp_path / "tests.xlsx")
    assert evaluate_staircase(tmp_path / "tests.xlsx").specimens == 5
    book.active.append([None, "=B2", "=C2"])
    book.save(tmp_path / "tests.xlsx")
    with pytest.raises(InputError, match="B12 holds a formula"):
        evaluate_staircase(tmp_path / "tests.xlsx")


def test_a_premature_failure_counts_against_the_strength(evaluate):
    """Failures 1, 3, 1, 1 at 350 to 425: F = 6, A = 8, B = 16. For n = 11, t = 1.372 and chi² = 4.865."""
    result = evaluate(text=EXAMPLE.read_text() + "6,350,failure,900000\n")
    s = 1.62 * 25 * (32 / 36 + 0.029)
    assert result.strength == pytest.approx(
        350 + 25 * 5 / 6 - 1.372 * s / 11**0.5 - s * (10 / 4.865) ** 0.5, abs=0.01
    )
    assert "line 19 fails prematurely" in result.warnings[0]
    # One step lower, the failures have d / s = 0.41, and the five sound specimens give the lowest valid one.
    assert_worked_example(evaluate(text=EXAMPLE.read_text() + "6,325,failure,900000\n"))


@settings(derandomize=True, deadline=None, database=None, max_examples=80)
@given(
    failures=st.lists(st.integers(0, 2), min_size=4, max_size=9),
    premature=st.lists(st.integers(-2, 3), min_size=1, max_size=3),
    named=st.booleans(),
)
def test_a_premature_failure_never_raises_the_strength(tmp_path_factory, failures, premature, named):
    def evaluated(tests):
        lines = [f"{name},{400 + 20 * level},{result}" for name, level, result in tests]
        text = "\n".join(["specimen,stress,result" if named else "batch,stress,result", *lines])
        (path := tmp_path_factory.getbasetemp() / "premature.csv").write_text(text)
        return evaluate_staircase(path)

    assume(set(failures) == {0, 1, 2})
    sound = [t for n, level in enumerate(failures) for t in ((n, level - 1, "runout"), (n, level, "failure"))]
    before = evaluated(sound)
    after = evaluated(sound + [(f"x{n}", level, "failure") for n, level in enumerate(premature)])
    assert not before.valid or after.strength <= before.strength + 1e-9
    assert any("prematurely" in warning for warning in after.warnings)
    assert not any("prematurely" in warning for warning in before.warnings)


@pytest.mark.parametrize("premature", ["350F {} {}", "{} 375F {}", "{} 400F {}", "{} {} 400F"])
def test_a_premature_failure_among_unnamed_climbs(evaluate, premature):
    halves = "325R 350R 375F 325R 350R 375R 400F 350R 375F", "325R 350R 375R 400R 425F 350R 375F"
    result = evaluate(premature.format(*halves))
    assert (result.method, result.specimens > 4) == ("modified", True)
    assert result.strength < 325.85 and "prematurely" in result.warnings[-1]


def test_the_order_of_an_original_staircases_rows_changes_nothing(evaluate):
    tests = "300R 320F 300R 320F 300F 280R 300R 320F 300F 280F 260R 280R 300F 280R 300F 280R 300F 280R 300F"
    for rows_in_order in tests.split(), sorted(tests.split()), sorted(tests.split(), reverse=True):
        result = evaluate(" ".join(rows_in_order))
        assert (result.mean, len(result.counted)) == (pytest.approx(260 + 20 * (11 / 9 + 0.5)), 19)
        assert result.valid and not any("prematurely" in warning for warning in result.warnings)


def test_a_first_specimen_that_raises_the_strength_by_failing_is_remarked(evaluate):
    tests = "300R 320R 340F 320F 300R 320F 300R 320F 300R 320F 300F 280F 260R 280R 300R"
    without, result = evaluate(tests), evaluate("320F " + tests)
    assert result.strength > without.strength and len(result.counted) == 16
    assert "line 2 is the first" in result.warnings[-1] and f"{without.strength:.1f}" in result.warnings[-1]
