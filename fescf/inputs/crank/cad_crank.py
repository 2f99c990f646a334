"""A crank file whose shape is in a CAD file. Reading it does not open that file. Lengths in mm."""

import re
from pathlib import Path
from typing import Annotated, Any, Literal, Self

from pydantic import Field, PrivateAttr, ValidationInfo, model_validator

from fescf.errors import InputError
from fescf.inputs.crank.contents import CrankTables
from fescf.inputs.crank.geometry import Geometry
from fescf.inputs.record import Positive, Record

MESH_SUFFIXES = {".stl", ".obj", ".ply", ".3mf", ".off", ".glb", ".gltf", ".msh", ".vtk", ".vtu", ".wrl"}
NATIVE_SUFFIXES = {
    ".sldprt", ".sldasm", ".catpart", ".catproduct", ".prt", ".asm", ".ipt", ".iam", ".par", ".x_t", ".x_b",
    ".sat", ".sab", ".f3d", ".fcstd", ".3dm", ".jt", ".dwg", ".dxf", ".3dxml", ".scdoc",
}  # fmt: skip
_SUFFIXES = {".step", ".stp", ".p21", ".stpz", ".iges", ".igs", ".brep", ".brp"}
Ordinal = Annotated[int, Field(strict=True, ge=1)]


def is_cad_file(path: Path) -> bool:
    """By its name, such as shaft.STEP or shaft.prt.3. That includes kinds refused with advice."""
    name = re.sub(r"(\.\d+|\.gz|\.zip)$", "", path.name.lower())
    return Path(name).suffix in _SUFFIXES | MESH_SUFFIXES | NATIVE_SUFFIXES


class AddedFillets(Record):
    """Radii for the corners that are drawn sharp."""

    crankpin: Positive | None = None
    journal: Positive | None = None


class SolidTable(Record):
    file: Annotated[str, Field(min_length=1, max_length=4000)]  # from the crank file's folder
    body: Ordinal | None = None
    throw: Ordinal | None = None  # every distinct one by default
    unit: Literal["mm", "cm", "m", "inch", "foot"] | None = None  # where the file states none
    add_fillets: AddedFillets = Field(default_factory=AddedFillets)
    add_outlet_radius: Positive | None = None


class Bearings(Record):
    """Where the bearings and the rod act. Each replaces what was measured, in every throw."""

    web_centre: Positive | None = None  # L1
    bearing_span: Positive | None = None  # L3
    rod_centre: Positive | None = None  # L2


class CadShape(Record):
    solid: SolidTable
    throw: Bearings = Field(default_factory=Bearings)


class CadCrank(CrankTables, CadShape):
    _folder: Path = PrivateAttr(default=Path())

    @model_validator(mode="before")
    @classmethod
    def _has_one_shape(cls, data: Any) -> Any:
        throw = data["throw"] if isinstance(data.get("throw"), dict) else {}
        typed = [f"[{table}]" for table in Geometry.model_fields if table != "throw" and table in data]
        if typed := typed + ["throw.eccentricity"] * ("eccentricity" in throw):
            raise InputError(
                f"[solid] gives the shape, so {', '.join(typed)} cannot. Remove one or the other, and change "
                "a dimension in the CAD program."
            )
        if data.get("shrink_fit") or "construction" in throw:
            raise InputError(
                "A [solid] is assessed as forged in one piece. Remove throw.construction and [shrink_fit], "
                "or give a semi-built throw by its dimensions."
            )
        return data

    @model_validator(mode="after")
    def _beside_its_file(self, info: ValidationInfo) -> Self:
        if "\0" in self.solid.file:
            raise InputError("solid.file holds a null character. Give the CAD file's path.")
        self._folder = (info.context or {}).get("folder", Path()).absolute()
        return self

    @property
    def folder(self) -> Path:
        return self._folder

    @property
    def path(self) -> Path:
        """The CAD file's. A path written on Windows serves everywhere."""
        written = self._folder / self.solid.file
        return written if written.exists() else self._folder / self.solid.file.replace("\\", "/")
