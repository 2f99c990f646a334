"""A saved verdict is shown as saved.

The results in tests/earlier_verdicts were saved by release 0.1 from made-up inputs. Never edit them.
"""

import json
import pickle
import warnings
from pathlib import Path

import pytest
from reports import report_of, text_of
from test_saved import FORMAT_1, assert_holds

import fescf
from fescf.assessment.verdict import Assessment
from fescf.output.documents.result import to_json

EARLIER = Path(__file__).parents[1] / "earlier_verdicts"
ASSESSMENTS = [
    *sorted(EARLIER.glob("*.json")),
    *(FORMAT_1 / f"{n}.json" for n in ("assess", "profiles", "hardened", "tested", "shapes", "semi-built")),
]


def saved_at(path):
    return json.loads(path.read_bytes())


def reopened(saved, folder):
    (folder / "result.json").write_text(json.dumps(saved))
    return fescf.read_result(folder)


@pytest.mark.parametrize(
    ("name", "today"),
    [
        ("hardened-pin", "It is NOT ACCEPTED: the lowest Q is 0.938"),
        ("negative-beta-Q", "It is NOT ACCEPTED: the lowest Q is 1.127"),
        ("low-maximum-torque", "saved maximum_torque = 1000000, now 122"),
        ("fit-wider-than-web", "no verdict: shrink_fit.outer_diameter"),
    ],
)
def test_an_earlier_verdict_is_shown_but_not_passed_off_as_todays(name, today, tmp_path):
    saved = saved_at(EARLIER / f"{name}.json")
    with pytest.warns(UserWarning, match=today):
        result = fescf.read_result(EARLIER / f"{name}.json")
    assert result.accepted and saved["Q"] == result.Q and list(result.warnings) == saved["warnings"]
    assert "UNCONFIRMED. As saved, ACCEPTED" in result._repr_html_()
    markup = report_of(result, tmp_path)
    assert 'id="verdict" class="bad">UNCONFIRMED' in markup and today in text_of(markup)
    written = json.loads(to_json(result))
    assert_holds(written, saved)
    assert written["as_saved"]["unconfirmed"] and today in written["warnings"][0]
    with pytest.warns(UserWarning, match=today):
        assert json.loads(to_json(reopened(written, tmp_path))) == written


@pytest.mark.parametrize("path", ASSESSMENTS, ids=lambda path: path.stem)
def test_a_result_opens_whole_whatever_is_refused_today(path, monkeypatch, tmp_path):
    def refuse(*_):
        raise fescf.InputError("A new refusal.")

    monkeypatch.setattr("fescf.api.reopening.evaluate", refuse)
    with pytest.warns(UserWarning, match="A new refusal"):
        result = fescf.read_result(path)
    # Written from the objects, and not from the document that the result keeps.
    fields = {name: getattr(result, name) for name in Assessment.__dataclass_fields__}
    assert_holds(json.loads(to_json(Assessment(**fields))), saved_at(path), rel=1e-8, abs=1e-6)
    assert "UNCONFIRMED" in report_of(result, tmp_path)
    assert result.scf or pickle.loads(pickle.dumps(result)).checks == result.checks


def test_a_new_warning_leaves_the_verdict_confirmed(tmp_path):
    with warnings.catch_warnings(action="error"):
        result = fescf.read_result(EARLIER / "force-lost-a-zero.json")
    assert result.warnings == ()
    assert "gives the same Q and verdict. It warns: alternating.web_bending_moment" in result._repr_html_()
    assert "UNCONFIRMED" not in report_of(result, tmp_path)


def test_even_the_last_digits_are_the_saved_ones(tmp_path):
    saved = saved_at(FORMAT_1 / "empirical.json")
    saved["Q"]["oil_bore"] = saved["checks"][2]["Q"] = saved["Q"]["oil_bore"] + 1e-12
    result = reopened(saved, tmp_path)
    assert saved["Q"] == result.Q and "As saved" not in result._repr_html_()


def with_later_keys(node, skipped):
    """Into every table but those that map names to values."""
    if isinstance(node, list):
        return [with_later_keys(entry, skipped) for entry in node]
    if not isinstance(node, dict):
        return node
    named = "factors", "below", "under_peak", "under_layer", "along", "formula_factors", *skipped
    keep = [key for key, value in node.items() if key in named and isinstance(value, dict)]
    return {k: v if k in keep else with_later_keys(v, skipped) for k, v in node.items()} | {
        "later": {"a": [1]}
    }


@pytest.mark.parametrize("path", [*ASSESSMENTS[-6:], FORMAT_1 / "scf.json"], ids=lambda path: path.stem)
def test_keys_of_a_later_release_are_passed_over(path, tmp_path):
    saved = saved_at(path)
    with warnings.catch_warnings(action="error"):
        result = reopened(with_later_keys(saved, ["inputs"]), tmp_path)
    assert_holds(json.loads(to_json(result)), saved, rel=1e-8, abs=1e-6)
    with pytest.warns(UserWarning, match="does not know the input .*crankpin.later"):
        result = reopened(with_later_keys(saved, []), tmp_path)
    assert_holds(json.loads(to_json(result)), saved, rel=1e-8, abs=1e-6)
    assert result.crank.name in text_of(report_of(result, tmp_path)) if "Q" in saved else result.factors


@pytest.mark.parametrize("damage", [{"checks": []}, {"Q": {}}, {"webs": 3}, {"checks": [{"Q": "x"}]}])
def test_a_damaged_verdict_is_called_so(damage, tmp_path):
    with pytest.raises(fescf.InputError, match="damaged"):
        reopened(saved_at(EARLIER / "negative-beta-Q.json") | damage, tmp_path)
