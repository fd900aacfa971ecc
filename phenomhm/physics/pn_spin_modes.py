"""What aligned spins add to the PN modes of `pn_modes.py`, to the same orders.

The terms are those of Henry, Marsat & Khalil (arXiv:2209.00374) for black holes, as PNpedia
(github.com/davidtrestini/PNpedia) tabulates them.
"""

from math import log, pi

from .binary import Binary
from .modes import Mode


def spin_terms(mode: Mode, binary: Binary) -> dict[int, complex]:
    """The coefficient of each power of v in H_lm, after its prefactor. No factor δ is taken out."""
    eta, delta = binary.eta, binary.delta
    m1, m2 = (1 + delta) / 2, (1 - delta) / 2
    s = m1**2 * binary.chi1 + m2**2 * binary.chi2  # the total spin S
    d = m2 * binary.chi2 - m1 * binary.chi1  # the difference Σ
    a2 = binary.chi_eff**2  # χ_eff = 2S + δΣ
    odd_l4 = 5 / 2 * (delta * s + (1 - 3 * eta) * d)
    # fmt: off
    terms: dict[Mode, dict[int, complex]] = {
        (2, 2): {
            3: -2*s - 2/3*delta*d,
            4: a2,
            5: (-163/63 - 92/63*eta)*s + (-1/21 + 20/63*eta)*delta*d,
            6: -(4*pi + 4j/3)*s - 4*pi/3*delta*d
               + (-71/9 + 136/21*eta)*s**2 + (-739/63 + 136/21*eta)*delta*s*d
               + (-26/7 + 347/21*eta - 136/21*eta**2)*d**2,
            7: (1061/84 + 4043/84*eta + 499/84*eta**2)*s
               + (3931/756 + 7813/378*eta + 1025/252*eta**2)*delta*d
               + (2*pi + 4/3*(s + delta*d))*a2,
        },
        (2, 1): {
            2: 3/2*d,
            4: -43/7*delta*s + (-79/14 + 139/14*eta)*d,
            5: 3/2*(pi - 1j*(1/2 + 2*log(2)))*d
               + 6*delta*s**2 + (4 - 24*eta)*s*d + (1 - 6*eta)*delta*d**2,
            6: (-331/252 + 386/63*eta)*delta*s + (293/252 - 2615/504*eta - 1723/126*eta**2)*d + 3/4*d*a2,
        },
        (3, 3): {
            4: -7/2*delta*s + (-3/2 + 9/2*eta)*d,
            5: 3/2*delta*a2,
            6: (139/30 - 83/30*eta)*delta*s + (43/10 - 12*eta - 5/2*eta**2)*d,
        },
        (3, 2): {
            3: 2*(s + delta*d),
            5: (-13 + 73/3*eta)*s + (-31/3 + 10*eta)*delta*d,
            6: (4*pi - 2j)*s + (4*pi - 6j)*delta*d
               + (10/3 - 24*eta)*s**2 + (4/3 - 24*eta)*delta*s*d + (-8*eta + 24*eta**2)*d**2,
        },
        (3, 1): {
            4: delta*s/2 + (5/2 - 15/2*eta)*d,
            5: 6*delta*s**2 + (14 - 24*eta)*s*d + (11/2 - 6*eta)*delta*d**2,
            6: (-79/18 + 443/18*eta)*delta*s + (-149/18 + 350/9*eta - 841/18*eta**2)*d,
        },
        (4, 4): {
            5: (-76/15 + 76/5*eta)*s + (-12/5 + 24/5*eta)*delta*d,
            6: 2*(1 - 3*eta)*a2,
        },
        (4, 3): {
            4: odd_l4,
            6: (-1303/66 + 1451/66*eta)*delta*s + (-361/22 + 710/11*eta - 815/22*eta**2)*d,
        },
        (4, 2): {
            5: (-4/15 + 4/5*eta)*s + (12/5 - 24/5*eta)*delta*d,
            6: (14 - 24*eta)*s**2 + (20 - 24*eta)*delta*s*d + (8 - 32*eta + 24*eta**2)*d**2,
        },
        (4, 1): {
            4: odd_l4,
            6: (-1147/66 + 1139/66*eta)*delta*s + (-309/22 + 580/11*eta - 555/22*eta**2)*d,
        },
    }
    # fmt: on
    return terms[mode]
