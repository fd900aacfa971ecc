"""Hybrids of real NR runs against SEOBNRv5HM, and the `hybrid` command."""

import argparse
from dataclasses import replace
from functools import cache

import numpy as np
import pytest

import phenomhm
from phenomhm.cli import hybrid as command
from phenomhm.comparison.correlations import Correlations
from phenomhm.comparison.mismatches import single_fit
from phenomhm.comparison.references import read_reference, shipped_reference
from phenomhm.detector.inputs import band_for
from phenomhm.nr import read_nr
from phenomhm.nr.hybrid.build import build_hybrid
from phenomhm.physics.binary import Binary

pytest.importorskip("lalsimulation")

# Path, and bounds on the residual and the mismatch. The q = 4 run is extracted at r = 75, so it is rougher.
RUNS = {
    1.0: ("sxs_2325/decoded_lmax4.npz", 0.01, 1e-3),
    1.2: ("surrogate/q1.20.npz", 0.01, 1e-3),
    1.5: ("surrogate/q1.50.npz", 0.01, 1e-3),
    2.0: ("surrogate/q2.00.npz", 0.01, 1e-3),
    4.0: ("gatech_q4", 0.1, 1e-2),
}

SPINNING = [
    "q1.00_+0.50_-0.50",
    "q1.20_-0.60_-0.60",
    "q1.50_+0.40_+0.00",
    "q2.00_+0.75_+0.75",
    "q2.00_-0.70_+0.40",
]

read_once = cache(read_nr)


def mismatch(signal, template, total_mass, inclination):
    modes = tuple(mode for mode in signal.modes if mode in template.modes)
    correlations = Correlations(band_for([total_mass], "aLIGO", 20.0), signal, template, modes, modes)
    return single_fit(correlations, inclination, 0.7, 0.0).mismatch[0, 0]


def run_command(*words):
    parser = argparse.ArgumentParser()
    command.register(parser.add_subparsers())
    args = parser.parse_args(["hybrid", *map(str, words)])
    args.run(args)


@pytest.mark.parametrize("q", RUNS)
def test_hybrids_agree_with_seobnr_v5(shared_data, q):
    path, residual, bound = RUNS[q]
    hybrid = build_hybrid(read_once(shared_data / "nr" / path), q)
    assert hybrid.match.residual < residual
    reference = hybrid.reference()
    assert reference.lowest_mf <= 0.00098
    for total_mass in (10, 60, 200):
        for inclination in (0, np.pi / 2):
            assert mismatch(reference, shipped_reference(q), total_mass, inclination) < bound


@pytest.mark.parametrize("name", SPINNING)
def test_spinning_hybrids_agree_with_nr_and_with_lal(shared_data, name):
    hybrid = build_hybrid(read_nr(shared_data / f"nr/surrogate_spinning/{name}.npz"))
    assert hybrid.binary == Binary(*map(float, name[1:].split("_")))
    assert hybrid.match.residual < 0.01
    # Spins change these two modes most. Without the spin terms, some of the runs miss them by over 50%.
    assert hybrid.match.mode_residuals[2, 1] < 0.05
    assert hybrid.match.mode_residuals[3, 2] < 0.15
    modes = [(2, 2), (2, 1), (3, 3), (4, 4)]
    signal = {"against": hybrid.reference(), "against_modes": modes, **hybrid.binary.arguments()}
    view = {"total_mass": [10, 60, 200], "inclination": [0, np.pi / 2], "phi0": 0.7, "modes": modes}
    assert phenomhm.mismatch_map(model="lal:IMRPhenomTHM", **view, **signal).mismatch.max() < 3e-3


