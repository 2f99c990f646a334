"""The map of FE over empirical factors."""

import numpy as np
from matplotlib import colors, lines, patches
from matplotlib.figure import Figure

FACTORS = {"alpha_B": r"$\alpha_B$", "alpha_T": r"$\alpha_T$", "beta_B": r"$\beta_B$", "beta_T": r"$\beta_T$"}
STEPS = [0, 0.7, 0.85, 0.95, 1, 1.05, 1.15, 1.4, 100]


def draw_map(runs, path):
    figure = Figure(figsize=(10, 8), layout="constrained")
    panels = figure.subplots(2, 2, sharex=True, sharey=True)
    shades = colors.BoundaryNorm(STEPS[1:-1], 256, extend="both")
    s = np.array([run["dimensions"]["S/D"] for run in runs])
    w = np.array([run["dimensions"].get("W/D") or run["dimensions"]["W_red/D"] for run in runs])
    for axes, (factor, symbol) in zip(panels.flat, FACTORS.items(), strict=True):
        formula, valid = np.array([run["empirical"][factor] for run in runs]).T
        # A formula that gives no positive value is as unsafe as can be.
        ratio = np.array([run["fe"][factor] for run in runs]) / np.maximum(formula, 1e-9)
        axes.add_patch(patches.Rectangle((-1, 0.2), 1.5, 0.6, color="0.92", zorder=0))
        for chosen, marker in (valid == 1, "o"), (valid == 0, "^"):
            dots = axes.scatter(
                s[chosen],
                w[chosen],
                70,
                ratio[chosen],
                marker=marker,
                cmap="RdBu_r",
                norm=shades,
                edgecolors="0.25",
                linewidths=0.6,
            )
        axes.set(title=symbol, xlim=(-0.87, 0.77), xlabel="overlap s", ylabel="web thickness w")
        axes.label_outer()
    figure.colorbar(dots, ax=panels, shrink=0.7, label="FE over formula; red is unsafe")
    key = [
        lines.Line2D([], [], marker=marker, ls="", mfc="white", mec="0.25", ms=8, label=label)
        for marker, label in (("o", "every dimension in range"), ("^", "some dimension out of range"))
    ]
    key.append(patches.Patch(color="0.92", label="the formulas' range of s and w"))
    figure.legend(handles=key, loc="outside lower center", ncols=3, frameon=False)
    figure.savefig(path, dpi=100)
