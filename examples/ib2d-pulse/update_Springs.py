"""IB2d calls this before every step."""
import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]


def update_Springs(dt: float, time: float, x: Array, y: Array, springs: Array) -> Array:
    """The band tenses to nine times its stiffness in the middle of the run."""
    springs[:, 2] = 2e4 * (1 + 8 * np.sin(np.pi * time) ** 4)
    return springs
