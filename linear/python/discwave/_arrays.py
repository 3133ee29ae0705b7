"""The array types of results, and the check on arrays that users give."""

import math

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._core import InputError

Reals = NDArray[np.float64]
Complexes = NDArray[np.complex128]
Words = NDArray[np.str_]


def points(name: str, given: ArrayLike, least: float = -math.inf, most: float = math.inf) -> list[float]:
    """One number or a list of them, each finite and from `least` to `most`."""
    values = np.atleast_1d(np.asarray(given, dtype=np.float64))
    if values.ndim != 1 or values.size == 0:
        raise InputError(f"{name} must be one number or a list of numbers, not of shape {values.shape}")
    if not np.isfinite(values).all():
        raise InputError(f"{name} must be finite")
    inside = np.clip(values, least, most)
    rounded = np.isclose(values, inside, rtol=1e-12, atol=0)
    if not rounded.all():
        raise InputError(f"{name} must lie from {least:g} to {most:g}, but holds {values[~rounded][0]:g}")
    return [float(value) for value in inside]
