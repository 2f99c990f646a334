"""Element sizes, as Gmsh fields."""

import math
from collections.abc import Iterable, Sequence

import gmsh

from fescf.cad.plan import Domain, Sizing, Spot
from fescf.cad.rings import Ring, rings
from fescf.inputs.fillet import Arc
from fescf.inputs.geometry import Geometry, Shaft

field = gmsh.model.mesh.field


def set_sizes(geometry: Geometry, domain: Domain, sizing: Sizing) -> None:
    """Replace the fields of Gmsh's current model."""
    for old in field.list():
        field.remove(old)
    webs = 1 if domain.mirror_x else 2
    fields = [
        _formula(_fillet(ring, arc, sizing)) for ring in rings(geometry, webs) for arc in ring.profile.arcs
    ]
    fields += [_ligament(geometry, web, sizing) for web in range(webs)]
    for shaft, axis in (geometry.crankpin, geometry.throw.eccentricity), (geometry.journal, 0):
        fields.append(_formula(_shaft(shaft, axis, sizing)))
    fields += [_spot(spot, sizing.growth) for spot in sizing.spots]
    field.setAsBackgroundMesh(_field("Min", FieldsList=fields))
    gmsh.option.setNumber("Mesh.MeshSizeMax", 1.5 * sizing.bulk * geometry.crankpin.diameter)


def _field(kind: str, **options: float | Sequence[int]) -> int:
    tag: int = field.add(kind)
    for key, value in options.items():
        (field.setNumbers if isinstance(value, Sequence) else field.setNumber)(tag, key, value)
    return tag


def _formula(text: str) -> int:
    tag = _field("MathEval")
    field.setString(tag, "F", text)
    return tag


def _n(value: float) -> str:
    """Gmsh's parser aborts the process on a doubled sign or an exponent."""
    return f"({value:.9f})"


def _fillet(ring: Ring, arc: Arc, sizing: Sizing) -> str:
    """A closed-form distance, since Gmsh's own samples a thin ring too coarsely."""
    axial = f"({_n(arc.centre[0])}-{_n(ring.outwards)}*(x-{_n(ring.face)}))"
    radial = f"({_n(arc.centre[1])}-Sqrt((y-{_n(ring.axis)})^2+z*z))"
    # How far the point lies beyond either end of the arc, measured along the tangent there.
    before = f"{radial}*{_n(math.sin(arc.start))}-{axial}*{_n(math.cos(arc.start))}"
    after = f"{axial}*{_n(math.cos(arc.end))}-{radial}*{_n(math.sin(arc.end))}"
    distance = f"max(Abs(Sqrt({axial}^2+{radial}^2)-{_n(arc.radius)}),{before},{after})"
    fine, back = sizing.fillet * arc.radius, sizing.fillet_back * arc.radius
    behind = f"max(0,{_n(-ring.inwards)}*(y-{_n(ring.axis)})-{_n(fine)})"
    return f"min({_n(back)},{_n(fine)}+0.25*{behind})+{_n(sizing.growth)}*{distance}"


def _shaft(shaft: Shaft, axis: float, sizing: Sizing) -> str:
    """Too stiff a shaft shifts the torsion peaks, above all where its wall is thin."""
    size = sizing.bulk * min(shaft.diameter, 3 * (shaft.diameter - shaft.bore) / 2 + 0.1 * shaft.diameter)
    radius = f"Sqrt((y-{_n(axis)})^2+z*z)"
    solid = f"{_n(size)}+{_n(sizing.growth)}*max(0,{radius}-{_n(shaft.diameter / 2)})"
    return f"min({solid},{_hole(radius, shaft.bore, size, sizing)})" if shaft.bore else solid


def _hole(radius: str, diameter: float, around: float, sizing: Sizing) -> str:
    """Small enough to keep a hole round, where elements of size `around` would not."""
    size = min(max(1.5 * sizing.bulk * diameter, around / 2), 0.5 * diameter)
    return f"{_n(size)}+{_n(sizing.growth)}*Abs({radius}-{_n(diameter / 2)})"


def _ligament(geometry: Geometry, web: int, sizing: Sizing) -> int:
    side = geometry.sides[web]
    faces = sorted(geometry.axial(web, face) for face in (side.journal_face, side.pin_face))
    low, high = geometry.ligament
    size, far = sizing.ligament * side.web.thickness, 100 * geometry.crankpin.diameter
    return _field(
        "Box", XMin=faces[0], XMax=faces[1], YMin=low - size / 2, YMax=high + size / 2, ZMin=-far, ZMax=far,
        VIn=size, VOut=size + sizing.growth * far, Thickness=far,
    )  # fmt: skip


def _spot(spot: Spot, growth: float) -> int:
    far = 1e4 * spot.size
    return _field(
        "Threshold", InField=_distance(spot.points), SizeMin=spot.size, DistMin=spot.reach,
        SizeMax=spot.size + growth * far, DistMax=spot.reach + far,
    )  # fmt: skip


def _distance(points: Iterable[Sequence[float]]) -> int:
    return _field("Distance", PointsList=add_points(points))


def add_points(points: Iterable[Sequence[float]]) -> list[int]:
    """Loose points in the current model, which `clear_points` removes."""
    tags = []
    for point in points:
        tags.append(gmsh.model.addDiscreteEntity(0))
        gmsh.model.setCoordinates(tags[-1], *point)
    return tags


def clear_points() -> None:
    gmsh.model.mesh.removeEmbedded(gmsh.model.getEntities(3), 0)
    loose = [point for point in gmsh.model.getEntities(0) if gmsh.model.getType(*point) == "Discrete point"]
    gmsh.model.removeEntities(loose)
