"""The fields of the whole throw, for ParaView and other post-processors."""

from pathlib import Path

import meshio

from fescf.fem.mesh import Floats
from fescf.files import atomic
from fescf.output.scenes.cases import Solutions, solved_cases
from fescf.scf.result import FeFactors


def write_vtu(solutions: Solutions, factors: FeFactors, folder: Path) -> list[Path]:
    """One file a solution. Each peak gets an array of its own, because nominal stresses differ."""
    paths = []
    for purpose, solution in solutions.items():
        whole = solution.whole()
        arrays: dict[str, Floats] = {}
        for name, field in whole.fields.items():
            arrays |= {f"{name}_displacement": field.displacement, f"{name}_stress": field.stress}
        for case in solved_cases(solutions, factors):
            if case.purpose == purpose:
                stress = case.measure.of(whole.fields[case.load_case].stress)
                for peak in case.peaks:
                    place = case.place(peak).replace(" ", "_")
                    arrays[f"{case.load_case}_over_nominal_{place}"] = stress / peak.nominal_stress
        # Single precision halves the file, and is far finer than the solution.
        arrays = {name: values.astype("f4") for name, values in arrays.items()}
        mesh = meshio.Mesh(whole.mesh.points, [("tetra10", whole.mesh.cells.astype("i4"))], arrays)
        paths.append(folder / f"{purpose}.vtu")
        with atomic(paths[-1]) as temporary:
            mesh.write(temporary, file_format="vtu")
    return paths
