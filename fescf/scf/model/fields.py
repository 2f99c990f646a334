"""The displacement and stress fields behind a set of factors, for pictures and exports."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any
from zipfile import ZIP_DEFLATED, ZIP_STORED, ZipFile

import numpy as np

from fescf.cad.mirrors import Mirror
from fescf.fem.mesh import Floats, Mesh

# The two axes of each stress component: xx, yy, zz, xy, yz, xz, as VTK orders them.
_COMPONENT_AXES = np.array([[0, 0], [1, 1], [2, 2], [0, 1], [1, 2], [0, 2]])
_FORMAT_VERSION = 1


@dataclass(frozen=True)
class Field:
    displacement: Floats  # (nodes, 3), mm
    stress: Floats  # (nodes, 6), averaged at the nodes, N/mm²
    load: float  # the moment in N·mm, or the force in N, on the whole throw
    parity: tuple[int, int]  # +1 if symmetric, -1 if antisymmetric, about the pin's middle and z = 0


@dataclass(frozen=True)
class Solution:
    """The last mesh of a run, and its fields by load case.

    Surfaces: `end_0` and `end_1`, `rod_section`, `crankpin_fillet_N`, `journal_fillet_N` and
    `oil_outlet_N` (with the bore's wall) for each web or outlet N in the model, `free` for the rest
    of the outside, and a cut for each `Mirror`.
    """

    mesh: Mesh
    fields: Mapping[str, Field]
    span: float  # L3, mm

    @property
    def mirrors(self) -> list[Mirror]:
        return Mirror.cutting(self.mesh.surfaces)

    def whole(self) -> "Solution":
        """The complete throw. Mirrored parts keep the name of their source, except for `end_1`."""
        solution = self
        for mirror in self.mirrors:
            solution = solution._mirrored(mirror)
        return solution

    def folded(self, points: Floats) -> Floats:
        """Their images in the part that was solved. Every measure of stress is even about its mirrors."""
        x, y, z = points.T
        if Mirror.MID_SPAN in self.mirrors:
            x = np.minimum(x, self.span - x)
        return np.column_stack([x, y, np.abs(z) if Mirror.CRANK_PLANE in self.mirrors else z])

    def _mirrored(self, cut: Mirror) -> "Solution":
        mesh, source = self.mesh.mirrored(cut.axis, cut.position(self.span))
        flip = np.where(np.arange(3) == cut.axis, -1, 1)
        # Each node is followed by its image, whose values differ only in sign and so compress well.
        order = np.concatenate([np.arange(len(self.mesh.points)), source]).argsort(kind="stable")
        fields, numbers = {}, order.argsort()
        for name, field in self.fields.items():
            sign = cut.sign(field.parity)
            displacement = np.vstack([field.displacement, sign * flip * field.displacement[source]])
            signs = sign * flip[_COMPONENT_AXES].prod(axis=1)
            stress = np.vstack([field.stress, signs * field.stress[source]])
            # On the cut, the average now takes in both sides, and the odd components cancel.
            stress[self.mesh.nodes_of(cut)] *= signs > 0
            fields[name] = replace(field, displacement=displacement[order], stress=stress[order])
        surfaces = {name: numbers[facets] for name, facets in mesh.surfaces.items() if name != cut}
        if cut is Mirror.MID_SPAN:
            surfaces["end_0"], surfaces["end_1"] = np.split(surfaces["end_0"], 2)
        return Solution(Mesh(mesh.points[order], numbers[mesh.cells], surfaces), fields, self.span)

    def save(self, path: Path, compact: bool = False) -> None:
        """Exactly and quickly, or `compact`: compressed, with stresses to 7 digits and displacements to 9."""
        arrays: dict[str, Any] = {"points": self.mesh.points, "cells": self.mesh.cells.astype(np.int32)}
        arrays |= {"span": np.array(self.span), "format_version": np.array(_FORMAT_VERSION)}
        arrays |= {f"surface/{name}": facets.astype(np.int32) for name, facets in self.mesh.surfaces.items()}
        for name, field in self.fields.items():
            arrays |= {f"{part}/{name}": np.asarray(value) for part, value in vars(field).items()}
            if compact:
                # Strains are differences of displacements, so single precision would not do for these.
                fraction, exponent = np.frexp(field.displacement)
                arrays[f"displacement/{name}"] = np.ldexp(np.round(fraction * 2**29), exponent - 29)
                arrays[f"stress/{name}"] = field.stress.astype(np.float32)
        # As numpy.savez does, but at the quickest level of compression.
        with ZipFile(path, "w", ZIP_DEFLATED if compact else ZIP_STORED, compresslevel=1) as archive:
            for name, values in arrays.items():
                with archive.open(f"{name}.npy", "w", force_zip64=True) as stream:
                    np.save(stream, values, allow_pickle=False)

    @classmethod
    def load(cls, path: Path) -> "Solution":
        with np.load(path) as arrays:

            def named(part: str) -> list[str]:
                return [key.split("/")[1] for key in arrays.files if key.startswith(f"{part}/")]

            surfaces = {name: arrays[f"surface/{name}"].astype(np.int64) for name in named("surface")}
            fields = {}
            for name in named("stress"):
                along, across = arrays[f"parity/{name}"].tolist()
                fields[name] = Field(
                    arrays[f"displacement/{name}"],
                    arrays[f"stress/{name}"].astype(float, copy=False),
                    float(arrays[f"load/{name}"]),
                    (along, across),
                )
            mesh = Mesh(arrays["points"], arrays["cells"].astype(np.int64), surfaces)
            return cls(mesh, fields, float(arrays["span"]))
