"""A home-made immersed boundary simulation that takes its step from ibstab as it goes.

A ring of fibres that stiffen exponentially, as tissue does, is stretched by a steady flow.
"""
import numpy as np
from numpy.typing import NDArray

import ibstab

Array = NDArray[np.float64]
CELLS, POINTS, VISCOSITY, END = 32, 64, 0.05, 0.6
H = 1 / CELLS
ANGLE = 2 * np.pi * np.arange(POINTS) / POINTS
RING = 0.5 + 0.15 * np.stack([np.cos(ANGLE), np.sin(ANGLE)], axis=1)
REST = np.linalg.norm(RING[1] - RING[0])
WAVES = 2 * np.pi * np.indices((CELLS, CELLS)) / CELLS
GRADIENT = np.sin(WAVES).round(12)
LAPLACIAN = (4 * np.sin(WAVES / 2) ** 2).sum(axis=0) / H**2
STIRRING = 60 * np.array([-np.sin(WAVES[0]) * np.cos(WAVES[1]), np.cos(WAVES[0]) * np.sin(WAVES[1])])


def force(x: Array) -> Array:
    link = np.roll(x, -1, axis=0) - x
    length = np.linalg.norm(link, axis=1, keepdims=True)
    pull: Array = 0.02 * np.exp(12 * (length / REST - 1)) * link / length
    return pull - np.roll(pull, 1, axis=0)


def kernels(x: Array) -> Array:
    """Each point's weight at each node, along each axis, for the cosine kernel."""
    distance = (x.T[:, :, None] / H - np.arange(CELLS) + CELLS / 2) % CELLS - CELLS / 2
    return np.where(abs(distance) < 2, (1 + np.cos(np.pi * distance / 2)) / 4, 0.0)


def step(x: Array, u: Array, dt: float) -> tuple[Array, Array]:
    """The midpoint scheme, for Stokes flow of unit density."""
    half = x + dt / 2 * np.einsum("pi,pj,aij->pa", *kernels(x), u)
    push = np.einsum("pi,pj,pa->aij", *kernels(half), force(half)) / H**2 + STIRRING
    viscous = VISCOSITY * dt / 2 * LAPLACIAN
    waves = ((1 - viscous) * np.fft.fft2(u) + dt * np.fft.fft2(push)) / (1 + viscous)
    waves -= GRADIENT * (GRADIENT * waves).sum(axis=0) / np.maximum((GRADIENT**2).sum(axis=0), 1e-30)
    new = np.fft.ifft2(waves).real
    return x + dt * np.einsum("pi,pj,aij->pa", *kernels(half), (u + new) / 2), new


def survives(adapts: bool) -> bool:
    x, u, time = RING, np.zeros((2, CELLS, CELLS)), 0.0
    ring = ibstab.Structure(x, force, mesh_width=H, kernel="cosine", periods=CELLS)
    dt = 0.8 * ring.critical_step().dt
    while time < END and abs(u).max() * dt < 5 * H:
        dt = 0.5 * ring.critical_step(x).dt if adapts else dt
        x, u = step(x, u, dt)
        time += dt
    return bool(abs(u).max() * dt < 5 * H)


if __name__ == "__main__":
    print("with 0.8 of the first limit:", "survives" if survives(adapts=False) else "blows up")
    print("with the step from ibstab:  ", "survives" if survives(adapts=True) else "blows up")
