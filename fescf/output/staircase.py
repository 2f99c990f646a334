"""A staircase test as tables, as JSON and as a plot."""

import math
from collections.abc import Iterator
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING

from fescf.assessment.fatigue_tests.staircase import Staircase
from fescf.files import write_text, writing_to
from fescf.output.documents.writing import as_json, heading, prepare_document
from fescf.output.plots.figures import titled_figure, write_figures
from fescf.output.tables.sheet import Sheet, number
from fescf.rule.testing import CONFIDENCE, LEAST_SPREAD, STEP_RANGE

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_KEYS = (
    "mean", "standard_deviation", "mean_lower_bound", "standard_deviation_upper_bound", "strength",
    "strength_of_lower_end_specimens", "valid", "method", "specimens", "step", "event", "lowest_level",
    "F", "A", "B", "warnings",
)  # fmt: skip


def staircase_name(result: Staircase) -> str:
    return "".join(letter for letter in result.series.path.name if letter.isprintable())


def staircase_json(result: Staircase) -> str:
    rest = {
        "confidence": CONFIDENCE,
        "samples": len(result.counted),
        "validity": {
            "spread": {"value": result.spread, "passed": result.spread_valid},
            "step_ratio": {"value": result.step_ratio, "passed": result.step_valid},
        },
        "tests": [asdict(trial) | {"counted": trial in result.counted} for trial in result.series.trials],
    }
    values = {key: getattr(result, key) for key in _KEYS}
    return as_json(heading(result) | {"name": staircase_name(result)} | values | rest)


def staircase_sheets(result: Staircase) -> Iterator[Sheet]:
    levels = sorted({trial.stress for trial in result.counted}, reverse=True)
    rows = [
        [
            f"{level:g}",
            *(str(sum((t.stress, t.failed) == (level, f) for t in result.counted)) for f in (True, False)),
        ]
        for level in levels
    ]
    notes = (
        f"{result.specimens} specimens give n = {len(result.counted)} samples. Step d = {result.step:g}.",
        f"From the {result.event}s: S_a0 = {result.lowest_level:g}, "
        f"F = {result.F}, A = {result.A}, B = {result.B}.",
    )
    yield Sheet(
        f"{result.method.capitalize()} staircase", ("N/mm²", "Failures", "Run-outs"), rows, "rrr", notes
    )
    conditions = (
        ("(F·B - A²) / F²", result.spread, f"over {LEAST_SPREAD}", result.spread_valid),
        ("d / s", result.step_ratio, "{} to {}".format(*STEP_RANGE), result.step_valid),
    )
    rows = [
        [name, number(value, 3), limit, "ok" if met else "NOT MET"] for name, value, limit, met in conditions
    ]
    yield Sheet("Validity of the standard deviation", ("Condition", "Value", "Limit", ""), rows, "lrll")
    estimates = (
        ("Mean", result.mean, result.mean_lower_bound),
        ("Standard deviation s", result.standard_deviation, result.standard_deviation_upper_bound),
    )
    rows = [[name, number(value, 2), number(bound, 2)] for name, value, bound in estimates]
    lower_end = result.strength_of_lower_end_specimens
    note = "Specimens from the lower end of the acceptance range may use the mean itself, which gives {}."
    header = "N/mm²", "Estimate", f"{100 * CONFIDENCE:g} % bound"
    yield Sheet(
        "Dixon and Mood", header, rows, "lrr", [] if lower_end is None else [note.format(_down(lower_end))]
    )


def _down(strength: float) -> str:
    return f"{math.floor(strength * 10) / 10:.1f} N/mm²"


def strength_line(result: Staircase) -> str:
    if result.strength is None:
        return "NO STRENGTH TO USE: the standard deviation is not valid."
    return f"Strength to use: {_down(result.strength)}, the bounded mean less the bounded deviation."


def staircase_figure(result: Staircase) -> "Figure":
    figure = titled_figure(f"{staircase_name(result)}: {result.method} staircase", 10, 5.5)
    axes, trials = figure.subplots(), list(enumerate(result.series.trials, 1))
    axes.plot([n for n, _ in trials], [trial.stress for _, trial in trials], color="0.8", lw=1)
    for label, kind, marker, colour in (
        ("failure", (True, True), "X", "C3"),
        ("run-out", (False, True), "o", "C0"),
        ("premature failure, not counted", (True, False), "X", "0.5"),
        ("lower run-out, not counted", (False, False), "o", "0.7"),
    ):
        if shown := [(n, t.stress) for n, t in trials if (t.failed, t in result.counted) == kind]:
            axes.plot(*zip(*shown, strict=True), marker, color=colour, ms=9, label=label)
    for label, value, style in (
        ("mean", result.mean, "-"),
        ("bounded mean", result.mean_lower_bound, ":"),
        ("strength to use", result.strength, "--"),
    ):
        if value is not None:
            axes.axhline(value, color="k", ls=style, lw=1.2, label=f"{label}: {value:.1f}")
    if not result.valid:
        axes.set_title(strength_line(result), color="C3")
    axes.set(xlabel="Test, in the order of the file", ylabel="Stress amplitude, N/mm²")
    axes.locator_params(axis="x", integer=True)
    axes.grid(alpha=0.3)
    figure.legend(loc="outside lower center", ncols=3, frameon=False)
    return figure


def write_staircase(result: Staircase, folder: Path) -> list[Path]:
    with writing_to(folder):
        document = write_text(prepare_document(folder, "staircase.json"), staircase_json(result) + "\n")
        return [document, *write_figures({"staircase": staircase_figure(result)}, folder)]
