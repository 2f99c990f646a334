"""Where each fillet lies in the throw's axes."""

from dataclasses import dataclass

import numpy as np

from fescf.fem.mesh import Floats, Mask
from fescf.inputs.fillet import FilletProfile
from fescf.inputs.geometry import Geometry


@dataclass(frozen=True)
class Ring:
    """A fillet's profile, turned about its shaft."""

    name: str  # of its surface in the mesh
    place: int  # which web
    profile: FilletProfile
    face: float  # x of the web face
    outwards: int  # the sense of x from that face along the shaft
    axis: float  # y of the shaft
    inwards: int  # the sense of y from this shaft to the other
    assessed: bool = True

    def section(self, points: Floats) -> tuple[Floats, Floats]:
        """Depth in front of the face, and radius."""
        return self.outwards * (points[:, 0] - self.face), np.hypot(points[:, 1] - self.axis, points[:, 2])

    def around(self, points: Floats) -> Floats:
        """Degrees from the crank plane, on the side that faces the other shaft."""
        return np.degrees(np.arctan2(points[:, 2], self.inwards * (points[:, 1] - self.axis)))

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


def rings(geometry: Geometry, webs: int = 2) -> list[Ring]:
    """The fillets of the first web, or of both."""
    found = []
    for web, side in enumerate(geometry.sides[:webs]):
        sense, pin_axis = 1 - 2 * web, geometry.throw.eccentricity
        pin_face, journal_face = geometry.axial(web, side.pin_face), geometry.axial(web, side.journal_face)
        found += [
            Ring(f"crankpin_fillet_{web}", web, side.crankpin.profile, pin_face, sense, pin_axis, -1),
            Ring(
                f"journal_fillet_{web}",
                web,
                side.journal.profile,
                journal_face,
                -sense,
                0,
                1,
                not geometry.semi_built,
            ),
        ]
    return found
