"""Where in frequency one mode departs from the signal's, and in what way."""

import numpy as np

from ...detector.band import Band
from ...numerics.arrays import Real
from ...physics.modes import MF_MAX, Mode, Source, label
from .findings import Finding

_SHARE = 0.8  # of the noise-weighted error lies in the place
_LEAST_ERROR = 0.005  # rms and relative, in that place
_LEAST_SHARE = 1e-8  # of the mode's power
_LAST_ORBIT = 0.022  # Mf of the 22 mode at the innermost stable circular orbit of Schwarzschild
_RINGING = 0.85  # of the ringdown frequency, from which on a mode is ringing down
_DETUNED = 0.03  # the least relative shift of a ringdown that is told


def local_error(
    band: Band, unit: float, model: Source, signal: Source, mode: Mode, ringdown: float
) -> Finding | None:
    """For aligned sources. `unit` is M in seconds, and `ringdown` the Mf at which the mode should ring."""
    (ours,), (theirs,), weights = band.modes_of(model, [mode]), band.modes_of(signal, [mode]), band.weights[0]
    loss, power = weights * np.abs(ours - theirs) ** 2, weights * np.abs(theirs) ** 2
    if loss.sum() <= _LEAST_SHARE * power.sum():
        return None
    first, last = _narrowest(band.mf, loss)
    place = slice(first, last + 1)
    if loss[place].sum() < _LEAST_ERROR**2 * power[place].sum():
        return None

    if (weights * (np.abs(ours) - np.abs(theirs)) ** 2).sum() > loss.sum() / 2:
        kind, error = "amplitude", _amplitude_error(np.abs(ours), np.abs(theirs), loss)
    else:
        kind, error = (
            "phase",
            f"off by about {_typical(np.abs(np.angle(ours * theirs.conj())), loss):.2g} rad",
        )
    low, high = band.mf[[first, last]]
    region = _region(_typical(band.mf[place], loss[place]), mode, ringdown)
    what = (
        f"The {label(mode)} mode's {kind} is {error}, mostly in the {region}: "
        f"from Mf = {low:.3g} to {high:.3g} ({low / unit:.0f} to {high / unit:.0f} Hz)."
    )
    if region != "inspiral":
        rings, should = (_ringing(source, mode, ringdown) for source in (model, signal))
        if abs(rings / should - 1) > _DETUNED:
            kind = "ringdown"
            what += (
                f" Its ringdown frequency is {_excess(rings / should)}: Mf = {rings:.3g}, for {should:.3g}."
            )
    return Finding(kind, mode, what, region=region, band=(float(low / unit), float(high / unit)))


def _narrowest(mf: Real, loss: Real) -> tuple[int, int]:
    """The first and last node of the least range of ln f that holds `_SHARE` of the loss."""
    total = np.cumsum(loss)
    ends = total.searchsorted(total - loss + _SHARE * total[-1])
    first = int((mf[ends[ends < len(mf)]] / mf[ends < len(mf)]).argmin())
    return first, int(ends[first])


def _amplitude_error(ours: Real, theirs: Real, loss: Real) -> str:
    ratio = ours / np.maximum(theirs, 1e-9 * ours + 1e-300)
    if abs(loss @ np.sign(ratio - 1)) > 0.6 * loss.sum():
        return _excess(_typical(ratio, loss))
    return f"off by about {_percent(_typical(np.abs(ratio - 1), loss))} either way"


def _typical(values: Real, weights: Real) -> float:
    """The weighted median."""
    order = np.argsort(values)
    return float(values[order][np.cumsum(weights[order]).searchsorted(weights.sum() / 2)])


def _excess(ratio: float) -> str:
    if ratio > 10:
        return "far too high"
    return f"about {_percent(abs(ratio - 1))} too {'high' if ratio > 1 else 'low'}"


def _percent(share: float) -> str:
    """To two digits, and never with an exponent."""
    return np.format_float_positional(100 * share, precision=2, fractional=False, trim="-") + "%"


def _region(mf: float, mode: Mode, ringdown: float) -> str:
    if mf > _RINGING * ringdown:
        return "ringdown"
    return "inspiral" if 2 * mf / mode[1] < _LAST_ORBIT else "merger"


def _ringing(source: Source, mode: Mode, expected: float) -> float:
    """The Mf that arrives last, since the phase of a Lorentzian is steepest at its centre; or else NaN."""
    mf = np.linspace(0.7 * expected, min(1.4 * expected, MF_MAX), 281)
    amplitude, phase = (rows[source.modes.index(mode)] for rows in source.evaluate(mf))
    loud = np.abs(amplitude) > 0.02 * np.abs(amplitude).max()
    peak = np.where(loud, np.gradient(phase), -np.inf).argmax()
    return float(mf[peak]) if 0 < peak < len(mf) - 1 and loud[peak - 1 : peak + 2].all() else np.nan
