"""SEOBNRv5HM's time-domain modes (Pompili et al., arXiv:2303.18039), from the `pyseobnr` package.

pyseobnr ends by resampling the whole inspiral at the step of the merger, which can take gigabytes.
So it is asked for a uselessly coarse output, and its last stages are repeated here for the merger alone.
"""

from typing import Any

import numpy as np

from ...files.extras import require
from ...numerics.arrays import Complex, Real
from ...physics.binary import Binary
from ...physics.modes import Mode
from ...physics.units import seconds

MODES: tuple[Mode, ...] = ((2, 2), (2, 1), (3, 3), (3, 2), (4, 4), (4, 3), (5, 5))

_MASS = 50.0  # M☉; pyseobnr wants its time step in seconds
_UNUSED_STEP = 2000.0  # M
_MERGER = 400.0  # M before the peak; the samples are even from there on
_MERGER_STEP = 0.5  # M
_EARLY_STEP = 0.004  # at least this fraction of the time left


def eob_modes(
    binary: Binary, start: float, *, post_adiabatic: bool = False
) -> tuple[Real, Real, dict[Mode, Complex]]:
    """Times, the orbital phase φ and the envelopes h_lm e^(imφ), from the orbital Mω `start`.

    The modes have the paper's sign, which is −1 times that of EOB. `post_adiabatic` solves the early inspiral
    by pyseobnr's approximation of that name, which is several times faster for a long run.
    """
    settings = {
        "M": _MASS,
        "dt": _UNUSED_STEP * seconds(_MASS),
        "lmax_nyquist": 1,
        "return_modes": list(MODES),
        "postadiabatic": post_adiabatic,
        "convention_t0_set_to_0_at_coprecessing_amplitude22_peak": True,
    }
    generate = require("pyseobnr.generate_waveform", "eob").generate_modes_opt
    *_, run = generate(binary.q, binary.chi1, binary.chi2, start, settings=settings, debug=True)
    t, orbit = run.dynamics[:, 0] - run.t_attach, run.dynamics[:, 2]
    inspiral, early = _inspiral_modes(run), _thin(t)
    late, merger = _merger_modes(run, t, inspiral)

    # The 22 mode follows the orbit to a small part of a turn, which settles the branch of half its phase.
    early_phase = orbit[early] - np.angle(-inspiral[2, 2][early] * np.exp(2j * orbit[early])) / 2
    late_phase = -np.unwrap(np.angle(-merger[2, 2])) / 2
    late_phase += np.pi * np.round((np.interp(late[0], t, orbit) - late_phase[0]) / np.pi)
    phase = np.concatenate([early_phase, late_phase])
    envelopes = {
        mode: -np.concatenate([inspiral[mode][early], merger[mode]]) * np.exp(1j * mode[1] * phase)
        for mode in MODES
    }
    if binary.q == 1 and binary.chi1 == binary.chi2:  # zero by symmetry; pyseobnr leaves rounding noise
        envelopes = {mode: values * (1 - mode[1] % 2) for mode, values in envelopes.items()}
    return np.concatenate([t[early], late]), phase, envelopes


def _inspiral_modes(run: Any) -> dict[Mode, Complex]:
    """The modes at the steps of the dynamics, with their non-quasicircular corrections."""
    dynamics = run.dynamics
    modes = require("pyseobnr.eob.waveform.waveform", "eob").compute_hlms(dynamics[:, 1:], run.eob_pars)
    polar = dynamics[:, 1], dynamics[:, 3], dynamics[:, -2]
    require("pyseobnr.eob.waveform.compute_hlms", "eob").apply_nqc_corrections(modes, run.nqc_coeffs, polar)
    return {mode: np.asarray(values) for mode, values in modes.items()}


def _merger_modes(run: Any, t: Real, inspiral: dict[Mode, Complex]) -> tuple[Real, dict[Mode, Complex]]:
    """Even times that include the peak, and the modes there with their ringdown attached."""
    stages = require("pyseobnr.eob.waveform.compute_hlms", "eob")
    late = np.arange(-_MERGER, _MERGER_STEP / 2, _MERGER_STEP)
    even = stages.interpolate_modes_fast(t, late, inspiral, run.dynamics[:, 2].copy())
    bodies = run.m_1, run.m_2, run.chi_1, run.chi_2
    since, modes = stages.compute_IMR_modes(
        late, even, t, inspiral, *bodies, t_attach=0.0, f_nyquist=np.inf, lmax_nyquist=1, align=False
    )
    end = int(np.flatnonzero(modes[2, 2])[-1]) + 1  # zeros follow, which have no phase
    return late[0] + since[:end], {mode: modes[mode][:end] for mode in MODES}


def _thin(t: Real) -> np.ndarray:
    """Indices of the steps before the merger, without those that crowd their neighbours."""
    (early,) = np.nonzero(t < -_MERGER - _MERGER_STEP)
    return early[np.unique(np.floor(-np.log(-t[early]) / _EARLY_STEP), return_index=True)[1]]
