"""Writes geometry/shaft.step, a made-up three-throw shaft. Run it as `python -m scripts.example_shaft`."""

import math
import re
import tempfile
from pathlib import Path

from validation.shafts import occ, save, throws_in_line, tumbled_copy

TARGET = Path(__file__).parents[1] / "geometry" / "shaft.step"
# OpenCASCADE rounds an outlet to a fixed tolerance, so a small model needs fewer points, and bytes.
SHRINK = 60
PLAIN = {
    "throw": {"eccentricity": 95, "web_centre": 62, "bearing_span": 270},
    "crankpin": {"diameter": 120, "fillet_radius": 8},
    "journal": {"diameter": 135, "fillet_radius": 8},
    "web": {"thickness": 48, "width": 190},
    "oil_bore": {"diameter": 12, "outlet_radius": 3},
}
WEIGHTED = PLAIN | {"web": PLAIN["web"] | {"counterweight": {"radius": 150, "angle": 130}}}


def main():
    body = throws_in_line([WEIGHTED, PLAIN, WEIGHTED], [0, 120, 240], scale=1 / SHRINK)
    bolts = [
        (3, occ.addCylinder(*(v / SHRINK for v in (840, 88 * math.cos(a), 88 * math.sin(a), 60, 0, 0, 8))))
        for a in (math.pi / 3 * n for n in range(6))
    ]
    occ.cut(body, bolts)
    with tempfile.TemporaryDirectory() as folder:
        text = tumbled_copy(
            save(Path(folder, "small.brep")), Path(folder, "shaft.step"), 1, SHRINK
        ).read_text()
    header = (
        "ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION(('A made-up crankshaft'),'2;1');\n"
        "FILE_NAME('shaft.step','',(''),(''),'','fescf','');\n"
    )
    data = re.sub(r"\n +", "", text[text.index("FILE_SCHEMA") :]).replace(" = ", "=")
    TARGET.write_text(header + re.sub(r"(\.\d{8})\d+", r"\1", data))


if __name__ == "__main__":
    main()
