"""The kernels that work element by element: stiffness and stress, for isotropic elasticity.

`reference` holds the gradients (points, 3, nodes) of the shape functions on the reference element.
"""

from fescf.fem.fast.compiling import helper, kernel
from fescf.fem.fast.matrix import Positions, Triple
from fescf.fem.mesh import Floats, Indices


@helper
def _cross(a: Triple, b: Triple) -> Triple:
    return a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]


@helper
def _derivative(field: Floats, nodes: Positions, slopes: Floats) -> Triple:
    x = y = z = 0.0
    for a in range(len(nodes)):
        node, slope = nodes[a], slopes[a]
        x, y, z = x + slope * field[node, 0], y + slope * field[node, 1], z + slope * field[node, 2]
    return x, y, z


@helper
def _map_gradients(points: Floats, nodes: Positions, reference: Floats, gradients: Floats) -> float:
    """Fills in the gradients (3, nodes) at one point, and returns the Jacobian's determinant."""
    u = _derivative(points, nodes, reference[0])
    v = _derivative(points, nodes, reference[1])
    w = _derivative(points, nodes, reference[2])
    vw, wu, uv = _cross(v, w), _cross(w, u), _cross(u, v)
    determinant = u[0] * vw[0] + u[1] * vw[1] + u[2] * vw[2]
    scale = 1 / determinant
    for a in range(len(nodes)):
        r, s, t = scale * reference[0, a], scale * reference[1, a], scale * reference[2, a]
        gradients[0, a] = r * vw[0] + s * wu[0] + t * uv[0]
        gradients[1, a] = r * vw[1] + s * wu[1] + t * uv[1]
        gradients[2, a] = r * vw[2] + s * wu[2] + t * uv[2]
    return determinant


@kernel(
    "b1(f8[:, ::1], u4[:, ::1], i8[::1], f8[:, :, ::1], f8[::1], UniTuple(f8, 2), UniTuple(i8, 2),"
    " u4[:, :, ::1], f8[:, :, ::1], f8[::1], f8[:, ::1])"
)
def add_stiffness(
    points: Floats,
    cells: Positions,
    elements: Indices,
    reference: Floats,
    weights: Floats,
    lame: tuple[float, float],
    rows: tuple[int, int],
    slots: Positions,
    gradients: Floats,
    volumes: Floats,
    blocks: Floats,
) -> bool:
    """Adds what these elements give to a range of rows. False if one is inverted.

    `gradients` and `volumes` are room to work in, shaped like `reference` and `weights`.
    """
    lam, mu = lame
    for element in elements:
        nodes = cells[element]
        for q in range(len(weights)):
            volumes[q] = weights[q] * _map_gradients(points, nodes, reference[q], gradients[q])
            if not volumes[q] > 0:
                return False
        for one in range(len(nodes)):
            for other in range(one + 1):
                a, b = (one, other) if nodes[one] > nodes[other] else (other, one)
                if not rows[0] <= nodes[a] < rows[1]:
                    continue
                # The integral of grad N_a ⊗ grad N_b.
                xx = xy = xz = yx = yy = yz = zx = zy = zz = 0.0
                for q in range(len(weights)):
                    x, y, z = gradients[q, 0, a], gradients[q, 1, a], gradients[q, 2, a]
                    x, y, z = volumes[q] * x, volumes[q] * y, volumes[q] * z
                    u, v, w = gradients[q, 0, b], gradients[q, 1, b], gradients[q, 2, b]
                    xx, xy, xz = xx + x * u, xy + x * v, xz + x * w
                    yx, yy, yz = yx + y * u, yy + y * v, yz + y * w
                    zx, zy, zz = zx + z * u, zy + z * v, zz + z * w
                block, trace = blocks[slots[element, a, b]], xx + yy + zz
                block[0] += lam * xx + mu * (xx + trace)
                block[1] += lam * xy + mu * yx
                block[2] += lam * xz + mu * zx
                block[3] += lam * yx + mu * xy
                block[4] += lam * yy + mu * (yy + trace)
                block[5] += lam * yz + mu * zy
                block[6] += lam * zx + mu * xz
                block[7] += lam * zy + mu * yz
                block[8] += lam * zz + mu * (zz + trace)
    return True


@kernel(
    "void(f8[:, ::1], u4[:, ::1], f8[:, :, ::1], f8[:, ::1], UniTuple(f8, 2),"
    " f8[:, ::1], f8[:, ::1], f8[:, ::1])"
)
def add_stress(
    points: Floats,
    cells: Positions,
    reference: Floats,
    to_nodes: Floats,
    lame: tuple[float, float],
    displacement: Floats,
    gradients: Floats,
    sums: Floats,
) -> None:
    """Adds each element's stress to its nodes, weighted by `to_nodes` (nodes, points)."""
    lam, mu = lame
    for element in range(len(cells)):
        nodes = cells[element]
        for q in range(len(reference)):
            _map_gradients(points, nodes, reference[q], gradients)
            x = _derivative(displacement, nodes, gradients[0])
            y = _derivative(displacement, nodes, gradients[1])
            z = _derivative(displacement, nodes, gradients[2])
            mean = lam * (x[0] + y[1] + z[2])
            for a in range(len(nodes)):
                stress, weight = sums[nodes[a]], to_nodes[a, q]
                stress[0] += weight * (mean + 2 * mu * x[0])
                stress[1] += weight * (mean + 2 * mu * y[1])
                stress[2] += weight * (mean + 2 * mu * z[2])
                stress[3] += weight * (mu * (x[1] + y[0]))
                stress[4] += weight * (mu * (y[2] + z[1]))
                stress[5] += weight * (mu * (x[2] + z[0]))
