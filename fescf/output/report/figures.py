"""Every picture of a report. One that fails is noted, and costs nothing else."""

import warnings
from base64 import b64encode
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from fescf.assessment.factors.comparison import ScfResult, compare
from fescf.cad.built.dimensions import solid_of
from fescf.inputs.crank.crank import Crank
from fescf.output.drawing.figure import draw_throw
from fescf.output.plots.figures import as_svg
from fescf.output.report.plots import comparison_figure, trace_figure

# By the start of a file's name: the part of the report that shows it, and its caption.
_FILES = {
    "mesh_fillets": ("mesh", "The last mesh for the fillets, with any mirror images."),
    "mesh_oil_bore": ("mesh", "The last mesh for the oil bore, with any mirror images."),
    "bending": ("stress", "Pure bending: von Mises stress over the nominal stress."),
    "three_point": ("stress", "Three-point bending: von Mises stress over the nominal stress."),
    "torsion": ("stress", "Torsion: the largest shear stress over the nominal stress."),
    "oil_bending": ("stress", "Oil bore in bending: the largest principal stress over the nominal stress."),
    "oil_bore_torsion": (
        "stress",
        "Oil bore in torsion: the largest principal stress over the nominal stress.",
    ),
    "cycle": ("engine", "Pressure, forces and moments over the cycle, with their half ranges."),
    "vibration": ("engine", "Torsional stress against speed."),
    "strength": ("treatment", "Stress against strength in the hardened layer."),
    "local_factors": ("treatment", "The local factors below the surface."),
}


@dataclass(frozen=True)
class Picture:
    caption: str
    source: str  # a data URL


class Gallery:
    def __init__(self) -> None:
        self.parts: dict[str, list[Picture]] = defaultdict(list)
        self.failures: list[str] = []

    @contextmanager
    def attempt(self, what: str) -> Iterator[None]:
        try:
            yield
        except Exception as error:  # no picture is worth the numbers
            self.failures.append(f"{what} could not be drawn: {error}")
            warnings.warn(self.failures[-1], stacklevel=3)

    def add(self, part: str, caption: str, content: bytes, kind: str = "svg+xml") -> None:
        self.parts[part].append(Picture(caption, f"data:image/{kind};base64,{b64encode(content).decode()}"))

    def add_files(self, paths: Sequence[Path]) -> None:
        """The PNG files that were written with this result."""
        for path in paths:
            for start, (part, caption) in _FILES.items():
                if path.suffix == ".png" and path.name.startswith(start):
                    self.add(part, caption, path.read_bytes(), "png")

    def draw(self, crank: Crank, scf: ScfResult | None) -> None:
        with self.attempt("The throw"):
            drawing = as_svg(draw_throw(crank.name, crank))
            self.add("drawing", "The throw as fescf read it. Lengths in mm.", drawing)
        if scf:
            with self.attempt("The chart of the factors"):
                chart = as_svg(comparison_figure(compare(crank, scf.fe)))
                self.add("factors", "FE factors beside those of the empirical formulas.", chart)
            with self.attempt("The stress around and along the fillets"):
                self._traces(scf)

    def _traces(self, scf: ScfResult) -> None:
        from fescf.scf.profiles.traces import fillet_traces  # loads SciPy

        solid = solid_of(scf.crank)
        traces = fillet_traces(solid, scf.crank.elasticity, scf.fe, scf.solutions()["fillets"])
        for fillet, own in traces.items():
            name = fillet.place.replace("_", " ").capitalize()
            name += f", web {fillet.web + 1}" if solid.distinct_webs > 1 else ""
            self.add("traces", f"{name}: stress around and along it.", as_svg(trace_figure(own)))
