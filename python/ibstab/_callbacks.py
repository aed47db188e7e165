"""Python's functions as the library's callbacks. An exception cannot cross the library, so it waits here."""
import contextlib
import ctypes
import signal
import threading
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ._library import InvalidError

DOUBLES = ctypes.POINTER(ctypes.c_double)
SIGNALS = signal.valid_signals()


class Callbacks:
    def __init__(self, shape: tuple[int, ...]) -> None:
        self.shape = shape
        self.kept: list[Any] = []
        self.raised: list[BaseException] = []
        self.is_catching = False  # an exception that is raised now will be caught

    def add(self, function: Callable[..., ArrayLike], inputs: int) -> Any:
        def callback(context: int, *pointers: Any) -> int:
            try:
                self.is_catching = True
                if not self.raised:
                    self.evaluate(function, pointers)
                self.is_catching = False
            except BaseException as error:
                self.is_catching = False
                self.raised.append(error)
            return int(bool(self.raised))
        self.kept.append(ctypes.CFUNCTYPE(ctypes.c_int, ctypes.c_void_p, *[DOUBLES] * (inputs + 1))(callback))
        return self.kept[-1]

    def evaluate(self, function: Callable[..., ArrayLike], pointers: tuple[Any, ...]) -> None:
        *given, out = (np.ctypeslib.as_array(pointer, self.shape) for pointer in pointers)
        result = np.asarray(function(*(array.copy() for array in given)))
        if result.shape != self.shape or result.dtype.kind not in "iuf":
            raise InvalidError(f"the function returned {result.dtype} {result.shape}, and needs real {self.shape}")
        out[:] = result

    def guard(self, handler: Callable[..., Any]) -> Callable[..., None]:
        """Python runs a signal's handler as it enters a callback, where ctypes would drop the exception."""
        def guarded(*arguments: Any) -> None:
            try:
                handler(*arguments)
            except BaseException as error:
                if self.is_catching:
                    raise
                self.raised.append(error)
        return guarded

    @contextlib.contextmanager
    def running(self) -> Iterator[None]:
        """Stands around a call that may call back, and raises what the callbacks or a signal have raised."""
        sees_signals = self.kept and threading.current_thread() is threading.main_thread()
        handlers = {number: signal.getsignal(number) for number in SIGNALS} if sees_signals else {}
        replaced = {number: handler for number, handler in handlers.items() if callable(handler)}
        try:
            for number, handler in replaced.items():
                signal.signal(number, self.guard(handler))
            yield
        finally:
            for number, handler in replaced.items():
                signal.signal(number, handler)
            raised, self.raised = self.raised, []
            if raised:
                raise raised[0] from None
