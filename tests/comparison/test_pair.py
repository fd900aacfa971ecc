"""The mismatch between two different binaries."""

import numpy as np
import pytest

import phenomhm
from phenomhm.comparison.pair import Signal, mismatch_between
from phenomhm.models.registry import waveform_of
from phenomhm.numerics.windows import half_band_kernel

NOISE = phenomhm.load_noise()


def signal(q, total_mass, inclination, phi0, model="paper"):
    waveform = waveform_of(model, q)
    return Signal(waveform, waveform.modes, total_mass, inclination, phi0)


def brute_force(first, second):
    """Projects h₊ of the first on the second's h₊ and hₓ, on fine grids of delay and φ₀."""
    f, size = np.arange(20 + 1 / 16, 1024, 1 / 8), 2**17
    whitening = np.sqrt(NOISE.weight(f))
    data = phenomhm.polarizations(f, *first)[0] * whitening
    offset = np.exp(2j * np.pi * f[0] * np.fft.fftfreq(size, 1 / 8))

    def overlap(phi0):
        basis = np.array(phenomhm.polarizations(f, *second[:3], phi0)) * whitening
        basis = np.linalg.inv(np.linalg.cholesky((basis.conj() @ basis.T).real)) @ basis
        overlaps = (np.fft.ifft(data * basis.conj(), size) * size * offset).real
        return np.hypot(*overlaps).max() / np.linalg.norm(data)

    rough = max(np.radians(np.arange(0, 360, 8)), key=overlap)
    return 1 - max(map(overlap, rough + np.radians(np.arange(-8, 8, 0.5))))


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ((6, 80, 1.2, 0.3), (6, 82, 1.2, 0.3)),
        ((8, 150, 1.5, 2), (3, 110, 0.4, 0)),
        ((2, 40, 2, 1), (5, 90, 1, 4)),
    ],
)
def test_it_agrees_with_a_brute_force_search(first, second):
    found = mismatch_between(signal(*first), signal(*second), NOISE, 20)
    assert found == pytest.approx(brute_force(first, second), abs=1e-3)


@pytest.mark.parametrize("seed", range(6))
def test_for_one_binary_it_is_the_librarys_mismatch(seed):
    chance = np.random.default_rng(seed)
    inclination = (0, np.pi / 2, chance.uniform(0, np.pi))[seed % 3]
    view = chance.uniform(1, 10), 10 * 30 ** chance.random(), inclination, chance.uniform(0, 6)
    turned = signal(*view[:3], chance.uniform(0, 6))
    found = mismatch_between(signal(*view, "extended"), turned, NOISE, 20)
    assert found == pytest.approx(phenomhm.mismatch(*view, against="extended"), rel=0.02)
    assert mismatch_between(signal(*view), turned, NOISE, 20) < 1e-9


def test_the_kernel_gives_the_fourier_sum_between_an_ffts_samples():
    chance = np.random.default_rng(0)
    spectrum, delays = chance.normal(size=(256, 2)) @ [1, 1j], chance.uniform(-16, 16, 20)
    exact = np.exp(-2j * np.pi * delays[:, None] * np.arange(256) / 512) @ spectrum
    near = np.arange(-48, 49)
    found = half_band_kernel(delays[:, None] - near) @ np.fft.fft(spectrum, 512)[near]
    np.testing.assert_allclose(found, exact, rtol=0, atol=1e-10 * np.linalg.norm(spectrum))
