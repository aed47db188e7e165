"""Any structure: points, built-in elements, and a force of the caller's own."""
import ctypes
import threading
import weakref
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ._callbacks import Callbacks
from ._library import GRIDS, KERNELS, Array, InvalidError, call, choose, indices, library, reals, time_stepping, whole

Force = Callable[[Array], ArrayLike]
Product = Callable[[Array, Array], ArrayLike]
DOUBTS = ["negative", "complex", "kink", "start"]  # in the order of ibstab_doubt


@dataclass(frozen=True)
class Limit:
    dt: float  # the critical step
    point: int  # the one that limits it
    mode: Array  # the shape that grows first, like the points
    error: float  # an estimate for dt, relative
    doubts: str = ""  # words for why a shorter step may fail all the same, with blanks between


class Structure:
    """A handle for asking again. Each search starts from the last mode.

    force(X) returns the nodal forces, shaped like X. In its place, jacobian(X, V) returns (dF/dX)·V.
    damping(X, V) returns (dF/dU)·V. ibstab(3) explains the rest.
    """

    def __init__(self, points: ArrayLike, force: Force | None = None, *, mesh_width: ArrayLike, density: float = 1.0,
                 kernel: str = "ib4", grid: str = "collocated", jacobian: Product | None = None,
                 damping: Product | None = None, origin: ArrayLike = 0.0, periods: ArrayLike = 0,
                 tolerance: float = 0.0, threads: int = 1,
                 scheme: str = "midpoint", predictor: float | None = None, new_velocity: float | None = None,
                 implicit_viscosity: float | None = None, viscosity: float | None = None) -> None:
        positions = np.ascontiguousarray(points, dtype=float)
        if positions.ndim != 2:
            raise InvalidError(f"the points have the shape {positions.shape}, and need (count, 2) or (count, 3)")
        if force is not None and jacobian is not None:
            raise InvalidError("give the force or its Jacobian, not both")
        self._shape = count, dim = positions.shape
        self._handle = ctypes.c_void_p()
        self._lock = threading.RLock()
        self._callbacks = Callbacks(self._shape)
        widths = reals(mesh_width, dim, "mesh_width")
        call("structure_create", whole(dim), whole(count), positions, float(widths.max(initial=0)), float(density),
             ctypes.byref(self._handle))
        weakref.finalize(self, library.ibstab_structure_destroy, self._handle)
        self._call("set_scheme", choose(KERNELS, kernel, "kernel"), choose(GRIDS, grid, "grid"))
        self._call("set_mesh", widths, reals(origin, dim, "origin"),
                   indices(np.broadcast_to(periods, dim), 1, "periods"))
        self._call("set_time_stepping", *time_stepping(scheme, predictor, new_velocity, implicit_viscosity, viscosity))
        self._call("set_tolerance", float(tolerance))
        self._call("set_threads", whole(threads))
        for name, function, inputs in [("force", force, 1), ("jacobian", jacobian, 2), ("damping", damping, 2)]:
            if function is not None:
                self._call("set_" + name, self._callbacks.add(function, inputs), None)

    def __reduce__(self) -> str:
        raise TypeError("a Structure holds memory of the library's, and cannot be copied")

    def _call(self, name: str, *arguments: Any) -> None:
        with self._lock:
            call("structure_" + name, self._handle, *arguments)

    def _add(self, name: str, points: ArrayLike, each: int, **values: ArrayLike) -> None:
        rows = indices(points, each, "points")
        self._call("add_" + name, whole(len(rows)), rows,
                   *(reals(value, len(rows), what) for what, value in values.items()))

    def add_springs(self, points: ArrayLike, stiffness: ArrayLike, rest_length: ArrayLike = 0.0) -> None:
        self._add("springs", points, 2, stiffness=stiffness, rest_length=rest_length)

    def add_beams(self, points: ArrayLike, stiffness: ArrayLike) -> None:
        self._add("beams", points, 3, stiffness=stiffness)

    def add_targets(self, points: ArrayLike, stiffness: ArrayLike, damping: ArrayLike = 0.0) -> None:
        self._add("targets", points, 1, stiffness=stiffness, damping=damping)

    def add_masses(self, points: ArrayLike, stiffness: ArrayLike, mass: ArrayLike) -> None:
        self._add("masses", points, 1, stiffness=stiffness, mass=mass)

    def add_anchors(self, points: ArrayLike) -> None:
        self._add("anchors", points, 1)

    def _set(self, name: str, given: ArrayLike, first: int | None) -> None:
        count = ctypes.c_int(whole(np.size(given)))
        if first is None and np.ndim(given) == 0:
            self._call("count_elements", ctypes.byref(count))
        self._call("set_" + name, whole(first or 0), count, reals(given, count.value, name))

    def set_stiffness(self, stiffness: ArrayLike, first: int | None = None) -> None:
        """One value for each element from `first` on, in the order in which they were added.

        Without `first`, one number is for all of them.
        """
        self._set("stiffness", stiffness, first)

    def set_rest_lengths(self, rest_length: ArrayLike, first: int | None = None) -> None:
        self._set("rest_lengths", rest_length, first)

    def move(self, points: ArrayLike) -> None:
        positions = np.ascontiguousarray(points, dtype=float)
        if positions.shape != self._shape:
            raise InvalidError(f"the points have the shape {positions.shape}, and need {self._shape}")
        self._call("move", positions)

    def critical_step(self, points: ArrayLike | None = None) -> Limit:
        """The limit at these points, or else where they are."""
        dt, error, point, mode = ctypes.c_double(), ctypes.c_double(), ctypes.c_int(), np.empty(self._shape)
        doubts = ctypes.c_int()
        with self._lock, self._callbacks.running():
            if points is not None:
                self.move(points)
            self._call("solve", ctypes.byref(dt), ctypes.byref(error))
            self._call("explain", None, ctypes.byref(point), mode)
            self._call("doubts", ctypes.byref(doubts))
        words = " ".join(word for bit, word in enumerate(DOUBTS) if doubts.value >> bit & 1)
        return Limit(dt.value, point.value, mode, error.value, words)


def critical_step(points: ArrayLike, force: Force | None = None, *, mesh_width: ArrayLike, density: float = 1.0,
                  kernel: str = "ib4", grid: str = "collocated", **options: Any) -> Limit:
    """The limit of the force law at these points. The options are those of Structure."""
    return Structure(points, force, mesh_width=mesh_width, density=density, kernel=kernel, grid=grid,
                     **options).critical_step()
