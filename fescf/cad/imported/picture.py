"""The whole shaft as marked triangles."""

import numpy as np

from fescf.cad.imported.found import Picture
from fescf.cad.imported.skin import Skin
from fescf.cad.imported.survey import Survey
from fescf.fem.mesh import Floats


def picture_of(skin: Skin, surveys: list[Survey]) -> Picture:
    first = surveys[0].skin
    skin = skin.seen_from(skin.axes @ (first.origin - skin.origin), first.axes @ skin.axes.T)
    marks = np.zeros(skin.faces.max() + 1, "<i1")
    for survey in surveys:
        for fillet, faces in survey.fillets:
            marks[faces] = 1 if fillet.place == "crankpin_fillet" else 2
        marks[survey.outlet_faces] = 3
    starts = [float((survey.skin.origin - first.origin) @ first.axes[0]) for survey in surveys]
    ends = [start + survey.span for start, survey in zip(starts, surveys, strict=True)]
    corners, places = skin.corners, marks[skin.faces]
    for cut in np.unique(np.round(starts + ends, 6)):
        crossing = (corners[..., 0] < cut).sum(axis=1) % 3 > 0
        corners = np.concatenate([corners[~crossing], *_split(corners[crossing], cut)])
        places = np.concatenate([places[~crossing], *[places[crossing]] * 3])
    x = corners[..., 0].mean(axis=1)
    throws = np.searchsorted(starts, x)
    throws[x > np.array([0, *ends])[throws]] = 0
    rows = np.ascontiguousarray(corners.reshape(-1, 3), "<f4").view("V12").ravel()
    points, triangles = np.unique(rows, return_inverse=True)
    return Picture(
        points=points.tobytes(),
        triangles=triangles.astype("<i4").tobytes(),
        throws=throws.astype("<i2").tobytes(),
        places=places.tobytes(),
    )


def _split(corners: Floats, x: float) -> list[Floats]:
    """Each triangle that crosses this plane as three that do not."""
    before = corners[..., 0] < x
    alone = (before == (before.sum(axis=1) == 1)[:, None]).argmax(axis=1)
    tip, left, right = (corners[np.arange(len(corners)), (alone + step) % 3] for step in range(3))
    near, far = (tip + (x - tip[:, :1]) / (end - tip)[:, :1] * (end - tip) for end in (left, right))
    return [
        np.stack(triangle, axis=1) for triangle in ((tip, near, far), (near, left, right), (near, right, far))
    ]
