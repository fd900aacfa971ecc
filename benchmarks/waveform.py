"""`polarizations` against LAL's IMRPhenomXHM, and its growth with the number of bins.

The two take turns call by call. A sampler does other work between calls, and batches would flatter us.
"""

import tracemalloc
from collections.abc import Callable
from functools import partial
from typing import Any

import lal
import lalsimulation
import numpy as np
from report import header, interleaved, ms, row

import phenomhm
from phenomhm.models.registry import MODELS

GRIDS = ((20.0, 1 / 32), (60.0, 1 / 4), (20.0, 0.0))  # M☉ and Δf in Hz; 0 stands for `FEW`
FEW = np.geomspace(20, 2048, 300)  # as relative binning asks for
XHM_MODES = ((2, 2), (2, 1), (3, 3), (3, 2), (4, 4))
ROUNDS = 300
BINARIES = np.random.default_rng(1).uniform([1, -0.8, -0.8], [10, 0.8, 0.8], (ROUNDS, 3)).tolist()


def binary(model: str, turn: int) -> list[float]:
    return BINARIES[turn] if MODELS[model].chi_max else [BINARIES[turn][0], 0.0, 0.0]


def ours(model: str, total_mass: float, step: float) -> Callable[[int], object]:
    f = np.arange(20, 2048 + step, step) if step else FEW

    def call(turn: int) -> object:
        q, chi1, chi2 = binary(model, turn)
        return phenomhm.polarizations(f, q, total_mass, 1.0, 0.3, model=model, chi1=chi1, chi2=chi2)

    return call


def xhm(model: str, total_mass: float, step: float, few: Any, turn: int) -> object:
    """With those of the model's modes that it has."""
    options, chosen = lal.CreateDict(), lalsimulation.SimInspiralCreateModeArray()
    for ell, m in XHM_MODES:
        if (ell, m) in MODELS[model].modes:
            lalsimulation.SimInspiralModeArrayActivateMode(chosen, ell, m)
            lalsimulation.SimInspiralModeArrayActivateMode(chosen, ell, -m)
    lalsimulation.SimInspiralWaveformParamsInsertModeArray(options, chosen)
    q, chi1, chi2 = binary(model, turn)
    light = total_mass * lal.MSUN_SI / (1 + q)
    source, distance = (q * light, light, 0, 0, chi1, 0, 0, chi2), 1e9 * lal.PC_SI
    if not step:
        return lalsimulation.SimInspiralChooseFDWaveformSequence(
            0.3, *source, 20, distance, 1.0, options, lalsimulation.IMRPhenomXHM, few
        )
    return lalsimulation.SimInspiralChooseFDWaveform(
        *source, distance, 1.0, 0.3, 0, 0, 0, step, 20, 2048, 20, options, lalsimulation.IMRPhenomXHM
    )


def peak_memory(job: Callable[[int], object]) -> int:
    tracemalloc.start()
    job(0)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def main() -> None:
    few = lal.CreateREAL8Vector(len(FEW))
    few.data = FEW
    header("Model", "Grid", "Ours", "IMRPhenomXHM", "Times faster")
    for model in MODELS:
        for total_mass, step in GRIDS:
            jobs = ours(model, total_mass, step), partial(xhm, model, total_mass, step, few)
            new, old = interleaved(*jobs, rounds=ROUNDS // 3 if 0 < step < 0.1 else ROUNDS)
            grid = f"Δf = 1/{1 / step:g} Hz" if step else f"{len(FEW)} frequencies"
            row(model, f"{total_mass:g} M☉, {grid}", ms(new), ms(old), f"{old / new:.2f}")

    print()
    header("Model", "Ten times the bins at 20 M☉: time", "Peak memory")
    for model in MODELS:
        usual, large = ours(model, 20.0, 1 / 32), ours(model, 20.0, 1 / 320)
        short, long = interleaved(usual, large, rounds=15)
        memory = peak_memory(large)
        row(
            model,
            f"{long / short:.1f}× ({ms(long)})",
            f"{memory / peak_memory(usual):.1f}× ({memory / 1e6:.0f} MB)",
        )


if __name__ == "__main__":
    main()
