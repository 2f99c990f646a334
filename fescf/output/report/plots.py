"""The report's own plots: the throw, FE beside the formulas, and the stress around and along each fillet."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

from matplotlib.figure import Figure
from matplotlib.patches import Patch

from fescf.assessment.factors.comparison import Comparison, ScfResult, compare
from fescf.cad.source import solid_of
from fescf.inputs.crank.crank import Crank
from fescf.output.drawing.figure import draw_throw
from fescf.output.plots.figures import LEGEND_BELOW, as_svg
from fescf.output.report.figures import Gallery
from fescf.rule.factors import FACTORS

if TYPE_CHECKING:
    from fescf.scf.profiles.traces import Trace

_FE, _FORMULA = "#1f5a96", "#e6a23c"
_CASES = {
    "bending": ("pure bending", "C0-"),
    "three_point": ("three-point bending", "C2-."),
    "torsion": ("torsion", "C3--"),
}


def add_plots(gallery: Gallery, crank: Crank, scf: ScfResult | None) -> None:
    with gallery.attempt("The throw"):
        drawing = as_svg(draw_throw(crank.name, crank))
        gallery.add("drawing", "The throw as fescf read it. Lengths in mm.", drawing)
    if scf:
        with gallery.attempt("The chart of the factors"):
            chart = as_svg(comparison_figure(compare(crank, scf.fe)))
            gallery.add("factors", "FE factors beside those of the empirical formulas.", chart)
        with gallery.attempt("The stress around and along the fillets"):
            _add_traces(gallery, scf)


def _add_traces(gallery: Gallery, scf: ScfResult) -> None:
    from fescf.scf.profiles.traces import fillet_traces  # loads SciPy

    solid = solid_of(scf.crank)
    traces = fillet_traces(solid, scf.crank.elasticity, scf.fe, scf.solutions()["fillets"])
    for fillet, own in traces.items():
        name = fillet.place.replace("_", " ").capitalize()
        name += f", web {fillet.web + 1}" if solid.distinct_webs > 1 else ""
        gallery.add("traces", f"{name}: stress around and along it.", as_svg(trace_figure(own)))


def comparison_figure(webs: Sequence[Mapping[str, Comparison]]) -> Figure:
    figure = Figure(figsize=(9, 0.4 + 2.5 * len(webs)), layout="constrained")
    legend = {}
    for number, web in enumerate(webs, 1):
        axes = figure.add_subplot(len(webs), 1, number)
        for x, found in enumerate(web.values()):
            bars = []
            if fe := found.fe:
                bars.append((fe.value, _FE, "FE" if fe.passed else "FE, NOT TRUSTED", fe.passed))
            if formula := found.empirical:
                label = "formula, invalid here" if formula.invalid else "formula"
                bars.append((formula.value, _FORMULA, label, not formula.invalid))
            for index, (value, colour, label, valid) in enumerate(bars):
                fill, hatch = (colour, "") if valid else ("white", "////")
                place = x + 0.38 * (index - (len(bars) - 1) / 2)
                bar = axes.bar(place, value, 0.36, facecolor=fill, edgecolor=colour, hatch=hatch)
                axes.bar_label(bar, fmt="%.2f", fontsize=9)
                legend[label] = Patch(facecolor=fill, edgecolor=colour, hatch=hatch, label=label)
        axes.set_xticks(range(len(web)), [FACTORS[name].mathtext for name in web], fontsize=12)
        axes.set(ylabel="Factor", title=f"Web {number}" if webs[1:] else "")
        axes.margins(y=0.12)
        axes.spines[["top", "right"]].set_visible(False)
    figure.legend(handles=list(legend.values()), loc="outside lower center", ncols=4, frameon=False)
    return figure


def trace_figure(traces: "Sequence[Trace]") -> Figure:
    """Of one fillet."""
    figure = Figure(figsize=(9, 3.2), layout="constrained")
    around, along = figure.subplots(1, 2, sharey=True)
    for trace in traces:
        peak, (case, style) = trace.peak, _CASES[trace.peak.load_case]
        symbol = FACTORS[peak.factor].mathtext
        label = f"{case}: {symbol} = {peak.value:.3f}{'' if peak.passed else ' NOT TRUSTED'}"
        around.plot(trace.angles_around, trace.around, style, label=label)
        along.plot(trace.angles_along, trace.along, style)
        for axes, angle in (around, peak.angle_around), (along, peak.angle_along):
            axes.plot(angle, peak.value, "o", color=style[:2], mfc="white", clip_on=False)
    for sign in -1, 1:
        around.axvspan(90 * sign, 180 * sign, color="0.93", zorder=0)
    around.set(xlim=(-180, 180), xticks=range(-180, 181, 45), ylim=(0, None))
    around.set(xlabel="Around, from the crank plane, degrees", ylabel="Stress / nominal stress")
    along.set(xlabel="Along, from the shaft (0) to the web (90), degrees")
    along.margins(x=0)
    for axes in around, along:
        axes.grid(alpha=0.3)
    figure.legend(**LEGEND_BELOW)
    return figure
