"""One reference in the spinning model's own terms: the splines of its carrier and of its envelopes."""

from functools import cache
from math import sqrt

import numpy as np

from ...comparison.references import Reference
from ...models.extended.form import linear_factors
from ...models.spinning import form
from ...numerics.arrays import Complex, Real
from ...numerics.splines import design_matrix
from ...numerics.windows import fade_in
from ...physics.pn_amplitude import newtonian_amplitudes
from ...physics.pn_phase import phase_offsets, pn_chirps
from ...physics.quasinormal import MODES, ringdown_poles
from ...physics.remnant import remnant_of

INTERVALS = 48

_SAMPLES = 300
_STRAIGHTENING = (1.0, 1.3)  # the y over which the carrier turns into a straight line
_SECANT = np.array([1.05, 1.15])  # the y at which it meets that line
_ANCHORS = np.array([1.03, 1.5])  # over a reference's lowest y; its continuation downwards starts from these


def splines_of(reference: Reference) -> tuple[Real, Real]:
    """ηC with its slope in y, and a row for each envelope with its real part and then its imaginary part.

    The envelopes are taken against the spline of the carrier, so they make up for what that misses.
    """
    binary, (y, design, projection) = reference.binary, _samples()
    poles = ringdown_poles(remnant_of(binary))
    anchors = _ANCHORS * max(2 * reference.tables[mode].mf[0] / mode[1] for mode in MODES) / poles[0].real
    early = y < anchors[0]
    known = np.concatenate([anchors, y[~early]])

    excess, slope = _carrier(reference, poles, known)
    line = np.polyfit(anchors, excess[:2], 1)
    carrier = projection @ np.concatenate([np.polyval(line, y[early]), excess[2:]])
    fitted = np.concatenate([np.polyval(line, anchors), (design @ carrier)[~early]])

    late = _envelopes(reference, poles, known, fitted + slope * known)
    envelopes = (
        np.hstack([_towards_pn(reference, anchors, late[:, :2], y[early]), late[:, 2:]]) @ projection.T
    )
    return binary.eta * np.append(carrier, slope), np.hstack([envelopes.real, envelopes.imag])


@cache
def _samples() -> tuple[Real, Real, Real]:
    """Values of y spread evenly in u, the B-splines there, and the matrix that fits those to samples."""
    candidates = np.geomspace(1e-9, 1e3, 20000)
    wanted = (np.arange(_SAMPLES) + 0.5) / _SAMPLES
    y = candidates[form.spline_variable(form.saturated(candidates)).searchsorted(wanted)]
    design = design_matrix(form.spline_variable(form.saturated(y)), INTERVALS)
    return y, design, np.linalg.pinv(design).astype(float)


def _faded_chirp(reference: Reference, poles: Complex, y: Real) -> Real:
    chirp = pn_chirps(MODES[:1], reference.binary, y * poles[0].real)[0]
    return chirp * form.pn_share(form.saturated(y))


def _carrier(reference: Reference, poles: Complex, y: Real) -> tuple[Real, float]:
    """C without its PN series and its final slope, and that slope. C is Ψ₂₂ less the argument of N R."""

    def measured(y: Real) -> Real:
        mf = y * poles[0].real
        phase = reference.evaluate_mode(MODES[0], mf)[1] - phase_offsets(MODES[:1], mf)[0]
        return phase + np.angle(linear_factors(mf, poles[:1])[0])

    line = np.polyfit(_SECANT, measured(_SECANT), 1)
    straight = fade_in(y, *_STRAIGHTENING)
    carrier = (1 - straight) * measured(y) + straight * np.polyval(line, y)
    return carrier - _faded_chirp(reference, poles, y) - line[0] * y, line[0]


def _envelopes(reference: Reference, poles: Complex, y: Real, beyond_pn: Real) -> Complex:
    """E, where the carrier is its PN series plus `beyond_pn`."""
    mf = form.HALF_ORDERS * y * poles[0].real
    amplitude, phase = np.stack([*map(reference.evaluate_mode, MODES, mf)], axis=1)
    phase -= phase_offsets(MODES, mf) + form.HALF_ORDERS * (_faded_chirp(reference, poles, y) + beyond_pn)
    newtonian = sqrt(reference.binary.eta) * form.newtonian_shapes(mf)
    return amplitude * np.exp(1j * phase) * form.pole_factors(mf, poles) / newtonian


def _towards_pn(reference: Reference, anchors: Real, at_anchors: Complex, y: Real) -> Complex:
    """E below the reference: a parabola in v that starts from the Newtonian mass factor."""
    binary, anywhere = reference.binary, np.ones(1)
    limit = newtonian_amplitudes(MODES, binary, anywhere) / (
        sqrt(binary.eta) * form.newtonian_shapes(anywhere)
    )
    parabolas = np.linalg.solve(np.vander(np.cbrt([0, *anchors])), np.hstack([limit, at_anchors]).T)
    return (np.vander(np.cbrt(y), 3) @ parabolas).T
