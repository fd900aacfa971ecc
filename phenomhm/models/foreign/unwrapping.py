"""Where a foreign model is sampled, and its continuous phases from those samples.

In the inspiral a phase turns thousands of times from one node to the next. The PN phase accounts for most of
that. A twin sample just below each node gives the slope of the rest, whatever the model's origin of time.
"""

import numpy as np

from ...numerics.arrays import Complex, Real
from ...physics.binary import Binary
from ...physics.modes import MF_MAX, Mode
from ...physics.pn_phase import pn_chirps
from ...physics.units import TWO_PI

_NUDGE = 1e-5  # from a twin to its node, in ln f
_ANCHOR = 0.003  # Mf; here the two are less than half a turn apart if the merger is within 1e7 M of t = 0

# Steps of 1.5% in the inspiral, and of 0.3% from there on.
NODES = np.concatenate([np.geomspace(1e-5, 0.01, 460, endpoint=False), np.geomspace(0.01, MF_MAX, 1230)])
FREQUENCIES: Real = np.outer(NODES, [np.exp(-_NUDGE), 1]).ravel()


def whole_turns(angle: Real | float) -> Real:
    """The multiple of 2π that is nearest to `angle`."""
    return TWO_PI * np.round(np.divide(angle, TWO_PI))


def unwrap(binary: Binary, mode: Mode, values: Complex) -> tuple[Real, int]:
    """The forward phase at `NODES` of a mode sampled at `FREQUENCIES`, and its direction.

    The mode's phase is the forward phase times the direction, which is −1 in the opposite Fourier sign.
    The phase is NaN where the mode is zero.
    """
    known = values.reshape(-1, 2).all(axis=1)
    phase = np.full(len(NODES), np.nan)
    if known.sum() < 4:
        return phase, 1
    mf = FREQUENCIES.reshape(-1, 2)[known].T
    angles = np.angle(values.reshape(-1, 2)[known].T).astype(float)
    direction = _direction(mf[1], angles)
    pn = pn_chirps([mode], binary, mf.ravel()).reshape(mf.shape)
    phase[known] = pn[1] + _follow(mf[1], direction * angles - pn)
    return phase, direction


def _slope(mf: Real, angles: Real) -> Real:
    """dΨ/d ln f, from the rows of wrapped phases at the twins and the nodes. The median drops any jump."""
    from scipy.ndimage import median_filter  # slow to import

    rise = np.unwrap(angles[1] - angles[0])
    rise -= whole_turns(rise[np.abs(mf - _ANCHOR).argmin()])
    return median_filter(rise, size=5, mode="nearest") / _NUDGE


def _direction(mf: Real, angles: Real) -> int:
    """1 if the frequency rises with time in the inspiral, as it does in the paper's Fourier sign."""
    time = _slope(mf, angles) / (TWO_PI * mf)
    near = np.argsort(np.abs(np.log(mf[1:] / _ANCHOR)))[:60]
    return -1 if np.median(np.diff(time)[near]) < -1e-3 else 1


def _follow(mf: Real, angles: Real) -> Real:
    """The phase at the nodes, with the whole turns that its slope predicts."""
    slope = _slope(mf, angles)
    predicted = (slope[1:] + slope[:-1]) / 2 * np.diff(np.log(mf))
    return angles[1] + np.concatenate([[0], np.cumsum(whole_turns(predicted - np.diff(angles[1])))])
