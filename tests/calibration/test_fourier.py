"""`to_reference`, on a made-up chirp whose transform is found by direct summation."""

import numpy as np
import pytest
from scipy.integrate import cumulative_simpson
from scipy.special import expit

from phenomhm.comparison.references import to_reference
from phenomhm.physics.binary import Binary

TIMES = np.arange(-400_000, 300, 0.5)
PREFACTORS = {(2, 2): 1, (2, 1): 0.2j, (3, 3): -0.3j, (4, 4): -0.1}


@pytest.fixture(scope="module")
def chirp():
    """The orbital phase and the envelopes, with |h_22| peaking at t = 0, where the phase is zero."""
    time_left = 10 * np.logaddexp(0, -TIMES / 10) + 8
    omega = (5 / (256 * 0.2 * time_left)) ** (3 / 8)
    size = omega ** (2 / 3) * expit(-(TIMES - 10) / 12)
    top = size.argmax()
    below, at, above = size[top - 1 : top + 2]
    t = TIMES - TIMES[top] - 0.25 * (below - above) / (below - 2 * at + above)
    phase = cumulative_simpson(omega, x=t, initial=0)
    return t, phase - np.interp(0, t, phase), {mode: c * size + 0j for mode, c in PREFACTORS.items()}


def reference_of(t, phase, envelopes):
    kept = (np.arange(len(t)) % 100 == 0) | (t > t[-1] - 3000)  # uneven, as real inputs are
    thinned = {mode: values[kept] for mode, values in envelopes.items()}
    return to_reference(Binary(2.618), t[kept], phase[kept], thinned, "test", "a made-up chirp")


def values_of(reference, mf):
    amplitude, phase = reference.evaluate(mf)
    return amplitude * np.exp(1j * phase)


def test_both_sides_of_the_switch_agree_with_the_fourier_integral(chirp):
    t, phase, envelopes = chirp
    reference, window = reference_of(*chirp), expit((t - t[0] - 60_000) / 5000)
    for row, (mode, envelope) in enumerate(envelopes.items()):
        m = mode[1]
        mf = m * np.array([0.005, 0.0088, 0.0092, 0.02, 0.08, 0.15]) / (2 * np.pi)
        signal = window * (envelope * np.exp(-1j * m * phase)).real
        expected = [0.5 * signal @ np.exp(2j * np.pi * f * t) for f in mf]
        np.testing.assert_allclose(values_of(reference, mf)[row], expected, rtol=3e-3)


@pytest.mark.parametrize(("delay", "rotation"), [(1234.5, 0.7), (-77.7, -1.5), (0.0, 12 * np.pi)])
def test_the_origins_of_time_and_phase_do_not_matter(chirp, delay, rotation):
    t, phase, envelopes = chirp
    mf = np.geomspace(0.003, 0.03, 40)
    turned = {mode: values * np.exp(1j * mode[1] * rotation) for mode, values in envelopes.items()}
    moved = reference_of(t + delay, phase + 2.2, turned)
    np.testing.assert_allclose(values_of(moved, mf), values_of(reference_of(*chirp), mf), rtol=1e-3)


def test_the_orbit_sets_the_orientation_whatever_the_sign_of_the_odd_modes(chirp):
    """Spins can reverse them."""
    t, phase, envelopes = chirp
    mf, signs = np.geomspace(0.003, 0.03, 40), np.array([[(-1) ** m] for _, m in envelopes])
    flipped = reference_of(t, phase, {mode: values * (-1) ** mode[1] for mode, values in envelopes.items()})
    np.testing.assert_allclose(values_of(flipped, mf), signs * values_of(reference_of(*chirp), mf), rtol=1e-3)


def test_a_mode_that_vanishes_stays_zero(chirp):
    t, phase, envelopes = chirp
    reference = reference_of(t, phase, envelopes | {(2, 1): np.zeros(len(t), dtype=complex)})
    values = values_of(reference, np.geomspace(0.003, 0.03, 10))
    assert values.any(axis=1).tolist() == [True, False, True, True]


def test_a_waveform_that_starts_too_late_is_refused(chirp):
    t, phase, envelopes = chirp
    late = t > -5000
    with pytest.raises(ValueError, match="starts at an orbital"):
        reference_of(t[late], phase[late], {mode: values[late] for mode, values in envelopes.items()})
