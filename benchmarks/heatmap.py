"""One mismatch map for a new q, against a loop of PyCBC's `match` over the same cells."""

import math
import time

import numpy as np
from pycbc.filter import match
from pycbc.psd import aLIGOZeroDetHighPower
from pycbc.types import FrequencySeries
from report import header, interleaved, ms, row

import phenomhm
from phenomhm.comparison.mismatches import MAP_INCLINATIONS, MAP_TOTAL_MASSES
from phenomhm.comparison.references import shipped_mass_ratios
from phenomhm.physics.binary import Binary
from phenomhm.physics.pn_phase import newtonian_duration
from phenomhm.physics.units import seconds

Q = 4.0
TEMPLATE_PHASES = np.arange(16) * np.pi / 8


def pycbc_loop() -> float:
    """Seconds spent in `match` alone. Each mass gets the shortest grid that holds its 22 mode from 20 Hz."""
    spent = 0.0
    for total_mass in MAP_TOTAL_MASSES:
        unit = seconds(total_mass)
        duration = max(1.0, 2 ** math.ceil(math.log2(unit * newtonian_duration(20 * unit, Binary(Q)))))
        f = np.arange(int(2048 * duration) + 1) / duration
        psd = aLIGOZeroDetHighPower(len(f), 1 / duration, 10)
        for inclination in MAP_INCLINATIONS:
            signal, *templates = (
                FrequencySeries(
                    phenomhm.polarizations(f, Q, total_mass, inclination, phi0, modes=modes)[0], 1 / duration
                )
                for phi0, modes in [(0.0, None), *((phi0, [(2, 2)]) for phi0 in TEMPLATE_PHASES)]
            )
            start = time.perf_counter()
            for template in templates:
                match(signal, template, psd, low_frequency_cutoff=20)
            spent += time.perf_counter() - start
    return spent


def main() -> None:
    shipped = [q for q in shipped_mass_ratios() if q <= 10]
    fresh = np.random.default_rng(2).uniform(1, 10, len(shipped)).tolist()
    maps = {
        "Paper against reference": lambda turn: phenomhm.mismatch_map(shipped[turn]),
        "22 only against all modes": lambda turn: phenomhm.mismatch_map(
            fresh[turn], modes=[(2, 2)], against="paper"
        ),
        "Paper against extended": lambda turn: phenomhm.mismatch_map(fresh[turn], against="extended"),
        "Extended against reference": lambda turn: phenomhm.mismatch_map(shipped[turn], model="extended"),
    }
    baseline = pycbc_loop()
    header("Map", "Ours", "PyCBC loop", "Times faster")
    for name, job in maps.items():
        (spent,) = interleaved(job, rounds=len(shipped) - 2)
        row(name, ms(spent), ms(baseline), f"{baseline / spent:.0f}")


if __name__ == "__main__":
    main()
