"""The flat periodic sheet of Hua and Peskin's paper."""
import ctypes
import warnings

from numpy.typing import ArrayLike

from ._library import GRIDS, KERNELS, call, choose, library, reals, time_stepping, whole


def sheet(cells: int, *, points_per_cell: int = 1, dim: int = 3, length: float = 1.0, density: float = 1.0,
          tether: float = 0.0, tension: float = 0.0, bending: float = 0.0, damping: float = 0.0,
          kernel: str = "ib4", grid: str = "collocated", shift: ArrayLike | None = None,
          scheme: str = "midpoint", predictor: float | None = None, new_velocity: float | None = None,
          implicit_viscosity: float | None = None, viscosity: float | None = None) -> float:
    """The critical step. Without a shift, it holds for every shift."""
    a, b, theta, mu = time_stepping(scheme, predictor, new_velocity, implicit_viscosity, viscosity)
    if a + b < 1 - 1e-12:
        warnings.warn("this scheme's force is late, so oscillations grow well below the critical step", stacklevel=2)
    handle, dt = ctypes.c_void_p(), ctypes.c_double()
    call("sheet_create", whole(dim), whole(cells), whole(points_per_cell), float(length), float(density),
         ctypes.byref(handle))
    try:
        call("sheet_set_scheme", handle, choose(KERNELS, kernel, "kernel"), choose(GRIDS, grid, "grid"))
        call("sheet_set_time_stepping", handle, a, b, theta, mu)
        call("sheet_set_force", handle, float(tether), float(tension), float(bending), float(damping))
        call("sheet_set_shift", handle, None if shift is None else reals(shift, dim, "shift"))
        call("sheet_critical_step", handle, ctypes.byref(dt))
    finally:
        library.ibstab_sheet_destroy(handle)
    return dt.value