def test_command_takes_the_spins_that_a_file_lacks(shared_data, tmp_path):
    arrays = dict(np.load(shared_data / "nr/surrogate_spinning/q1.00_+0.50_-0.50.npz"))
    del arrays["chi1"], arrays["chi2"]
    np.savez(tmp_path / "run.npz", **arrays)
    with pytest.raises(ValueError, match=r"odd modes .* --chi1"):
        run_command(tmp_path / "run.npz", "-o", tmp_path / "out.npz")
    run_command(tmp_path / "run.npz", "--chi1", 0.5, "--chi2", -0.5, "-o", tmp_path / "out.npz")
    ours, theirs = read_reference(tmp_path / "out.npz"), shipped_reference(1.0, 0.5, -0.5)
    assert ours.binary == theirs.binary
    for total_mass in (10, 60, 200):
        assert mismatch(ours, theirs, total_mass, np.pi / 2) < 1e-3
    # A mismatch is blind to a rotation by π, which would swap the bodies.
    (a, p), (b, r) = (each.evaluate(np.array([0.02])) for each in (ours, theirs))
    i, j = ours.modes.index((2, 1)), theirs.modes.index((2, 1))
    assert a[i] * np.exp(1j * p[i]) / (b[j] * np.exp(1j * r[j])) == pytest.approx(1, abs=0.3)


def test_a_shift_and_rotation_of_a_real_run_are_recovered(shared_data):
    run = read_once(shared_data / "nr/surrogate/q2.00.npz")
    shift, phi0, psi = 1234.567, 2.1, 0.9
    modes = {mode: h * np.exp(-1j * (mode[1] * phi0 + psi)) for mode, h in run.modes.items()}
    before, after = build_hybrid(run).match, build_hybrid(replace(run, t=run.t - shift, modes=modes)).match
    assert after.t0 - before.t0 == pytest.approx(shift, abs=1e-3)
    assert (after.phi0 - before.phi0) % (2 * np.pi) == pytest.approx(phi0, abs=1e-4)
    assert (after.psi - before.psi) % (2 * np.pi) == pytest.approx(psi, abs=1e-4)


def test_junk_is_found_without_metadata(shared_data):
    # SXS gives a relaxation time of 910 M.
    hybrid = build_hybrid(read_once(shared_data / "nr/sxs_2325/decoded_lmax4.npz"))
    assert 700 < hybrid.match.window[0] < 1400


def test_command_reports_and_writes_a_reference(shared_data, tmp_path, capsys):
    run_command(shared_data / "nr/gatech_q4", "--q", 4, "--window", 300, 1100, "-o", tmp_path / "q4.npz")
    printed = capsys.readouterr()
    for words in ("q = 4, as given", "conjugated", "junk radiation before", "t = 300 to 1100", "Residual: "):
        assert words in printed.out
    assert "Reading" in printed.err
    reference = read_reference(tmp_path / "q4.npz")
    assert (reference.q, reference.kind, len(reference.modes)) == (4, "hybrid", 6)
    with pytest.raises(ValueError, match="already a reference"):
        read_nr(tmp_path / "q4.npz")


@pytest.mark.parametrize(
    ("path", "cause"),
    [
        ("formats/GT0001.h5", "precessing .* and eccentric"),
        ("formats/rhOverM_Asymptotic_GeometricUnits_CoM.h5", "too short"),
        ("gatech_q4", "--q"),
        ("remnants.csv", "not in a known NR format"),
        ("sxs_amplitudes/SXS_BBH_1107_fd_amp.npz", "needs real times"),
    ],
)
def test_command_refuses_and_leaves_the_output_alone(shared_data, tmp_path, path, cause):
    pytest.importorskip("h5py")
    (tmp_path / "out.npz").write_text("earlier")
    with pytest.raises(ValueError, match=cause):
        run_command(shared_data / "nr" / path, "-o", tmp_path / "out.npz")
    assert (tmp_path / "out.npz").read_text() == "earlier"


def test_command_checks_its_paths_first(tmp_path):
    with pytest.raises(ValueError, match="Cannot write"):
        run_command("absent.h5", "-o", tmp_path / "no" / "out.npz")
    with pytest.raises(OSError, match=r"absent\.h5 does not exist"):
        run_command("absent.h5", "-o", tmp_path / "out.npz")
    (tmp_path / "run.npz").write_text("modes")
    with pytest.raises(ValueError, match="would replace the NR file"):
        run_command(tmp_path / "run.npz", "-o", tmp_path / "run.npz")
