"""Lays out a picture: its panels with their titles, marks and colour scales."""

import textwrap

from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import Normalize
from matplotlib.figure import Figure
from matplotlib.patheffects import withStroke

from fescf.output.plots.figures import encoded
from fescf.output.rendering import panels
from fescf.output.rendering.panels import PIXELS, Mark, Panel
from fescf.output.scenes import scene
from fescf.output.scenes.body import Body
from fescf.output.scenes.cases import SolvedCase
from fescf.rule.factors import FACTORS
from fescf.scf.result import Peak

_COLUMNS = 3
_LABEL_BOX = {"boxstyle": "round,pad=0.3", "facecolor": "white", "edgecolor": "0.3"}


def stress_page(name: str, body: Body, case: SolvedCase) -> bytes:
    """A PNG file's content."""
    figure, (whole, *close_ups) = _page(1 + len(case.peaks), 6, 0.6)
    title = textwrap.fill(f"{name}: {case.title.lower()}", 34 * min(1 + len(case.peaks), _COLUMNS))
    figure.suptitle(title, fontsize=15, fontweight="bold", parse_math=False)
    panel = panels.stress_overview(body, case)
    _show(whole, panel, "Whole throw", 12)
    _add_scale(whole, case, case.peaks[0])
    # Labels go above and below in turn; of two outlets, the upper goes above, so that no lines cross.
    order = 1 if len(panel.marks) == 2 and case.purpose == "oil_bore" else 0
    for index, mark in enumerate(sorted(panel.marks, key=lambda mark: mark.pixel[order])):
        place = mark.pixel[0] / PIXELS, (0.95, 0.03)[index % 2]
        _label(whole, mark, case.place(mark.peak) + (" (hidden)" if mark.hidden else ""), place, 10)
    for axes, peak in zip(close_ups, case.peaks, strict=True):
        panel, factor = panels.stress_close_up(body, case, peak), FACTORS[peak.factor]
        cut = f"{abs(peak.angle_around):.0f}° from the crank plane"
        cut = "through the peak" if factor.at_oil_bore else cut
        _show(axes, panel, f"{case.place(peak).capitalize()}, cut {cut}", 12)
        _add_scale(axes, case, peak)
        value = f"{factor.mathtext} = {peak.value:.3f}{scene.caveat(peak)}"
        _label(axes, panel.marks[0], value, (0.5, 0.92), 14)
    return encoded(figure, "png")


def mesh_page(body: Body, case: SolvedCase) -> bytes:
    """A PNG file's content, with a close-up at each of this load case's peaks."""
    figure, (whole, *close_ups) = _page(1 + len(case.peaks), 5.3, 0)
    _show(whole, panels.mesh_overview(body, case), "Whole throw", 14)
    cut = "" if case.purpose == "oil_bore" else ", cut in the crank plane"
    for axes, peak in zip(close_ups, case.peaks, strict=True):
        _show(axes, panels.mesh_close_up(body, peak), case.place(peak).capitalize() + cut, 14)
    return encoded(figure, "png")


def _page(count: int, row_height: float, heading: float) -> tuple[Figure, list[Axes]]:
    """Heights in inches."""
    rows, columns = -(-count // _COLUMNS), min(count, _COLUMNS)
    figure = Figure(figsize=(5 * columns, row_height * rows + heading), dpi=110, layout="constrained")
    return figure, [figure.add_subplot(rows, columns, index + 1) for index in range(count)]


def _show(axes: Axes, panel: Panel, title: str, size: int) -> None:
    axes.imshow(panel.image)
    axes.set_title(title, fontsize=size)
    axes.set_axis_off()


def _add_scale(axes: Axes, case: SolvedCase, peak: Peak) -> None:
    levels = scene.colour_levels(case.highest(peak))
    colours = ScalarMappable(Normalize(0, levels[-1]), scene.colour_bands(levels))
    bar = axes.figure.colorbar(colours, ax=axes, location="bottom", pad=0.02, shrink=0.94, extend="max")
    bar.set_ticks(levels[::2].tolist())
    bar.set_label(scene.scale_text(case, peak), fontsize=10)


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
