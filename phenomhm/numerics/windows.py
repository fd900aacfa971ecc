"""Smooth windows."""

import numpy as np

from .arrays import Real


def fade_in(x: Real, start: float, stop: float) -> Real:
    """A step from 0 at `start` to 1 at `stop`, with two continuous derivatives."""
    u = np.clip((x - start) / (stop - start), 0, 1)
    return u**3 * (10 + u * (6 * u - 15))
