"""Element sizes, as Gmsh fields."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace

import gmsh

from fescf.cad.outlets import Mouth, mouths
from fescf.cad.plan import Domain, Sizing, Spot
from fescf.cad.rings import Ring, rings
from fescf.inputs.fillet import Arc
from fescf.inputs.geometry import Geometry
from fescf.inputs.parts import Hole, Shaft

field = gmsh.model.mesh.field


def set_sizes(geometry: Geometry, domain: Domain, sizing: Sizing) -> None:
    """Replace the fields of Gmsh's current model."""
    for old in field.list():
        field.remove(old)
    webs = 1 if domain.mirror_x else 2
    fields = [_ligament(geometry, web, sizing) for web in range(webs)]
    formulas = [
        _shaft(geometry.crankpin, geometry.throw.eccentricity, sizing),
        _shaft(geometry.journal, 0, sizing),
    ]
    for ring in rings(geometry, webs):
        own = sizing if ring.assessed else replace(sizing, fillet=sizing.fillet_back)
        formulas += [_fillet(ring, arc, own) for arc in ring.profile.arcs]
    formulas += [
        _web_hole(geometry, web, hole, sizing)
        for web in range(webs)
        for hole in geometry.sides[web].web.holes
    ]
    if domain.oil_bore:
        formulas.append(_oil_bore(mouths(geometry)[0], sizing))
        fields += [_outlet(mouth, sizing) for mouth in mouths(geometry)]
    fields += map(_formula, formulas)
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
    if depth := sizing.fine_depth(ring.name):
        distance = f"max(0,{distance}-{_n(depth)})"
    return f"min({_n(back)},{_n(fine)}+0.25*{behind})+{_n(sizing.growth)}*{distance}"


def _radius(y: float, z: float) -> str:
    return f"Sqrt((y-{_n(y)})^2+(z-{_n(z)})^2)"


def _shaft(shaft: Shaft, axis: float, sizing: Sizing) -> str:
    """Too stiff a shaft shifts the torsion peaks, above all where its wall is thin."""
    size = sizing.bulk * min(shaft.diameter, 3 * shaft.wall + 0.1 * shaft.diameter)
    solid = f"{_n(size)}+{_n(sizing.growth)}*max(0,{_radius(axis, 0)}-{_n(shaft.diameter / 2)})"
    bore = _hole(axis + shaft.bore_offset[0], shaft.bore_offset[1], shaft.bore, size, sizing)
    return f"min({solid},{bore})" if shaft.bore else solid


def _hole(y: float, z: float, diameter: float, around: float, sizing: Sizing) -> str:
    """Small enough to keep a hole round, where elements of size `around` would not."""
    size = min(max(1.5 * sizing.bulk * diameter, around / 2), 0.5 * diameter)
    return f"{_n(size)}+{_n(sizing.growth)}*Abs({_radius(y, z)}-{_n(diameter / 2)})"


def _web_hole(geometry: Geometry, web: int, hole: Hole, sizing: Sizing) -> str:
    side = geometry.sides[web]
    beside = f"max(0,Abs(x-{_n(geometry.axial(web, side.centre))})-{_n(side.web.thickness / 2)})"
    return f"{_hole(hole.y, hole.z, hole.diameter, 0, sizing)}+{beside}"


def _oil_bore(mouth: Mouth, sizing: Sizing) -> str:
    outlet, radius = mouth.outlet, mouth.outlet.bore.diameter / 2
    arm = [f"({axis}-{_n(start)})" for axis, start in zip("xyz", outlet.point(0), strict=True)]
    depth = "+".join(f"{part}*{_n(way)}" for part, way in zip(arm, outlet.direction, strict=True))
    end = outlet.drill[1] - (radius if outlet.bore.end == "blind" else 0)
    along = f"max(0,min({depth},{_n(end)}))"
    squares = "+".join(
        f"({part}-{along}*{_n(way)})^2" for part, way in zip(arm, outlet.direction, strict=True)
    )
    return f"{_n(sizing.outlet * radius)}+{_n(sizing.growth)}*max(0,Sqrt({squares})-{_n(radius)})"


def _outlet(mouth: Mouth, sizing: Sizing) -> int:
    size, depth = sizing.outlet * mouth.radius, sizing.fine_depth(mouth.name)
    points = mouth.fine_zone(size, depth).tolist()
    return _spot(Spot(tuple(map(tuple, points)), size, reach=max(0.7 * size, depth)), sizing.growth)


def _ligament(geometry: Geometry, web: int, sizing: Sizing) -> int:
    side = geometry.sides[web]
    faces = sorted(geometry.axial(web, face) for face in (side.journal_face, side.pin_face))
    low, high = geometry.ligament
    size, far = sizing.ligament * side.web.thickness, 100 * geometry.crankpin.diameter
    return _field(
        "Box", XMin=faces[0], XMax=faces[1], YMin=low - size, YMax=high + size, ZMin=-far, ZMax=far,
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
