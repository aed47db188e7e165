"""Calls a deck's routines for ibstab, as IB2d's Python version would.

It runs in a copy of the deck. src/routine/interpreter.h describes the exchange.
"""
import glob
import importlib
import os
import struct
import sys
import traceback
from typing import Any, Callable

NAMES = ["update_Springs", "update_Target_Point_Positions", "update_Beams", "update_nonInv_Beams",
         "update_Damped_Springs", "give_Muscle_Activation",
         "give_Me_General_User_Defined_Force_Densities", "please_Compute_External_Forcing"]
SPRINGS, TARGETS, TORSIONAL_BEAMS, BEAMS, DAMPED_SPRINGS, MUSCLES, POINT_FORCE, FLUID_FORCE = range(8)
HEADER = struct.Struct("2d")
HOME = os.getcwd()
REQUESTS, REPLIES = open("../requests", "rb"), open("../replies", "wb")


def fail(text: str) -> None:
    codes = text.encode(errors="replace")
    REPLIES.write(HEADER.pack(-1, len(codes)) + struct.pack(f"{len(codes)}d", *codes))
    REPLIES.flush()


def describe(error: BaseException) -> str:
    """The innermost place in the deck's files, or else nothing, and then the error."""
    places = [(frame.filename, frame.lineno) for frame in traceback.extract_tb(error.__traceback__)]
    if isinstance(error, SyntaxError):
        places.append((error.filename or "", error.lineno))
    own = [f"{os.path.relpath(name, HOME)}:{line}:" for name, line in places if name.startswith(HOME + os.sep)]
    return f"{own[-1] if own else ''} {type(error).__name__}: {error}"


try:
    import numpy as np
except ImportError:
    fail(f" {sys.executable} has no numpy; install it, or name another Python with --interpreter")
    raise


def send(value: Any) -> None:
    matrix = np.atleast_2d(value)
    if matrix.dtype.kind not in "biuf" or matrix.ndim > 2:
        raise TypeError("what it returned is not an array of real numbers")
    REPLIES.write(HEADER.pack(*matrix.shape) + matrix.astype(float, copy=False).tobytes())
    REPLIES.flush()


class Server:
    def __init__(self) -> None:
        self.tables: dict[int, Any] = {}
        self.routines: dict[int, Callable[..., Any]] = {}
        self.grid: list[Any] = []
        self.kept: list[Any] = [1, 0]
        self.passes_wrong_table = False

    def load(self, given: Any) -> None:
        self.tables[int(given[0])] = given[3:].reshape(int(given[1]), int(given[2]))

    def start(self, given: Any) -> None:
        self.grid = [int(value) if i in (0, 1, 6, 7) else float(value) for i, value in enumerate(given[:9])]
        self.passes_wrong_table = bool(given[-1])
        for kind in np.flatnonzero(given[9:-1]).tolist():
            self.routines[kind] = getattr(importlib.import_module(NAMES[kind]), NAMES[kind])
        send([])

    def update(self, given: Any) -> None:
        for kind, routine in self.routines.items():
            if kind < MUSCLES:
                points = given[2:].reshape(2, -1) if kind == SPRINGS else ()
                table = self.tables[TORSIONAL_BEAMS if kind == BEAMS and self.passes_wrong_table else kind]
                self.tables[kind] = routine(*given[:2].tolist(), *points, table)
                send(self.tables[kind])

    def muscles(self, given: Any) -> None:
        table = self.tables[MUSCLES]
        speed, length, x = np.split(given[2:], [len(table), 2 * len(table)])
        send(self.routines[MUSCLES](speed, length, *table.T[2:7], float(given[1]), x[table[:, 0].astype(int)], x))

    def point_force(self, given: Any) -> None:
        fx, fy = self.routines[POINT_FORCE](self.grid[8], self.grid[7], *given[2:].reshape(4, -1),
                                            *given[:2].tolist(), self.tables[POINT_FORCE].T)
        send(fx)
        send(fy)

    def fluid_force(self, given: Any) -> None:
        nx, ny, lx, ly, dx, dy = self.grid[:6]
        fx, fy, *self.kept = self.routines[FLUID_FORCE](*given[:2].tolist(), np.arange(0, lx, dx), np.arange(0, ly, dy),
                                                        self.grid, *given[2:].reshape(2, ny, nx), *self.kept)
        send(fx)
        send(fy)

    def fork(self, given: Any) -> None:
        copy = os.fork()
        if copy and os.waitpid(copy, 0)[1]:
            raise RuntimeError("Python ended while the routine was probed")
        send([])

    def serve(self) -> None:
        actions: list[Callable[[Any], None]] = [self.load, self.start, self.update, self.muscles, self.point_force,
                                                self.fluid_force, self.fork, lambda given: os._exit(0)]
        send([])
        while header := REQUESTS.read(HEADER.size):
            kind, count = map(int, HEADER.unpack(header))
            actions[kind - 1](np.frombuffer(REQUESTS.read(8 * count)).copy())


if __name__ == "__main__":
    folders = [*sorted(glob.glob("../path-*")), "../driver"]
    sys.path[:1] = [HOME] + [os.path.realpath(folder) for folder in folders]
    try:
        Server().serve()
    except BaseException as error:
        fail(describe(error))
