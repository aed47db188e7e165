"""The method as dense matrices, for small periodic unit boxes. It shares no code with ibstab."""
import itertools

import numpy as np


def phi(r):
    r = np.abs(r)
    inner = 3 - 2 * r + np.sqrt(np.abs(1 + 4 * r - 4 * r * r))
    outer = 5 - 2 * r - np.sqrt(np.abs(-7 + 12 * r - 4 * r * r))
    return np.where(r < 1, inner, np.where(r < 2, outer, 0)) / 8


def interpolation(points, cells, staggered):
    """A row for each coordinate of each point, and a column for each component at each node."""
    count, dim = points.shape
    nodes = np.array(list(itertools.product(range(cells), repeat=dim)))
    matrix = np.zeros((count, dim, dim, len(nodes)))
    for c in range(dim):
        apart = cells * points[:, None] - nodes - 0.5 * staggered * (np.arange(dim) != c)
        matrix[:, c, c] = phi((apart + cells / 2) % cells - cells / 2).prod(axis=2)
    return matrix.reshape(count * dim, -1)


def fluid(cells, dim, staggered):
    """The projection and the Laplacian, from differences."""
    one = np.eye(cells)
    ahead = np.roll(one, 1, axis=1)

    def along(axis, matrix):
        result = np.eye(1)
        for other in range(dim):
            result = np.kron(result, matrix if other == axis else one)
        return result
    divergence = np.hstack([along(a, ahead - (one if staggered else ahead.T)) for a in range(dim)])
    inverse = np.linalg.pinv(divergence @ divergence.T, 1e-10, hermitian=True)
    laplacian = sum(along(a, ahead - 2 * one + ahead.T) for a in range(dim)) * cells**2
    return np.eye(dim * cells**dim) - divergence.T @ inverse @ divergence, np.kron(np.eye(dim), laplacian)


def growth(points, stiffness, cells, scheme, mu, dt):
    """The spectral radius of one whole step on the collocated grid, whose state is u and X."""
    a, b, theta = scheme
    j = interpolation(points, cells, False)
    project, laplacian = fluid(cells, 2, False)
    u, x = np.split(np.eye(sum(j.shape)), [j.shape[1]])
    force = -stiffness @ (x + a * dt * j @ u)
    new = np.linalg.solve(np.eye(len(u)) - theta * dt * mu * laplacian,
                          project @ (u + dt * ((1 - theta) * mu * laplacian @ u + cells**2 * j.T @ force)))
    return np.abs(np.linalg.eigvals(np.vstack([new, x + dt * j @ (b * new + (1 - b) * u)]))).max()
