"""Making and saving the figure of a plot. Matplotlib is imported only when one is made."""

import io
import textwrap
import warnings
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

from fescf.files import atomic

if TYPE_CHECKING:
    from matplotlib.figure import Figure

LEGEND_BELOW: dict[str, Any] = {"loc": "outside lower center", "ncols": 3, "frameon": False}


def titled_figure(title: str, width: float, height: float) -> "Figure":
    from matplotlib.figure import Figure

    figure = Figure(figsize=(width, height), dpi=110, layout="constrained")
    figure.suptitle(textwrap.fill(title, int(9 * width)), fontweight="bold", parse_math=False)
    return figure


def as_svg(figure: "Figure") -> bytes:
    return encoded(figure, "svg", metadata={"Date": None, "Creator": None})


def encoded(figure: "Figure", kind: str, **options: Any) -> bytes:
    """A file's content. The same figure always gives the same bytes."""
    from matplotlib import rc_context

    stream = io.BytesIO()
    style: Any = {"svg.hashsalt": "0", "hatch.linewidth": 0.5, "svg.fonttype": "path"}
    with rc_context(style), warnings.catch_warnings():
        # A letter of a name that the font lacks shows as a box, which needs no warning.
        warnings.filterwarnings("ignore", "Glyph .* missing from font")
        figure.savefig(stream, format=kind, **options)
    return stream.getvalue()


def write_figures(figures: "Mapping[str, Figure]", folder: Path) -> list[Path]:
    paths = [folder / f"{stem}.png" for stem in figures]
    for path, figure in zip(paths, figures.values(), strict=True):
        with atomic(path) as temporary:
            figure.savefig(temporary)
    return paths
