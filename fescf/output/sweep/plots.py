"""The factors and Q against one varied key."""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from fescf.inputs.crank.crank import Crank
from fescf.output.plots.figures import LEGEND_BELOW, titled_figure
from fescf.rule.factors import FACTORS
from fescf.rule.fatigue import REQUIRED_Q
from fescf.study import ranges
from fescf.study.result import SweepPoint, SweepResult
from fescf.study.variants.keys import Base, Value, described

Lines = Mapping[tuple[tuple[str, Value], ...], Sequence[SweepPoint]]  # by the values of the other keys
Heights = Iterable[float | None]
_MOST_COLOURS = 8
_VALID = "#dcefd8"


def sweep_figure(result: SweepResult, base: Base, key: str) -> Figure | None:
    """One panel a factor and place, and one line for each set of the other keys. None for a constant key."""
    points = sorted((point for point in result.points if key in point.values), key=lambda p: p.values[key])
    if not points or points[0].values[key] == points[-1].values[key]:
        return None
    lines = defaultdict(list)
    for point in points:
        lines[tuple((other, value) for other, value in point.values.items() if other != key)].append(point)
    panels = len(result.factors) + len(result.places)
    columns = min(4, math.ceil(panels / 2))
    rows = math.ceil(panels / columns)
    mark = "With ADDED roundings: " * any(point.added for point in points)
    figure = titled_figure(f"{mark}{result.name}: {key}", max(3.2 * columns, 9), 2.7 * rows + 1.4)
    every = [figure.add_subplot(rows, columns, number + 1) for number in range(panels)]
    valid = _valid(base, key, lines, points, result.factors)
    for axes, factor in zip(every, result.factors, strict=False):
        _factor_panel(axes, key, lines, factor, valid.get(factor, []))
    for axes, place in zip(every[len(result.factors) :], result.places, strict=True):
        for colour, line in _coloured(lines):
            _curve(axes, [p.values[key] for p in line], (p.Q.get(place) for p in line), "D-", colour)
        axes.axhline(REQUIRED_Q, color="#b3261e", lw=1.2, ls=":")
        axes.set_title(f"Q, {place.replace('_', ' ')}")
    failed = list(dict.fromkeys(point.values[key] for point in points if point.failure))
    for axes in every:
        if failed:
            axes.plot(failed, [0] * len(failed), "kx", transform=axes.get_xaxis_transform(), clip_on=False)
        if isinstance(points[0].values[key], str):
            axes.tick_params("x", labelrotation=15)
        axes.grid(alpha=0.3)
        axes.set_xlabel(key, fontsize=9)
    figure.legend(handles=_legend(result, lines, bool(valid), bool(failed)), **LEGEND_BELOW)
    return figure


def _valid(
    base: Base, key: str, lines: Lines, points: Sequence[SweepPoint], factors: Sequence[str]
) -> dict[str, list[ranges.Span]]:
    low, high = points[0].values[key], points[-1].values[key]
    if isinstance(low, str) or isinstance(high, str):
        return {}
    if len(lines) > _MOST_COLOURS or base.kind(key) is int or not isinstance(base.crank, Crank):
        return {factor: ranges.spans_of_points(points, key, factor) for factor in factors}
    return ranges.valid_spans(base, key, [dict(others) for others in lines], low, high, factors)


def _coloured(lines: Lines) -> list[tuple[str | None, Sequence[SweepPoint]]]:
    """Too many lines to tell apart get no colour of their own, and are drawn as one cloud of points."""
    if len(lines) > _MOST_COLOURS:
        return [(None, [point for line in lines.values() for point in line])]
    return [(f"C{number}", line) for number, line in enumerate(lines.values())]


def _curve(
    axes: Any, places: list[Value], values: Heights, form: str, colour: str | None, **style: Any
) -> None:
    """A missing value leaves a gap."""
    heights = [math.nan if value is None else value for value in values]
    joined = colour and not isinstance(places[0], str)
    style |= {"color": colour or ("C1" if form[0] == "s" else "C0"), "ms": 5 if colour else 3, "lw": 1.3}
    axes.plot(places, heights, form if joined else form[0], **style)


def _factor_panel(axes: Any, key: str, lines: Lines, factor: str, valid: Sequence[ranges.Span]) -> None:
    for low, high in valid:
        axes.axvspan(low, high, color=_VALID, zorder=0)
    for colour, line in _coloured(lines):
        at = [point.values[key] for point in line]
        _curve(axes, at, (point.empirical.get(factor) for point in line), "s--", colour, mfc="white")
        covered = (None if factor in point.invalid else point.empirical.get(factor) for point in line)
        _curve(axes, at, covered, "s", colour)
        _curve(axes, at, (point.fe.get(factor) for point in line), "o-", colour)
    # A factor that hardly changes must not have the noise of its meshes magnified into a trend.
    low, high = axes.get_ylim()
    margin = max(0, 0.1 * high - (high - low)) / 2
    axes.set_ylim(low - margin, high + margin)
    axes.set_title(FACTORS[factor].mathtext)


def _legend(result: SweepResult, lines: Lines, shaded: bool, failed: bool) -> list[Any]:
    def entry(label: str, **style: Any) -> Line2D:
        return Line2D([], [], label=label, **style)

    cloud = len(lines) > _MOST_COLOURS
    fe, formula = ("C0", "C1") if cloud else ("C0", "C0") if len(lines) == 1 else ("0.3", "0.3")
    handles: list[Any] = [entry("FE", color=fe, marker="o")] * any(point.fe for point in result.points)
    handles += [
        entry("formula", color=formula, marker="s", ls="--"),
        entry("formula, where it is invalid", color=formula, marker="s", ls="--", mfc="white"),
    ]
    whose = "" if len(lines) == 1 else " for all variants"
    handles += [Patch(color=_VALID, label=f"valid range of the formula{whose}")] * shaded
    handles += [entry(f"required Q = {REQUIRED_Q}", color="#b3261e", ls=":")] * bool(result.places)
    handles += [entry("a point failed", color="k", marker="x", ls="")] * failed
    if len(lines) > 1 and not cloud:
        labels = (described(dict(others)).replace(", ", "\n") for others in lines)
        handles += [entry(label, color=f"C{number}", lw=4) for number, label in enumerate(labels)]
    return handles
