"""NR runs transformed directly, with a taper and no PN inspiral, so that no model enters them."""

from pathlib import Path

import numpy as np
from scipy import fft

from ...comparison.references import Reference
from ...nr import npz
from ...nr.checks import NO_SPIN
from ...nr.run import STEP, even_times, resample
from ...numerics.windows import fade_in
from ...physics.binary import Binary
from ...physics.modes import MF_MAX, Table
from ...physics.units import TWO_PI, seconds

_BEFORE, _AFTER = 4400.0, 90.0  # M around the peak; the stretch that is used
_FADE_IN, _FADE_OUT = 600.0, 20.0  # M
_PADDING = 4


def run_files(folder: Path) -> list[Path]:
    patterns = "sxs_2325/decoded_lmax4.npz", "surrogate/*.npz", "surrogate_spinning/*.npz"
    return [path for pattern in patterns for path in sorted(folder.glob(pattern))]


def lightest(spinning: bool) -> int:
    """The lowest total mass in M☉ at which a run covers 20 Hz. Spins can raise its frequencies."""
    return 150 if spinning else 130


def transformed_run(path: Path) -> Reference:
    """The modes with ℓ ≤ 4 and m > 0 from 20 Hz at the `lightest` mass, at the run's own azimuth."""
    run = npz.read(path)
    if run.metadata.q is None:
        raise ValueError(f"{path.name} does not give its mass ratio under the key q.")
    spins = [run.metadata.chi1 or 0.0, run.metadata.chi2 or 0.0]
    binary = Binary(run.metadata.q, *spins) if max(map(abs, spins)) > NO_SPIN else Binary(run.metadata.q)
    lowest_mf = 19.5 * seconds(lightest(binary.spinning))
    peak = run.t[np.abs(run.modes[2, 2]).argmax()]
    if run.t[0] > peak - _BEFORE or run.t[-1] < peak + _AFTER:
        raise ValueError(
            f"{path.name} is too short: it must run from {_BEFORE:g} M before its peak to {_AFTER:g} M "
            f"after, and has {peak - run.t[0]:.0f} and {run.t[-1] - peak:.0f} M."
        )
    end = min(run.t[-1] - peak, 2 * _AFTER)
    t = even_times(-_BEFORE, end, path.name)
    window = fade_in(t, t[0], t[0] + _FADE_IN) * fade_in(-t, -end, _FADE_OUT - end)
    modes = {
        mode: -resample(run.t, values, t + peak) for mode, values in run.modes.items()
    }  # the paper's sign

    orbit = -np.unwrap(np.angle(modes[2, 2])) / 2
    whole = int(_FADE_IN / STEP)
    highest_start = 4 * (orbit[whole] - orbit[0]) / _FADE_IN / TWO_PI
    if not 0 < highest_start < lowest_mf:
        raise ValueError(
            f"{path.name} must have h ∝ e^(−imφ), with its 44 mode below Mf = {lowest_mf:.3g} at {_BEFORE:g} "
            f"M before the peak; that mode is at Mf = {highest_start:.3g}."
        )

    size = fft.next_fast_len(_PADDING * len(t))
    mf = np.arange(size) / (size * STEP)
    band = slice(int(mf.searchsorted(lowest_mf)) - 1, int(mf.searchsorted(MF_MAX)) + 1)
    factor = size * STEP / 2 * np.exp(1j * TWO_PI * mf[band] * t[0])
    tables = {}
    for mode, values in modes.items():
        spectrum = factor * fft.ifft(window * values, size)[band]
        tables[mode] = Table(mf[band], np.abs(spectrum), np.unwrap(np.angle(spectrum)))
    return Reference(binary, tables, "NR", f"{path.name}, tapered and transformed")
