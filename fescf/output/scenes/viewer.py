"""What the window shows, and the ways in which the user can change it."""

import math
from functools import cache
from typing import Any

import numpy as np
import pyvista as pv

from fescf.fem.mesh import Floats
from fescf.output.scenes import scene
from fescf.output.scenes.body import Body, displacement_of
from fescf.output.scenes.layers import PLACE, Layers, deformed
from fescf.output.scenes.subjects import MEASURES, Solutions, Subject, choose, subjects
from fescf.scf.result import FeFactors, Peak

_BAR = {"title": "", "fmt": "%.2f", "color": "black", "label_font_size": 14, "vertical": True}
_BAR |= {"position_x": 0.9, "position_y": 0.15, "height": 0.7, "width": 0.06}
_BAR |= {"fill": True, "background_color": "white"}
_DEFORMATION = 0.06  # the largest displacement as it is drawn, at most, over the throw's size


class Viewer:
    def __init__(self, plotter: pv.Plotter, solutions: Solutions, factors: FeFactors, load_case: str) -> None:
        self.plotter = plotter
        self.subject = choose(solutions, factors, load_case)
        self.measure = self.subject.measure
        self.focus: Peak | None = None
        self.cut = self.element_edges = self.deformed = False
        self._subjects = subjects(solutions, factors)
        self._bodies = cache(lambda purpose: Body(solutions[purpose]))
        self._layers = cache(lambda purpose, cut: Layers(self._bodies(purpose), cut))
        self._actors: set[str] = set()
        self.overview()

    @property
    def body(self) -> Body:
        return self._bodies(self.subject.purpose)

    @property
    def scaled_by(self) -> Peak:
        """The peak whose nominal stress divides the colours."""
        return self.focus or self.subject.peaks[0]

    @property
    def magnification(self) -> float:
        """A round number, or 0 for the undeformed shape."""
        largest = np.abs(self.body.whole.fields[self.subject.load_case].displacement).max()
        if not (self.deformed and largest):
            return 0
        exact = _DEFORMATION * self.body.skin.length / largest
        decade = 10.0 ** math.floor(math.log10(exact))
        return float(max(step * decade for step in (1, 2, 5) if step == 1 or step * decade <= exact))

    def next_load_case(self) -> None:
        before, focused = self.subject.purpose, self.focus
        self._select(self._subjects[(self._subjects.index(self.subject) + 1) % len(self._subjects)], None)
        if focused or self.subject.purpose != before:
            self.overview()
        else:
            self._draw()

    def next_measure(self) -> None:
        measures = list(MEASURES.values())
        self.measure = measures[(measures.index(self.measure) + 1) % len(measures)]
        self._draw()

    def toggle_cut(self) -> None:
        self.cut = not self.cut
        if self.focus and not self._hidden(self.focus):
            self._look_at(self.focus)
        else:
            self.overview()

    def toggle_element_edges(self) -> None:
        self.element_edges = not self.element_edges
        self._draw()

    def toggle_deformed(self) -> None:
        self.deformed = not self.deformed
        if self.focus:
            self._look_at(self.focus)
        else:
            self._draw()

    def next_peak(self) -> None:
        """Through the peaks of this load case, and then on to the next one's."""
        stops = [(subject, peak) for subject in self._subjects for peak in subject.peaks]
        here = stops.index((self.subject, self.scaled_by))
        subject, peak = stops[(here + bool(self.focus)) % len(stops)]
        self._select(subject, peak)
        self.cut &= not self._hidden(peak)
        self._look_at(peak)

    def overview(self) -> None:
        self.focus = None
        self._draw()
        scene.look(self.plotter, np.array(self.body.skin.center), *self._eye(), 0.42 * self.body.skin.length)

    def probe(self, surface: Any, point: int) -> str:
        """The values at a point of a surface that is shown, which gets a mark."""
        data, case = pv.wrap(surface).point_data, self.subject.load_case
        stress = np.asarray(data[case][point], float)
        value = float(self.measure.of(stress))
        self._dot(np.array(surface.GetPoint(point)), "black", name="probe")
        self._actors.add("probe")

        def listed(values: Any, form: str) -> str:
            return ", ".join(format(value, form) for value in values)

        return (
            f"At {listed(data[PLACE][point], 'z.1f')} mm: {self.measure.name} {value:.4g} N/mm², "
            f"{value / self.scaled_by.nominal_stress:.3f} times nominal\n"
            f"Stress xx, yy, zz, xy, yz, xz: {listed(stress, 'z.3f')} N/mm²\n"
            f"Displacement: {listed(data[displacement_of(case)][point], 'z.3g')} mm"
        )

    def _select(self, subject: Subject, focus: Peak | None) -> None:
        self.subject, self.measure, self.focus = subject, subject.measure, focus

    def _eye(self) -> tuple[Floats, Floats]:
        if self.cut:
            return np.array([-0.2, 0.1, 0.97]), np.array([0.0, 1, 0])
        return scene.viewpoint(self.body, self.subject)

    def _twins(self, peak: Peak) -> list[Floats]:
        """Those that the cut has left."""
        near = 2e-3 * self.body.skin.length
        return [twin for twin in self.body.twins(peak) if not self.cut or twin[2] < near]

    def _hidden(self, peak: Peak) -> bool:
        return not self._twins(peak)

    def _spot(self, peak: Peak) -> tuple[Floats, Floats]:
        """Where the peak's best visible image is drawn, and the surface's normal there."""
        eye, skin = self._eye()[0], self.body.skin
        position = max(self._twins(peak), key=lambda twin: float(self.body.normal_at(twin) @ eye))
        nearest = np.linalg.norm(skin.points - position, axis=1).argmin()
        moved = self.magnification * skin.point_data[displacement_of(peak.load_case)][nearest]
        return position + moved, self.body.normal_at(position)

    def _look_at(self, peak: Peak) -> None:
        self._draw()
        (position, normal), notch = self._spot(peak), self.body.notch(peak)
        if notch.outwards is not None:
            eye = notch.outwards + 0.5 * normal
        else:
            # From between the webs: along the normal, the other web would hide the fillet.
            radial = normal * [0, 1, 1]
            eye = radial / max(float(np.linalg.norm(radial)), 0.1) + [0.25 * np.sign(normal[0]), 0, 0]
        if self.cut:
            eye = 0.4 * eye + [0, 0, 1]
        eye = eye / np.linalg.norm(eye)
        up = np.array([0.0, 1, 0] if abs(eye[1]) < 0.8 else [0.0, 0, -np.sign(eye[1])])
        scene.look(self.plotter, position, eye, up, 4 * notch.radius)

    def _reach(self) -> float:
        if self.measure == self.subject.measure:
            return self.subject.reach(self.scaled_by)
        whole = self.body.whole
        names = {peak.surface for peak in self.subject.peaks} & set(whole.mesh.surfaces)
        nodes = np.concatenate([whole.mesh.nodes_of(name) for name in names])
        highest = self.measure.of(whole.fields[self.subject.load_case].stress[nodes]).max()
        return float(highest / self.scaled_by.nominal_stress)

    def _draw(self) -> None:
        plotter: Any = self.plotter
        plotter.suppress_rendering = True
        for name in self._actors:
            plotter.remove_actor(name)
        if plotter.scalar_bars:
            plotter.remove_scalar_bar()
        others = set(plotter.actors)
        layers, levels = self._layers(self.subject.purpose, self.cut), scene.colour_levels(self._reach())
        shape = self.subject.load_case, self.magnification
        bar: dict[str, Any] = {"show_scalar_bar": True, "scalar_bar_args": _BAR | {"n_labels": len(levels)}}
        for surface, style in zip(layers.surfaces, (bar, {"lighting": False}), strict=False):
            shown = deformed(surface, *shape)
            scene.add_stress(plotter, shown, self.subject, self.scaled_by, levels, self.measure, **style)
        # Else a line is half hidden by the face that it lies in.
        plotter.mapper.SetResolveCoincidentTopologyToPolygonOffset()
        for lines in layers.outline:
            scene.add_edges(plotter, deformed(lines, *shape))
        for lines in layers.element_edges if self.element_edges else ():
            scene.add_edges(plotter, deformed(lines, *shape), width=1)
        for peak in [self.focus] if self.focus else self.subject.peaks:
            if not self._hidden(peak):
                self._mark(peak)
        self._actors = set(plotter.actors) - others
        plotter.suppress_rendering = False

    def _dot(self, position: Floats, colour: str, name: str | None = None) -> None:
        style: dict[str, Any] = {"point_size": 10, "render_points_as_spheres": True, "lighting": False}
        self.plotter.add_mesh(
            pv.PolyData(position[None]), color=colour, name=name, pickable=False, reset_camera=False, **style
        )

    def _mark(self, peak: Peak) -> None:
        """A dot on the peak, and its label at the end of a line, where it covers no high stress."""
        (position, normal), notch = self._spot(peak), self.body.notch(peak)
        normal = normal if notch.outwards is None else notch.outwards
        # The part of z sends the labels of two outlets on the flanks opposite ways.
        away = np.sign([0, normal[1] + 0.1 * normal[2], normal[2] + 0.1])
        end = position + (2 * notch.radius if self.focus else 0.2 * self.body.skin.length) * away
        self._dot(position, "white")
        scene.add_edges(self.plotter, pv.Line(position, end))
        self.plotter.add_point_labels(
            end[None],
            [f"{peak.factor} = {peak.value:.3f}{scene.verdict(peak)}, {self.subject.place(peak)}"],
            always_visible=True,
            show_points=False,
            font_size=15,
            text_color="black",
            shape_color="white",
            reset_camera=False,
        )
