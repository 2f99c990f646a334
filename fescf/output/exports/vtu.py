"""The fields of the whole throw, for ParaView and other post-processors."""

from pathlib import Path

import meshio

from fescf.fem.mesh import Floats
from fescf.files import atomic
from fescf.output.scenes.subjects import Solutions, subjects
from fescf.scf.result import FeFactors


def write_vtu(solutions: Solutions, factors: FeFactors, folder: Path) -> list[Path]:
    """One file a solution. Each peak gets an array of its own, because nominal stresses differ."""
    paths = []
    for purpose, solution in solutions.items():
        whole = solution.whole()
        arrays: dict[str, Floats] = {}
        for case, field in whole.fields.items():
            arrays |= {f"{case}_displacement": field.displacement, f"{case}_stress": field.stress}
        for subject in subjects(solutions, factors):
            if subject.purpose == purpose:
                stress = subject.measure.of(whole.fields[subject.load_case].stress)
                for peak in subject.peaks:
                    place = subject.place(peak).replace(" ", "_")
                    arrays[f"{subject.load_case}_over_nominal_{place}"] = stress / peak.nominal_stress
        # Single precision halves the file, and is far finer than the solution.
        arrays = {name: values.astype("f4") for name, values in arrays.items()}
        mesh = meshio.Mesh(whole.mesh.points, [("tetra10", whole.mesh.cells.astype("i4"))], arrays)
        paths.append(folder / f"{purpose}.vtu")
        with atomic(paths[-1]) as temporary:
            mesh.write(temporary, file_format="vtu")
    return paths
