"""Small finite-element meshes, their Exodus files, and their operators assembled directly."""
import functools
import itertools
import subprocess

import numpy as np

import dense


def with_middles(corners, *groups):
    corners = np.array(corners, float)
    return np.vstack([corners, *(corners[[int(c) for c in group]].mean(axis=0) for group in " ".join(groups).split())])


LINE, TRIANGLE, SQUARE = [[0], [1]], [[0, 0], [1, 0], [0, 1]], [[0, 0], [1, 0], [1, 1], [0, 1]]
TETRAHEDRON = [[0, 0, 0], [1, 0, 0], [0, 1, 0], [0, 0, 1]]
CUBE = [[*corner, z] for z in (0, 1) for corner in SQUARE]

# Each kind's nodes in a parent cell of side 1, in the order of Exodus.
NODES = {
    "EDGE2": with_middles(LINE), "EDGE3": with_middles(LINE, "01"),
    "TRI3": with_middles(TRIANGLE), "TRI6": with_middles(TRIANGLE, "01 12 20"),
    "QUAD4": with_middles(SQUARE), "QUAD9": with_middles(SQUARE, "01 12 23 30 0123"),
    "TET4": with_middles(TETRAHEDRON), "TET10": with_middles(TETRAHEDRON, "01 12 20 03 13 23"),
    "HEX8": with_middles(CUBE),
    "HEX27": with_middles(CUBE, "01 12 23 30 04 15 26 37 45 56 67 74", "01234567 0123 4567 0347 1256 0145 2367"),
}


def shapes(kind, at):
    """The polynomials that are 1 at one node and 0 at the others, and their gradients by a complex step."""
    nodes = NODES[kind]
    dim, order = nodes.shape[1], 2 if 0.5 in nodes else 1
    powers = np.array([p for p in itertools.product(range(order + 1), repeat=dim) if kind[0] != "T" or sum(p) <= order])

    def value(x):
        return (x[:, None] ** powers).prod(axis=2) @ np.linalg.inv((nodes[:, None] ** powers).prod(axis=2))
    return value(at), np.stack([value(at + 1e-30j * axis).imag / 1e-30 for axis in np.eye(dim)], axis=2)


def gauss(kind, count):
    x, w = np.polynomial.legendre.leggauss(count)
    dim = NODES[kind].shape[1]
    at = np.array(list(itertools.product((x + 1) / 2, repeat=dim)))
    weights = np.prod(list(itertools.product(w / 2, repeat=dim)), axis=1)
    for axis in range(1, dim) if kind[0] == "T" else []:
        room = 1 - at[:, :axis].sum(axis=1)
        at[:, axis] *= room
        weights *= room
    return at, weights


class Mesh:
    """Two skewed cells that share a side: one is the other turned about, or moved along, an axis."""

    def __init__(self, kind, dim):
        first = NODES[kind]
        own = first.shape[1]
        turn = np.array([[1 if i + j == 1 or i == j == 2 else 0 for j in range(own)] for i in range(own)])
        second = (first @ turn) * np.where(np.arange(own) == 0, -1, 1) if kind[0] == "T" else first - np.eye(own)[0]
        nodes, cells = np.unique(np.vstack([first, second]) + 0.0, axis=0, return_inverse=True)
        skew = np.array([[0.2, 0.02, 0.03], [0.03, 0.17, 0.01], [0.01, -0.02, 0.19]])[:own, :dim]
        self.kind, self.dim, self.cells = kind, dim, cells.reshape(2, -1)
        self.reference = 0.45 + nodes @ skew
        self.position = self.reference + 0.01 * np.sin(7 * self.reference[:, ::-1])

    def write(self, path, form="64-bit-offset", change=("", ""), deformed=True):
        def listed(values):
            return ", ".join(map(repr, np.ravel(values).tolist()))
        axes = range(self.dim)
        text = f"""netcdf m {{ dimensions: num_dim = {self.dim}; num_nodes = {len(self.reference)}; num_elem = 2;
            num_el_blk = 1; num_el_in_blk1 = 2; num_nod_per_el1 = {self.cells.shape[1]}; time_step = UNLIMITED;
            len_name = 33; num_nod_var = {self.dim};
            variables: int eb_prop1(num_el_blk); int connect1(num_el_in_blk1, num_nod_per_el1);
            connect1:elem_type = "{self.kind}"; """
        text += "".join(f"double coord{'xyz'[a]}(num_nodes); " for a in axes)
        data = f"data: eb_prop1 = 1; connect1 = {listed(self.cells + 1)}; "
        data += "".join(f"coord{'xyz'[a]} = {listed(self.reference[:, a])}; " for a in axes)
        if deformed:  # the first frame is at rest, and the second is not
            text += "double time_whole(time_step); char name_nod_var(num_nod_var, len_name); "
            text += "".join(f"double vals_nod_var{a + 1}(time_step, num_nodes); " for a in axes)
            data += "time_whole = 0, 0.5; name_nod_var = " + ", ".join(f'"X_{a}"' for a in axes) + "; "
            data += "".join(f"vals_nod_var{a + 1} = {listed([self.reference[:, a], self.position[:, a]])}; "
                            for a in axes)
        subprocess.run(["ncgen", "-k", form, "-o", path], input=(text + data + "}").replace(*change), text=True,
                       check=True)

    def sample(self, count):
        """Q, the weights in the reference configuration, and the gradients there for a volume."""
        at, weights = gauss(self.kind, count)
        value, gradient = shapes(self.kind, at)
        rows = []
        for cell in self.cells:
            pick = np.eye(len(self.reference))[cell]
            jacobian = np.einsum("na,qnb->qab", self.reference[cell], gradient)
            size = np.sqrt(np.linalg.det(jacobian.transpose(0, 2, 1) @ jacobian))
            rows.append((value @ pick, weights * size,
                         np.einsum("nm,qnb,qba->qma", pick, gradient, np.linalg.pinv(jacobian))))
        return [np.concatenate(part) for part in zip(*rows)]

    def stiffness(self, energy, count):
        """The Hessian of the energy ∫ W(F) dX, by differences of W."""
        _, weights, gradient = self.sample(count)
        f = np.einsum("ni,qna->qia", self.position, gradient)
        steps = 1e-4 * np.eye(self.dim**2).reshape(-1, self.dim, self.dim)
        second = np.array([[(energy(f + a + b) - energy(f + a - b) - energy(f - a + b) + energy(f - a - b)) / 4e-8
                            for b in steps] for a in steps]).reshape(*[self.dim] * 4, -1)
        size = self.position.size
        blocks = np.einsum("q,iajbq,qma,qnb->minj", weights, second, gradient, gradient, optimize=True)
        return blocks.reshape(size, size)

    def mass(self):
        q, weights, _ = self.sample(5)
        return np.kron(q.T * weights @ q, np.eye(self.dim))

    def mobility(self, cells, count):
        q, weights, _ = self.sample(count)
        coupling = np.kron(q.T * weights, np.eye(self.dim)) @ dense.interpolation(q @ self.position, cells, True)
        velocity = np.linalg.solve(self.mass(), coupling)
        return velocity @ projection(cells, self.dim) @ velocity.T * cells**self.dim


@functools.lru_cache
def projection(cells, dim):
    return dense.fluid(cells, dim, True)[0]
