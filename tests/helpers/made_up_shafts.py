"""Made-up CAD files with the traits of real ones. Each function leaves a model for `found` to read."""

import gmsh
import numpy as np

from fescf.cad.imported.bodies import points_on
from fescf.cad.imported.formats import read_cad_file
from fescf.cad.imported.jobs import find_shaft
from fescf.cad.meshing.elements import start_gmsh
from fescf.errors import InputError
from validation.shafts import occ, save, throws_in_line, tumble

# The webs lie at x = 40 to 90 and 180 to 230.
PLAIN = {
    "throw": {"eccentricity": 90, "web_centre": 65, "bearing_span": 270},
    "crankpin": {"diameter": 100, "fillet_radius": 14},
    "journal": {"diameter": 110, "fillet_radius": 14},
    "web": {"thickness": 50, "width": 160},
}
OIL_BORE = {"diameter": 12, "outlet_radius": 3}


def tables(**changes):
    return {key: PLAIN.get(key, {}) | changes.get(key, {}) for key in PLAIN | changes}


def two_throws(**changes):
    return throws_in_line([tables(**changes)] * 2, [0, 180])


def cylinder(*arguments):
    return [(3, occ.addCylinder(*arguments))]


def rods(*sections):
    """A new model of cylinders along x, each (length, y, diameter)."""
    start_gmsh()
    gmsh.clear()
    starts = np.cumsum([0, *(length for length, _, _ in sections)])
    parts = [
        cylinder(x, y, 0, length, 0, 0, size / 2)[0]
        for x, (length, y, size) in zip(starts, sections, strict=False)
    ]
    return occ.fuse(parts[:1], parts[1:])[0]


def sharp_throw():
    """The webs are discs, one about each axis."""
    return rods((80, 0, 110), (50, 0, 300), (90, 90, 100), (50, 90, 310), (80, 0, 110))


def circles(*wanted):
    """The edges that lie on these circles about x, each (x, y, radius)."""
    occ.synchronize()

    def on(points, x, y, radius):
        return np.hypot(points[:, 0] - x, np.hypot(points[:, 1] - y, points[:, 2]) - radius).max() < 1e-3

    return [tag for _, tag in occ.getEntities(1) if any(on(points_on(tag, 5), *one) for one in wanted)]


def read_here(path, body=None, unit=None):
    """As `read_shaft`, but in this process, which is quicker."""
    file = read_cad_file(path)
    shaft = find_shaft(path, str(hash(file.content)), file.unit, unit, body, file.part_sizes)
    if isinstance(shaft, InputError):
        raise shaft
    return shaft


def found(folder, suffix=".step", seed=1, **options):
    """The current model, moved and turned, through a file."""
    tumble(seed)
    return read_here(save(folder / f"shaft{suffix}"), **options)
