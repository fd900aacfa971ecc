"""A model of your own: the extended model's inspiral and merger, with a ringdown of one pole in each mode.

It has one bug, left in on purpose. docs/your-model.md finds it:

    phenomhm serve --model examples/my_model.py:my_modes
"""

import numpy as np

import phenomhm

MSUN_SECONDS, MSUN_MPC = 4.925490947641267e-6, 4.785415917274702e-20  # G M☉/c³ and G M☉/c²

# Berti, Cardoso & Will (gr-qc/0512160): M_f ω = f₁ + f₂ (1 − a_f)^f₃ and Q = q₁ + q₂ (1 − a_f)^q₃.
RINGDOWN_FITS = {
    (2, 2): (1.5251, -1.1568, 0.1292, 0.7000, 1.4187, -0.4990),
    (2, 1): (0.6000, -0.2339, 0.4175, -0.3000, 2.3561, -0.2277),
    (3, 3): (1.7956, -1.3043, 0.1818, 0.9000, 2.3430, -0.4810),
    (4, 4): (2.3000, -1.5056, 0.2244, 1.1929, 3.1191, -0.4825),
}
DECAY = 68  # λ


def my_modes(mf, q, chi1, chi2):
    """A_lm exp(iΨ_lm) of each mode, at the frequencies mf, in units G = c = M = distance = 1."""
    return {mode: one_mode(mf, q, mode) for mode in RINGDOWN_FITS}


my_modes.chi_max = 0  # it has no spins


def one_mode(mf, q, mode):
    mass, spin = phenomhm.remnant(q, total_mass=1, model="extended")
    f1, f2, f3, q1, q2, q3 = RINGDOWN_FITS[mode]
    frequency = (f1 + f2 * (1 - spin) ** f3) / (2 * np.pi * mass)
    pole = frequency - 0.5j * frequency / (q1 + q2 * (1 - spin) ** q3)

    # Past the join the mode is e^(−λf + 2πift)/(f − pole), with no step and no kink in its phase.
    join = np.array([1, 1.001]) * frequency
    before, after = inspiral(join, q, mode) * (join - pole)
    slope = np.angle(after * before.conj()) / (join[1] - join[0])
    ringdown = before * np.exp((1j * slope - DECAY) * (mf - join[0])) / (mf - pole)
    return np.where(mf < join[0], inspiral(mf, q, mode), ringdown)


def inspiral(mf, q, mode):
    curves = phenomhm.single_mode(mf / MSUN_SECONDS, q, 1, mode, distance=MSUN_MPC, model="extended")
    return curves.amplitude / MSUN_SECONDS * np.exp(1j * curves.phase)
