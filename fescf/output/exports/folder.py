"""The files with which a run can be repeated in another solver."""

import os
import warnings
from pathlib import Path

from fescf.cad.built.dimensions import solid_of
from fescf.files import prepare_folder, refuse_foreign, writing_to
from fescf.inputs.crank.crank import Crank
from fescf.output.exports.spreadsheet import FACTORS_HEADER, write_factors
from fescf.output.opening import Openable, crank_or_result

_PURPOSES = "fillets", "oil_bore"


def prepare_export(folder: Path) -> None:
    """Refuse a folder that takes no files, or in which a user's own file would be replaced."""
    from fescf.output.exports.deck import MARK
    from fescf.output.exports.mesh import VOLUME
    from fescf.output.geometry_files import STEP_MARK

    prepare_folder(folder)
    refuse_foreign(folder / "factors.csv", FACTORS_HEADER)
    refuse_foreign(folder / "throw.step", STEP_MARK)
    for purpose in _PURPOSES:
        refuse_foreign(folder / f"{purpose}.inp", MARK)
        refuse_foreign(folder / f"{purpose}.msh", VOLUME)


def export(source: Openable, folder: str | os.PathLike[str], *, symmetric: bool = False) -> list[Path]:
    """Write solver decks, meshes, fields, the solid and the factors of a throw, a result or a saved result.

    Decks and meshes hold the whole throw, or with `symmetric` the part that was solved.
    Raises as `compute_scf` does.
    """
    from fescf.api import compute_scf
    from fescf.output.exports.deck import whole_throw, write_deck
    from fescf.output.exports.mesh import write_gmsh
    from fescf.output.exports.vtu import write_vtu
    from fescf.output.geometry_files import write_geometry

    found, out = crank_or_result(source), Path(folder)
    prepare_export(out)
    result = compute_scf(found) if isinstance(found, Crank) else found.trusted()
    crank, solutions = result.crank, result.solutions()
    with writing_to(out):
        paths = [write_factors(result, out / "factors.csv")]
        for purpose, solved in solutions.items():
            model = solved if symmetric else whole_throw(solved)
            paths.append(
                write_deck(
                    crank.name, solid_of(crank), crank.elasticity, purpose, model, out / f"{purpose}.inp"
                )
            )
            paths.append(write_gmsh(model.mesh, out / f"{purpose}.msh"))
        paths += write_vtu(solutions, result.fe, out)
    paths += write_geometry(result.crank, out)
    known = (out / f"{purpose}.{kind}" for purpose in _PURPOSES for kind in ("inp", "msh", "vtu"))
    if stale := [path.name for path in known if path.exists() and path not in paths]:
        warnings.warn(f"In {out}, but not part of this export: {', '.join(stale)}", stacklevel=2)
    return paths
