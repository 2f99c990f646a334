"""Making and saving the figure of a plot. Matplotlib is imported only when one is made."""

import textwrap
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING

from fescf.files import atomic

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def titled_figure(title: str, width: float, height: float) -> "Figure":
    from matplotlib.figure import Figure

    figure = Figure(figsize=(width, height), dpi=110, layout="constrained")
    figure.suptitle(textwrap.fill(title, int(9 * width)), fontweight="bold", parse_math=False)
    return figure


def write_figures(figures: "Mapping[str, Figure]", folder: Path) -> list[Path]:
    paths = [folder / f"{stem}.png" for stem in figures]
    for path, figure in zip(paths, figures.values(), strict=True):
        with atomic(path) as temporary:
            figure.savefig(temporary)
    return paths
