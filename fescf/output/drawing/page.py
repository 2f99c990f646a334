"""Lays views out on a page. Sizes on the page are in points, so lettering suits a throw of any size."""

import textwrap
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from fescf.contours.fillet import Point
from fescf.output.drawing import pen

TIER = 20  # points between two dimension lines
_FONT, _LINE, _LETTER = 10, 14, 5.7  # points: the size, a line's height and a letter's mean width


@dataclass(frozen=True)
class Canvas:
    """A view's axes, with dimensions whose text steps aside where it would hide the arrows."""

    axes: Axes
    point: float  # mm in one point of the page

    def across(self, first: Point, second: Point, y: float, symbol: str, aside: int = 1) -> None:
        text, at = self._lettering(symbol, first[0], second[0], aside)
        pen.across(self.axes, first, second, y, text, at)

    def upright(self, first: Point, second: Point, x: float, symbol: str, aside: int = 1) -> None:
        text, at = self._lettering(symbol, first[1], second[1], aside)
        pen.upright(self.axes, first, second, x, text, at)

    def _lettering(self, symbol: str, start: float, end: float, aside: int) -> tuple[str, float | None]:
        size = abs(end - start)
        text = equation(symbol, size)
        room = (_LETTER * len(f"{symbol} = {size:.5g}") + 6) * self.point
        fits = size > room + 16 * self.point
        return text, None if fits else (start + end + aside * (size + room)) / 2


def equation(symbol: str, value: float) -> str:
    """Such as D_G = 210, with the index set low."""
    letter, _, index = symbol.partition("_")
    name = rf"${letter}_\mathrm{{{index}}}$" if index else f"${letter}$" if len(letter) == 1 else letter
    return f"{name} = {round(value, 6):.5g}"


@dataclass(frozen=True)
class View:
    title: str
    bounds: tuple[float, float, float, float]  # mm: left, bottom, right, top
    margins: tuple[float, float, float, float]  # tiers, in the same order
    paint: Callable[[Canvas], None]
    notes: Sequence[str] = ()
    weight: float = 1  # its share of the row's width
    tallest: float = 300  # points


def page(title: str, rows: Sequence[Sequence[View]], width: float) -> Figure:
    heading = textwrap.wrap(title, int(width / 11))
    placed, top = [], 16.0 + 20 * len(heading)
    for row in rows:
        left, foot, total = 0.0, top, sum(view.weight for view in row)
        for view in row:
            room = width * view.weight / total
            point, height = _scale(view, room)
            notes = [text for note in view.notes for text in textwrap.wrap(note, int((room - 24) / _LETTER))]
            placed.append((view, left, top + 24, room, height, point, notes))
            left, foot = left + room, max(foot, top + 24 + height + _LINE * (len(notes) + 1))
        top = foot

    figure = Figure(figsize=(width / 72, top / 72), facecolor="white")
    style: dict[str, Any] = {"ha": "center", "va": "top", "color": pen.INK, "parse_math": False}
    figure.text(0.5, 1 - 10 / top, "\n".join(heading), fontsize=15, fontweight="bold", **style)
    for view, left, above, room, height, point, notes in placed:
        middle, foot = (left + room / 2) / width, 1 - (above + height) / top
        figure.text(middle, 1 - (above - 18) / top, view.title, fontsize=12, **style)
        figure.text(middle, foot, "\n".join(notes), fontsize=_FONT, linespacing=1.35, **style)
        axes = figure.add_axes((left / width, foot, room / width, height / top))
        x = (view.bounds[0] + view.bounds[2] + (view.margins[2] - view.margins[0]) * TIER * point) / 2
        y = view.bounds[1] - view.margins[1] * TIER * point
        axes.set(xlim=(x - room * point / 2, x + room * point / 2), ylim=(y, y + height * point))
        axes.set_axis_off()
        view.paint(Canvas(axes, point))
    return figure


def _scale(view: View, room: float) -> tuple[float, float]:
    """The mm in a point at which the view fits, and its height then."""
    left, bottom, right, top = view.bounds
    beside, around = (TIER * (view.margins[i] + view.margins[i + 2]) for i in (0, 1))
    point = max((right - left) / (room - beside), (top - bottom) / (view.tallest - around))
    return point, (top - bottom) / point + around
