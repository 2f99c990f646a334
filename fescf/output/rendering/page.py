"""Lays out one load case's picture: the panels with their titles, marks and colour scales."""

import io
import textwrap

from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import Normalize
from matplotlib.figure import Figure
from matplotlib.patheffects import withStroke

from fescf.output.rendering.panels import PIXELS, Mark, Panel, close_up, overview
from fescf.output.scenes import scene
from fescf.output.scenes.body import Body
from fescf.output.scenes.subjects import Subject
from fescf.rule.factors import FACTORS
from fescf.scf.result import Peak

_COLUMNS = 3
_LABEL_BOX = {"boxstyle": "round,pad=0.3", "facecolor": "white", "edgecolor": "0.3"}


def draw_page(name: str, body: Body, subject: Subject) -> bytes:
    """A PNG file's content."""
    count = 1 + len(subject.peaks)
    rows, columns = -(-count // _COLUMNS), min(count, _COLUMNS)
    figure = Figure(figsize=(5 * columns, 6 * rows + 0.6), dpi=110, layout="constrained")
    title = textwrap.fill(f"{name}: {subject.title.lower()}", 34 * columns)
    figure.suptitle(title, fontsize=15, fontweight="bold", parse_math=False)

    axes, panel = figure.add_subplot(rows, columns, 1), overview(body, subject)
    _show(axes, panel, subject, "Whole throw")
    # Labels go above and below in turn; of two outlets, the upper goes above, so that no lines cross.
    order = 1 if len(panel.marks) == 2 and subject.purpose == "oil_bore" else 0
    for index, mark in enumerate(sorted(panel.marks, key=lambda mark: mark.pixel[order])):
        place = mark.pixel[0] / PIXELS, (0.95, 0.03)[index % 2]
        _label(axes, mark, subject.place(mark.peak) + (" (hidden)" if mark.hidden else ""), place, 10)

    for index, peak in enumerate(subject.peaks, 2):
        axes, panel = figure.add_subplot(rows, columns, index), close_up(body, subject, peak)
        where = f"cut {abs(peak.angle_around):.0f}° from the crank plane"
        where = "cut through the peak" if subject.purpose == "oil_bore" else where
        _show(axes, panel, subject, f"{subject.place(peak).capitalize()}, {where}")
        _label(axes, panel.marks[0], _value(peak), (0.5, 0.92), 14)

    stream = io.BytesIO()
    figure.savefig(stream, format="png")
    return stream.getvalue()


def _value(peak: Peak) -> str:
    return f"{FACTORS[peak.factor].mathtext} = {peak.value:.3f}{scene.verdict(peak)}"


def _show(axes: Axes, panel: Panel, subject: Subject, title: str) -> None:
    axes.imshow(panel.image)
    axes.set_title(title, fontsize=12)
    axes.set_axis_off()
    colours = ScalarMappable(Normalize(0, panel.levels[-1]), scene.colour_bands(panel.levels))
    bar = axes.figure.colorbar(colours, ax=axes, location="bottom", pad=0.02, shrink=0.94, extend="max")
    bar.set_ticks(panel.levels[::2].tolist())
    bar.set_label(scene.scale_text(subject, panel.scaled_by), fontsize=10)


def _label(axes: Axes, mark: Mark, text: str, place: tuple[float, float], size: int) -> None:
    halo = [withStroke(linewidth=3.5, foreground="white")]
    axes.plot(*mark.pixel, "o", markersize=9, markerfacecolor="none", color="black", path_effects=halo)
    axes.annotate(
        text,
        mark.pixel,
        place,
        textcoords="axes fraction",
        horizontalalignment="center",
        fontsize=size,
        color="black" if mark.peak.passed else "#c00000",
        bbox=_LABEL_BOX,
        arrowprops={"arrowstyle": "-", "shrinkB": 5, "ls": ":" if mark.hidden else "-", "path_effects": halo},
    )
