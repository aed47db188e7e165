"""Finds the shared library, and turns its calls into Python's."""
import ctypes
import operator
import sys
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[np.float64]

# In the order of ibstab_kernel and ibstab_grid.
KERNELS = ["ib4", "ib3", "ib6", "cosine", *(f"bspline{width}" for width in range(2, 7)), "ib5", "ib4w8", "cubic",
           *(f"composite{widths}" for widths in (23, 32, 34, 43, 45, 54, 56, 65, 21))]
GRIDS = ["collocated", "staggered"]
SCHEMES = {"midpoint": (0.5, 0.5, 0.5), "first-order": (0.0, 1.0, 1.0)}


class Error(Exception):
    """Any failure that the library reports."""


class InvalidError(Error, ValueError):
    """An argument or a file has no meaning, or is beyond a stated limit."""


class NoLimitError(Error):
    """Nothing pulls the structure back, so no step is critical."""


class NotConvergedError(Error):
    """The search gave up, so there is no answer."""


FAILURES: dict[int, type[Exception]] = {1: InvalidError, 2: MemoryError, 3: NotConvergedError, 5: NoLimitError}


class Failure(ctypes.Structure):
    _fields_ = [("status", ctypes.c_int), ("message", ctypes.c_char * 1024)]


def load() -> ctypes.CDLL:
    """The library that pip put beside this package, or that in its prefix, or else the system's."""
    name = "libibstab.1.dylib" if sys.platform == "darwin" else "libibstab.so.1"
    package = Path(__file__).resolve().parent
    for path in package.glob("libibstab.*"):
        return ctypes.CDLL(str(path))
    for folder in package.parents[:5]:
        for pattern in [name, f"lib/{name}", f"lib64/{name}", f"lib/*-linux-*/{name}"]:
            for path in folder.glob(pattern):
                return ctypes.CDLL(str(path))
    return ctypes.CDLL(name)


library = load()
library.ibstab_version.restype = library.ibstab_deck_column.restype = ctypes.c_char_p


def version() -> str:
    return str(library.ibstab_version().decode())


def to_c(argument: Any) -> Any:
    if isinstance(argument, np.ndarray):
        return ctypes.c_void_p(argument.ctypes.data)
    return ctypes.c_double(argument) if isinstance(argument, float) else argument


def call(name: str, *arguments: Any) -> None:
    """A float goes as a double and an array as its address. The last argument, the error, is added."""
    failure = Failure()
    status = getattr(library, "ibstab_" + name)(*map(to_c, arguments), ctypes.byref(failure))
    if status:
        raise FAILURES.get(status, Error)(failure.message.decode(errors="replace"))


def whole(value: int) -> int:
    if abs(operator.index(value)) >= 2**31:
        raise InvalidError(f"{value} is too large")
    return int(value)


def choose(names: list[str], name: str, what: str) -> int:
    if name not in names:
        raise InvalidError(f"there is no {what} {name!r}; there are {', '.join(names)}")
    return names.index(name)


def time_stepping(scheme: str, predictor: float | None, new_velocity: float | None, implicit_viscosity: float | None,
                  viscosity: float | None) -> tuple[float, float, float, float]:
    """The three weights and the viscosity, as the library takes them."""
    choose(list(SCHEMES), scheme, "scheme")
    a, b, theta = (float(usual if given is None else given)
                   for usual, given in zip(SCHEMES[scheme], [predictor, new_velocity, implicit_viscosity]))
    if viscosity is None and theta != 0.5:
        raise InvalidError("the limit of this scheme depends on the viscosity; give viscosity")
    return a, b, theta, float(viscosity or 0)


def reals(values: ArrayLike, count: int, what: str) -> Array:
    """`count` values, or one for all."""
    given = np.asarray(values, dtype=float)
    if given.shape not in [(), (count,)]:
        raise InvalidError(f"{what} has the shape {given.shape}, and needs one value or {count}")
    return np.full(count, given)


def indices(values: ArrayLike, each: int, what: str) -> NDArray[np.intc]:
    """Rows of `each` whole numbers."""
    given = np.asarray(values)
    if given.size and (given.dtype.kind not in "iu" or (given != given.astype(np.intc)).any()):
        raise InvalidError(f"{what} must be integers that fit in 32 bits")
    if given.size and each > 1 and given.shape[-1:] != (each,):
        raise InvalidError(f"{what} has the shape {given.shape}, and needs rows of {each}")
    return np.ascontiguousarray(given, dtype=np.intc).reshape(-1, each)
