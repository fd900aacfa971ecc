"""The inspiral of a hybrid: PN mode amplitudes on the phase of SEOBNRv4's 22 mode (`eq:pn_modes_eobpn`)."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from scipy.interpolate import BSpline, CubicSpline, make_lsq_spline

from ...files.extras import require
from ...numerics.arrays import Complex, Real
from ...physics.binary import Binary
from ...physics.modes import Mode
from ...physics.pn_modes import mode_envelope

_START = 0.00135  # orbital Mω; takes the m = 4 modes below 20 Hz at 10 M☉
END = -30.0  # M from the peak

_STEP = 4.0  # M; LAL wants the ringdown below the Nyquist frequency
_FINE_STEP = 3.0  # M; for the faster ringdown that follows a χ_eff above 0.5
_MASS = 50.0  # M☉; LAL wants SI units
_SHIFT = 100.0  # M; the phase is smooth in ln(_SHIFT − t) up to END
_KNOTS = 60  # enough to follow the phase to 1e-4 rad


@dataclass(frozen=True, eq=False)
class Inspiral:
    """Valid from `start` to `END`, with t = 0 at the peak of SEOBNRv4's 22 mode."""

    binary: Binary
    start: float
    _phase: BSpline

    def phase(self, t: Real) -> Real:
        """φ_EOB22 / 2."""
        return self._phase(np.log(_SHIFT - t))

    def omega(self, t: Real) -> Real:
        return self._phase(np.log(_SHIFT - t), 1) / (t - _SHIFT)

    def envelope(self, mode: Mode, t: Real) -> Complex:
        """h_lm e^(+imφ). As in the paper, the m = 2 modes take the modulus of H_lm.

        Spins can take 32 and 42 through zero, so these lose only the argument that they have without spins.
        """
        v = np.cbrt(self.omega(t))
        envelope = mode_envelope(mode, self.binary, v)
        if mode[1] != 2:
            return envelope
        turning = envelope if mode == (2, 2) else mode_envelope(mode, Binary(self.binary.q), v)
        return envelope * np.exp(-1j * np.angle(turning))

    def mode(self, mode: Mode, t: Real) -> Complex:
        return self.envelope(mode, t) * np.exp(-1j * mode[1] * self.phase(t))

    def times(self, end: float) -> Real:
        """From the start to `end`, in steps of 0.2% of the time left."""
        return -np.geomspace(-self.start, -end, round(np.log(self.start / end) / 0.002))


@lru_cache(maxsize=16)
def inspiral_of(binary: Binary) -> Inspiral:
    t, h22 = _seobnr_v4(binary)
    phase = -np.unwrap(np.angle(h22)) / 2
    # Millions of samples become one smooth spline, whose derivative is free of the ODE solver's noise.
    chosen = np.unique(t.searchsorted(-np.geomspace(-t[0] * (1 - 1e-9), -END - 2 * _STEP, 100 * _KNOTS)))[
        ::-1
    ]
    x = np.log(_SHIFT - t[chosen])
    knots = np.pad(np.linspace(x[0], x[-1], _KNOTS), 5, mode="edge")
    spline = make_lsq_spline(x, phase[chosen] - phase[chosen[0]], knots, k=5)
    return Inspiral(binary, float(t[chosen[-1]]), spline)


def _seobnr_v4(binary: Binary) -> tuple[Real, Complex]:
    """Times from the peak, and h_22 up to a constant factor. SEOBNRv4_opt is LAL's faster code for it."""
    lal, lalsimulation = require("lal", "nr"), require("lalsimulation", "nr")
    second = _MASS * lal.MTSUN_SI
    masses, spins = binary.masses(_MASS * lal.MSUN_SI), (0.0, 0.0, binary.chi1, 0.0, 0.0, binary.chi2)
    angles = [0.0] * 5  # face-on, where h₊ − i hₓ is the 22 mode alone
    step = _FINE_STEP if binary.chi_eff > 0.5 else _STEP
    sampling = step * second, _START / (np.pi * second), 0.0
    plus, cross = lalsimulation.SimInspiralChooseTDWaveform(
        *masses, *spins, 1e6 * lal.PC_SI, *angles, *sampling, None, lalsimulation.SEOBNRv4_opt
    )
    h22 = plus.data.data - 1j * cross.data.data
    top = int(np.argmax(np.abs(h22)))
    around = np.arange(top - 5, top + 6)
    fine = np.linspace(top - 1, top + 1, 201)
    peak = fine[np.argmax(CubicSpline(around, np.abs(h22[around]))(fine))]
    return step * (np.arange(len(h22)) - peak), h22
