"""Any structure: points, built-in elements, and a force of the caller's own."""
import ctypes
import threading
import weakref
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ._library import GRIDS, KERNELS, Array, InvalidError, call, choose, indices, library, reals, whole

Force = Callable[[Array], ArrayLike]
Product = Callable[[Array, Array], ArrayLike]
DOUBLES = ctypes.POINTER(ctypes.c_double)


@dataclass(frozen=True)
class Limit:
    dt: float  # the critical step
    point: int  # the one that limits it
    mode: Array  # the shape that grows first, like the points
    error: float  # an estimate for dt, relative


def to_callback(function: Callable[..., ArrayLike], inputs: int, shape: tuple[int, ...],
                raised: list[BaseException]) -> Any:
    """An exception cannot cross the library, so it waits in `raised`."""
    def callback(context: int, *pointers: Any) -> int:
        try:
            *given, out = (np.ctypeslib.as_array(pointer, shape) for pointer in pointers)
            result = np.asarray(function(*(array.copy() for array in given)))
            if result.shape != shape or result.dtype.kind not in "iuf":
                raise InvalidError(f"the function returned {result.dtype} {result.shape}, and needs real {shape}")
            out[:] = result
            return 0
        except BaseException as error:
            raised.append(error)
            return 1
    return ctypes.CFUNCTYPE(ctypes.c_int, ctypes.c_void_p, *[DOUBLES] * (inputs + 1))(callback)


class Structure:
    """A handle for asking again. Each search starts from the last mode.

    force(X) returns the nodal forces, shaped like X. In its place, jacobian(X, V) returns (dF/dX)·V.
    damping(X, V) returns (dF/dU)·V. ibstab(3) explains the rest.
    """

    def __init__(self, points: ArrayLike, force: Force | None = None, *, mesh_width: ArrayLike, density: float = 1.0,
                 kernel: str = "ib4", grid: str = "collocated", jacobian: Product | None = None,
                 damping: Product | None = None, origin: ArrayLike = 0.0, periods: ArrayLike = 0,
                 tolerance: float = 0.0, threads: int = 1) -> None:
        positions = np.ascontiguousarray(points, dtype=float)
        if positions.ndim != 2:
            raise InvalidError(f"the points have the shape {positions.shape}, and need (count, 2) or (count, 3)")
        if force is not None and jacobian is not None:
            raise InvalidError("give the force or its Jacobian, not both")
        self._shape = count, dim = positions.shape
        self._handle = ctypes.c_void_p()
        self._lock = threading.RLock()
        self._raised: list[BaseException] = []
        self._callbacks: list[Any] = []
        widths = reals(mesh_width, dim, "mesh_width")
        call("structure_create", whole(dim), whole(count), positions, float(widths.max(initial=0)), float(density),
             ctypes.byref(self._handle))
        weakref.finalize(self, library.ibstab_structure_destroy, self._handle)
        self._call("set_scheme", choose(KERNELS, kernel, "kernel"), choose(GRIDS, grid, "grid"))
        self._call("set_mesh", widths, reals(origin, dim, "origin"),
                   indices(np.broadcast_to(periods, dim), 1, "periods"))
        self._call("set_tolerance", float(tolerance))
        self._call("set_threads", whole(threads))
        for name, function, inputs in [("force", force, 1), ("jacobian", jacobian, 2), ("damping", damping, 2)]:
            if function is not None:
                self._callbacks.append(to_callback(function, inputs, self._shape, self._raised))
                self._call("set_" + name, self._callbacks[-1], None)

    def __reduce__(self) -> str:
        raise TypeError("a Structure holds memory of the library's, and cannot be copied")

    def _call(self, name: str, *arguments: Any) -> None:
        with self._lock:
            try:
                call("structure_" + name, self._handle, *arguments)
            finally:
                if self._raised:
                    raise self._raised.pop() from None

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

    def set_stiffness(self, stiffness: ArrayLike, first: int = 0) -> None:
        """One value for each element from `first` on, in the order in which they were added."""
        values = reals(stiffness, np.size(stiffness), "stiffness")
        self._call("set_stiffness", whole(first), whole(len(values)), values)

    def set_rest_lengths(self, rest_length: ArrayLike, first: int = 0) -> None:
        values = reals(rest_length, np.size(rest_length), "rest_length")
        self._call("set_rest_lengths", whole(first), whole(len(values)), values)

    def move(self, points: ArrayLike) -> None:
        positions = np.ascontiguousarray(points, dtype=float)
        if positions.shape != self._shape:
            raise InvalidError(f"the points have the shape {positions.shape}, and need {self._shape}")
        self._call("move", positions)

    def critical_step(self, points: ArrayLike | None = None) -> Limit:
        """The limit at these points, or else where they are."""
        dt, error, point, mode = ctypes.c_double(), ctypes.c_double(), ctypes.c_int(), np.empty(self._shape)
        with self._lock:
            if points is not None:
                self.move(points)
            self._call("solve", ctypes.byref(dt), ctypes.byref(error))
            self._call("explain", None, ctypes.byref(point), mode)
        return Limit(dt.value, point.value, mode, error.value)


def critical_step(points: ArrayLike, force: Force | None = None, *, mesh_width: ArrayLike, density: float = 1.0,
                  kernel: str = "ib4", grid: str = "collocated", **options: Any) -> Limit:
    """The limit of the force law at these points. The options are those of Structure."""
    return Structure(points, force, mesh_width=mesh_width, density=density, kernel=kernel, grid=grid,
                     **options).critical_step()
