"""Where each fillet lies in the throw's axes."""

from dataclasses import dataclass

import numpy as np

from fescf.cad.frame import Frame
from fescf.contours.fillet import FilletProfile
from fescf.fem.mesh import Floats, Mask
from fescf.rule.factors import Place


@dataclass(frozen=True)
class FilletNotch:
    """A fillet's profile, turned about its shaft."""

    place: Place
    web: int
    profile: FilletProfile
    face: float  # x of the web face
    outwards: int  # the sense of x from that face along the shaft
    axis: float  # y of the shaft
    inwards: int  # the sense of y from this shaft to the other
    assessed: bool = True
    stray: float = 0  # how far the faces of a CAD file may lie from the profile

    @property
    def name(self) -> str:
        """Of its surface in the mesh."""
        return f"{self.place}_{self.web}"

    @property
    def number(self) -> int:
        return self.web

    @property
    def radius(self) -> float:
        """The smallest."""
        return self.profile.smallest_radius

    def vectors(self, axial: Floats, radial: Floats, degrees: Floats | float) -> Floats:
        """From parts out of the web and away from the shaft's axis, at these angles round it."""
        around = np.radians(degrees)
        parts = self.outwards * axial, self.inwards * radial * np.cos(around), radial * np.sin(around)
        return np.stack(np.broadcast_arrays(*parts), axis=-1)

    def points(self, depth: Floats, radius: Floats, degrees: Floats | float) -> Floats:
        """The reverse of `section` and `around`."""
        return np.asarray(self.vectors(depth, radius, degrees) + np.array([self.face, self.axis, 0]))

    def section(self, points: Floats) -> tuple[Floats, Floats]:
        """Depth in front of the face, and radius."""
        return self.outwards * (points[:, 0] - self.face), np.hypot(points[:, 1] - self.axis, points[:, 2])

    def around(self, points: Floats) -> Floats:
        """Degrees from the crank plane, on the side that faces the other shaft."""
        return np.degrees(np.arctan2(points[:, 2], self.inwards * (points[:, 1] - self.axis)))

    def frame(self, position: Floats) -> Frame:
        around, (_, turn, radius) = self.around(position[None]), self.nearest(position[None])
        normal = self.vectors(np.sin(turn), np.cos(turn), around)
        return Frame(position, normal[0], self.vectors(np.zeros(1), np.ones(1), around + 90)[0], radius[0])

    def in_fine_zone(self, points: Floats) -> Mask:
        """Where the rule's mesh recommendations apply (M53 Appendix III 2.1)."""
        return np.abs(self.around(points)) <= 90

    def nearest(self, points: Floats) -> tuple[Floats, Floats, Floats]:
        """The distance to the fillet, and its turn and local radius at the nearest place."""
        depth, radius = self.section(points)
        found = []
        for arc in self.profile.arcs:
            axial, radial = arc.centre[0] - depth, arc.centre[1] - radius
            turn = np.clip(
                (np.arctan2(axial, radial) + 0.75 * np.pi) % (2 * np.pi) - 0.75 * np.pi, arc.start, arc.end
            )
            distance = np.hypot(axial - arc.radius * np.sin(turn), radial - arc.radius * np.cos(turn))
            found.append([distance, turn, np.full(len(points), arc.radius)])
        table = np.array(found)
        distance, turn, local = table[table[:, 0].argmin(axis=0), :, np.arange(len(points))].T
        return distance, turn, local
