"""The report on an IB2d or IBAMR deck, or on bare files."""
import ctypes
import itertools
import json
import math
import os
from collections.abc import Mapping, Sequence
from types import SimpleNamespace
from typing import Any

import numpy as np

from ._library import call, library

CONVERSIONS = {"stable": bool, "index_base": int, "level": int, "limiting_line": int, "limiting_vertex": int,
               "frame": int}


class Report(SimpleNamespace):
    """An attribute for each column of `ibstab-predict deck`, which is None where it does not apply.

    `advice` has the doubts in words and `warnings` the reader's remarks, one on each line.
    `actions` lists what can be done, the most useful first.
    """
    dt_critical: float
    dt_suggested: float
    verdict: str
    doubts: str
    advice: str
    warnings: str
    actions: list[dict[str, Any]]


def read_column(handle: ctypes.c_void_p, name: bytes) -> Any:
    number, text = ctypes.c_double(), ctypes.c_char_p()
    call("deck_get", handle, name, ctypes.byref(number), ctypes.byref(text))
    if text.value is not None:
        return json.loads(text.value) if name == b"actions" else os.fsdecode(text.value)
    return None if math.isnan(number.value) else CONVERSIONS.get(name.decode(), float)(number.value)


def as_text(text: str | os.PathLike[str]) -> bytes:
    encoded = os.fsencode(text)
    if b"\0" in encoded:
        raise ValueError("a name cannot hold a NUL")
    return encoded


def deck(path: str | os.PathLike[str], *, scale: Mapping[str, float] | None = None,
         periods: int | Sequence[int] | str | None = None, **options: float | str | os.PathLike[str] | None) -> Report:
    """Options are those of the program, by their columns' names: dt, speed, mesh_width, kernel, and so on."""
    handle = ctypes.c_void_p()
    options.update({f"scale_{kind}": factor for kind, factor in (scale or {}).items()})
    if periods is not None:
        options["periods"] = periods if isinstance(periods, str) else ",".join(map(str, np.ravel(periods)))
    call("deck_create", as_text(path), ctypes.byref(handle))
    try:
        for name, value in options.items():
            if isinstance(value, (str, os.PathLike)):
                call("deck_set_text", handle, name.encode(), as_text(value))
            elif value is not None:
                call("deck_set_number", handle, name.encode(), float(value))
        call("deck_judge", handle)
        names = itertools.takewhile(bool, map(library.ibstab_deck_column, itertools.count()))
        return Report(**{name.decode(): read_column(handle, name) for name in names})
    finally:
        library.ibstab_deck_destroy(handle)
