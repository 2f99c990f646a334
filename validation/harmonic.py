"""A body of revolution in bending, as a plane problem: a second opinion that shares no solver with fescf.

The displacements are U cos(theta) radially, V sin(theta) round the bar and W cos(theta) along it.
"""

import gmsh
import numpy as np
import skfem

from validation.specimens import STEEL, gmsh_model


def _strains(field, r):
    """Axial, radial and hoop strain, then the three engineering shears; the mesh's axes are x and r."""
    (u, v, w), (du, dv, dw) = field, field.grad
    return dw[0], du[1], (u + v) / r, du[0] + dw[1], dv[1] - (u + v) / r, dv[0] - w / r


def _stresses(strains):
    swell = STEEL.lam * sum(strains[:3])
    return [swell + 2 * STEEL.mu * e for e in strains[:3]] + [STEEL.mu * g for g in strains[3:]]


@skfem.BilinearForm
def _energy(trial, test, at):
    r = at.x[1]
    return r * sum(s * e for s, e in zip(_stresses(_strains(trial, r)), _strains(test, r), strict=True))


def _mesh(profile, centre, radius):
    with gmsh_model() as occ:
        points = [occ.addPoint(x, r, 0) for x, r in profile]
        curves = [occ.addLine(a, b) for a, b in zip(points, points[1:] + points[:1], strict=True)]
        occ.addPlaneSurface([occ.addCurveLoop(curves)])
        occ.synchronize()
        gmsh.model.mesh.setSizeCallback(
            lambda dim, tag, x, y, z, size: min(
                4, radius / 60 + 0.15 * abs(np.hypot(x - centre[0], y - centre[1]) - radius)
            )
        )
        gmsh.model.mesh.generate(2)
        gmsh.model.mesh.renumberNodes()
        tags, coordinates, _ = gmsh.model.mesh.getNodes()
        triangles = gmsh.model.mesh.getElementsByType(2)[1].reshape(-1, 3) - 1
    return coordinates.reshape(-1, 3)[np.argsort(tags), :2], triangles.astype(int)


def bending_factor(outer, small, centre_x, radius, half_length):
    """The largest principal stress over the small section's nominal stress. Sizes are radii."""
    centre, turns = np.array([centre_x, small + radius]), np.linspace(np.pi / 2, 0, 91)
    arc = centre - radius * np.column_stack([np.sin(turns), np.cos(turns)])
    tail = [(half_length, small)] * (centre_x < half_length)
    profile = [(0, 0), (0, outer), (centre_x - radius, outer), *arc, *tail, (half_length, 0)]
    points, triangles = _mesh(profile, centre, radius)
    mesh = skfem.MeshTri2.from_mesh(skfem.MeshTri(points.T.copy(), triangles.T.copy()))
    # Put the middle nodes on the true arc.
    arms = mesh.doflocs - centre[:, None]
    on_arc = (np.abs(np.hypot(*arms) / radius - 1) < 1e-4) & (arms < 1e-9).all(axis=0)
    mesh.doflocs[:, on_arc] = centre[:, None] + radius * arms[:, on_arc] / np.hypot(*arms[:, on_arc])
    basis = skfem.Basis(mesh, skfem.ElementVector(skfem.ElementTriP2(), 3), intorder=5)
    end = basis.boundary(mesh.facets_satisfying(lambda x: x[0] < 1e-9))
    # The moment that gives a nominal stress of one.
    load = skfem.LinearForm(lambda test, at: -test[2] * at.x[1] ** 2 * small**3 / outer**4).assemble(end)
    middle = basis.get_dofs(lambda x: x[0] > half_length - 1e-9)
    held = np.append(middle.all("u^3"), middle.all("u^1")[0])
    moved = skfem.solve(*skfem.condense(_energy.assemble(basis), load, D=held))
    corners = skfem.Basis(mesh, basis.elem, quadrature=(np.array([[0.0, 1, 0], [0, 0, 1]]), np.ones(3)))
    x, r = corners.global_coordinates()
    axial, radial, _, shear, *_ = _stresses(_strains(corners.interpolate(moved), np.maximum(r, 1e-9)))
    principal = (axial + radial) / 2 + np.hypot((axial - radial) / 2, shear)
    return principal[np.hypot(x - centre[0], r - centre[1]) < 1.001 * radius].max()
