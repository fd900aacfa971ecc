"""Each NR format, on real samples, on files written here, and on damaged ones."""

import gzip
import json
import shutil
import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest

from phenomhm.nr import read_nr
from phenomhm.nr.metadata import sxs_metadata

T = np.linspace(0, 200, 401)
MODES = [(2, 2), (2, 1), (3, 3)]


def amplitude(mode, t=T):
    return (1 + t / 200) / (mode[0] + 3 * mode[1])


def phase(mode, t=T):
    return -mode[1] * (0.05 * t + 1e-4 * t**2)


def signal(mode, t=T):
    return amplitude(mode, t) * np.exp(1j * phase(mode, t))


def assert_is_the_signal(run):
    assert list(run.modes) == MODES
    for mode in MODES:
        np.testing.assert_allclose(run.modes[mode], signal(mode, run.t), rtol=1e-7)


def write_npz(path, **changes):
    arrays = {"t": T, "q": 2.0} | {f"h_l{ell}_m{m}": signal((ell, m)) for ell, m in MODES} | changes
    np.savez(path, **{key: value for key, value in arrays.items() if value is not None})
    return path


def write_classic(path):
    with pytest.importorskip("h5py").File(path, "w") as file:
        for group, scale in {"Extrapolated_N2.dir": 1, "OutermostExtraction.dir": 2}.items():
            for ell, m in MODES:
                h = scale * signal((ell, m))
                file[f"{group}/Y_l{ell}_m{m}.dat"] = np.column_stack([T, h.real, h.imag])
    return path


def write_lvcnr(path, **attributes):
    with pytest.importorskip("h5py").File(path, "w") as file:
        file.attrs.update({"mass1": 0.25, "mass2": 0.75, "eccentricity": 1e-4} | attributes)
        for mode in MODES:
            for part, function, knots in (("amp", amplitude, T[::40]), ("phase", phase, T[::25])):
                group = file.create_group(f"{part}_l{mode[0]}_m{mode[1]}")
                group.update({"X": knots, "Y": function(mode, knots), "deg": 5})
    return path


def write_text(folder, name="h_l{}_m{}.txt", polar=False, times=lambda mode: T, **options):
    for mode in MODES:
        t = times(mode)
        h = signal(mode, t)
        columns = (amplitude(mode, t), phase(mode, t)) if polar else (h.real, h.imag)
        np.savetxt(folder / name.format(*mode), np.column_stack([t, *columns]), **options)
    return folder


def write_compressed(path, format="rpdmb", scale=1):
    """As the sxs package writes it. A path that goes on after .h5 names a group."""
    sxs = pytest.importorskip("sxs")
    data = np.zeros((len(T), 12), complex)
    for ell, m in MODES:
        data[:, ell * (ell + 1) - 4 + m] = scale * signal((ell, m))
        data[:, ell * (ell + 1) - 4 - m] = scale * (-1) ** ell * signal((ell, m)).conj()
    frame = np.tile([1.0, 0, 0, 0], (len(T), 1))
    waveform = sxs.WaveformModes(
        data, time=T.copy(), time_axis=0, modes_axis=1, ell_min=2, ell_max=3, spin_weight=-2, data_type="h",
        frame=pytest.importorskip("quaternionic").array(frame), frame_type="corotating",
    )  # fmt: skip
    getattr(sxs, format).save(waveform, str(path), file_write_mode="a", L2norm_fractional_tolerance=1e-12)


def assert_holds_the_signal(run):
    assert_is_the_signal(replace(run, modes={mode: run.modes[mode] for mode in MODES}))


def test_the_earlier_compressed_format_of_sxs(tmp_path):
    write_compressed(tmp_path / "Strain_N2.h5", "rpxmb")
    run = read_nr(tmp_path / "Strain_N2.h5")
    assert_holds_the_signal(run)
    assert "RPXMB" in run.format


@pytest.mark.parametrize(
    ("psi4", "outer", "best"),
    [
        ("Psi4_N2.dir", "Strain_Outer.dir", "Strain_N3.dir"),
        (
            "rMPsi4_Asymptotic_GeometricUnits_CoM_Mem/Extrapolated_N2.dir",
            "rhOverM_Asymptotic_GeometricUnits_CoM_Mem/OutermostExtraction.dir",
            "rhOverM_Asymptotic_GeometricUnits_CoM_Mem/Extrapolated_N3.dir",
        ),
    ],
)
def test_extra_waveforms_give_their_best_strain(tmp_path, psi4, outer, best):
    path = tmp_path / "Lev3_ExtraWaveforms.h5"
    write_compressed(path / psi4, scale=3)
    with pytest.raises(ValueError, match="holds Ψ₄"):
        read_nr(path)
    write_compressed(path / outer, scale=2)
    write_compressed(path / best)
    (tmp_path / "Lev3_metadata.json").write_text('{"reference_mass1": 0.8, "reference_mass2": 0.2}')
    run = read_nr(tmp_path)
    assert_holds_the_signal(run)
    assert (run.notes[0], run.metadata.q) == (f"Read the group {best}.", 4)
    path.with_suffix(".json").unlink()
    assert_holds_the_signal(read_nr(path))


def test_single_files_of_the_einstein_toolkit_get_the_psi4_message(tmp_path):
    write_text(tmp_path, "mp_Psi4_l{}_m{}_r100.00.asc")
    with pytest.importorskip("h5py").File(tmp_path / "multipoles.h5", "w") as file:
        file["l2_m2_r100.00"] = np.column_stack([T, T, T])
    for name in ("mp_Psi4_l2_m2_r100.00.asc", "multipoles.h5", write_classic(tmp_path / "rMPsi4.h5").name):
        with pytest.raises(ValueError, match=f"{name} holds Ψ₄, not the strain"):
            read_nr(tmp_path / name)


def test_gzipped_text_folder(tmp_path):
    write_text(tmp_path, "h_l{}_m{}.txt.gz")
    assert gzip.decompress((tmp_path / "h_l2_m2.txt.gz").read_bytes())
    assert_is_the_signal(read_nr(tmp_path))


def test_spins_follow_the_heavier_body_in_every_format(tmp_path):
    fields = {"reference_mass1": 0.25, "reference_mass2": 0.75}
    fields |= {"reference_dimensionless_spin1": [0, 0, -0.2], "reference_dimensionless_spin2": [0, 0, 0.6]}
    (tmp_path / "metadata.json").write_text(json.dumps(fields))
    components = {f"spin{body}{axis}": 0.0 for body in (1, 2) for axis in "xy"}
    for path in (
        write_classic(tmp_path / "rhOverM.h5"),
        write_text(tmp_path),
        write_lvcnr(tmp_path / "lvcnr.h5", **components, spin1z=-0.2, spin2z=0.6),
        write_npz(tmp_path / "heavier_first.npz", q=3, chi1=0.6, chi2=-0.2),
        write_npz(tmp_path / "lighter_first.npz", q=1 / 3, chi1=[0, 0, -0.2], chi2=[0, 0, 0.6]),
    ):
        found = read_nr(path).metadata
        assert (found.q, found.chi1, found.chi2, found.in_plane_spin) == pytest.approx((3, 0.6, -0.2, 0))


def test_spins_are_measured_against_the_orbit(tmp_path):
    (tmp_path / "metadata.txt").write_text(
        "reference-orbital-frequency = 0, 0, -0.02\n"
        "reference-dimensionless-spin1 = 0, 0, 0.5\nreference-dimensionless-spin2 = 0.3, 0.4, -0.1\n"
    )
    found = sxs_metadata(tmp_path)
    assert (found.chi1, found.chi2, found.in_plane_spin) == pytest.approx((-0.5, 0.1, 0.5))


@pytest.mark.parametrize(
    ("line", "expected"),
    [("object2 = ns", True), ("object1 = NS", True), ("object-types = BHNS", True), ("object2 = bh", False)],
)
def test_neutron_stars_in_sxs_metadata(tmp_path, line, expected):
    (tmp_path / "metadata.txt").write_text(line)
    assert sxs_metadata(tmp_path).neutron_star is expected


def test_neutron_stars_in_lvcnr_attributes(tmp_path):
    assert read_nr(
        write_lvcnr(tmp_path / "a.h5", object1="BH", object2=np.bytes_("NS"))
    ).metadata.neutron_star
    assert not read_nr(write_lvcnr(tmp_path / "b.h5", object1="BH", object2="BH")).metadata.neutron_star


def test_npz(tmp_path):
    run = read_nr(write_npz(tmp_path / "run.npz", q=0.25))
    assert_is_the_signal(run)
    assert run.metadata.q == 4


def test_classic_layout_prefers_the_second_order_extrapolation(tmp_path):
    assert_is_the_signal(read_nr(write_classic(tmp_path / "rhOverM.h5")))
    assert_is_the_signal(read_nr(tmp_path))


def test_lvcnr(tmp_path):
    run = read_nr(write_lvcnr(tmp_path / "run.h5"))
    assert_is_the_signal(run)
    assert (run.metadata.q, run.metadata.eccentricity) == (3, 1e-4)


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"polar": True},
        {"name": "h{}{}.csv", "delimiter": ",", "header": "time,Re(h),Im(h)", "encoding": "utf-16"},
        {"name": "Strain_L{}M{}_r100.asc", "polar": True, "header": "t amp phase"},
        {"times": lambda mode: T[::-1]},
        {"times": lambda mode: np.linspace(mode[1], 200 - mode[0], 500 + mode[1])},
    ],
)
def test_text_folders(tmp_path, options):
    (tmp_path / "README.txt").write_text("notes")
    (tmp_path / "h_l2_m-2.txt").write_text("not read")
    assert_is_the_signal(read_nr(write_text(tmp_path, **options)))


def test_a_restart_supersedes_what_it_repeats(tmp_path):
    t = np.concatenate([T[:250], T[200:]])
    stale = np.where((np.arange(len(t)) < 250) & (t >= T[200]), 1.5, 1)
    modes = {f"h_l{ell}_m{m}": signal((ell, m), t) * stale for ell, m in MODES}
    run = read_nr(write_npz(tmp_path / "run.npz", t=t, **modes))
    assert_is_the_signal(run)
    assert "Dropped 50 samples" in run.notes[0]


def test_sxs_metadata_in_its_older_text_form(tmp_path):
    (tmp_path / "metadata.txt").write_text(
        "relaxed-measurement-time = 320.0\ninitial-mass1 = 0.7\nrelaxed-mass1 = 0.8\nrelaxed-mass2 = 0.2\n"
        "relaxed-spin1 = 0.0, 0.0, 0.32\nrelaxed-spin2 = 0, 0, 0 # none\nrelaxed-eccentricity = <1.2e-1\n"
    )
    metadata = sxs_metadata(tmp_path, "rhOverM.h5")
    assert (metadata.q, metadata.relaxation_time, metadata.eccentricity) == (4, 320, None)
    assert (metadata.chi1, metadata.chi2) == pytest.approx((0.5, 0))


def test_sxs_metadata_named_as_the_catalogue_names_it(tmp_path):
    fields = {"reference_mass1": 0.25, "reference_mass2": 0.75, "reference_eccentricity": ">0.2"}
    (tmp_path / "Lev3_metadata.json").write_text(json.dumps(fields), encoding="utf-8-sig")
    metadata = sxs_metadata(tmp_path, "Lev3_Strain_N2.h5")
    assert (metadata.q, metadata.eccentricity, metadata.chi1) == (3, 0.2, None)


def test_real_sxs_file_agrees_with_its_decoded_copy(shared_data):
    pytest.importorskip("sxs")
    run = read_nr(shared_data / "nr/sxs_2325/Strain_N2.h5")
    decoded = np.load(shared_data / "nr/sxs_2325/decoded_lmax4.npz")
    np.testing.assert_array_equal(run.t, decoded["t"])
    assert len(run.modes) == 9
    for (ell, m), values in run.modes.items():
        np.testing.assert_allclose(values, decoded[f"h_l{ell}_m{m}"], rtol=2e-7, atol=1e-14)  # float32
    assert run.metadata.q == pytest.approx(1, abs=1e-6)
    assert run.metadata.relaxation_time == 910


def test_real_sxs_file_without_its_companions(shared_data, tmp_path):
    pytest.importorskip("sxs")
    run = read_nr(shutil.copyfile(shared_data / "nr/sxs_2325/Strain_N2.h5", tmp_path / "Strain_N2.h5"))
    assert run.metadata.q is None
    assert np.abs(run.modes[2, 2]).max() == pytest.approx(0.394, abs=1e-3)


def test_real_classic_file_rings_at_the_frequency_of_its_remnant(shared_data):
    pytest.importorskip("h5py")
    run = read_nr(shared_data / "nr/formats/rhOverM_Asymptotic_GeometricUnits_CoM.h5")
    assert set(run.modes) == {(2, 2), (2, 1), (3, 2), (4, 2)}
    ringing = (run.t > run.t[0] + 40) & (run.t < run.t[0] + 80)
    slope = np.polyfit(run.t[ringing], np.unwrap(np.angle(run.modes[2, 2][ringing])), 1)[0]
    assert -slope == pytest.approx(0.556, abs=0.003)  # the 220 mode at mass 0.952 and spin 0.692


def test_real_lvcnr_file_passes_through_its_knots(shared_data):
    path = shared_data / "nr/formats/GT0001.h5"
    with pytest.importorskip("h5py").File(path) as file:
        times, sizes = file["amp_l2_m2/X"][:], file["amp_l2_m2/Y"][:]
    run = read_nr(path)
    np.testing.assert_allclose(np.interp(times, run.t, np.abs(run.modes[2, 2])), sizes, atol=1e-3)
    spins = run.metadata.chi1, run.metadata.chi2, run.metadata.in_plane_spin
    assert spins == pytest.approx((0.4, 0, 0.4), abs=1e-3)


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"t": None}, "needs real times"),
        ({"h_l2_m2": None}, "lacks the 22 mode.*21, 33"),
        ({"h_l2_m2": T}, "must be complex"),
        ({"h_l3_m3": signal((3, 3))[1:]}, "Mode 33 .* one value for each time"),
        ({"h_l2_m1": np.where(T == 50, np.nan, signal((2, 1)))}, r"Mode 21 .* missing .*t = 50"),
        ({"t": 0 * T}, "too short"),
        ({"q": -1.0}, "must be positive"),
        ({"chi1": [0.1, 0.2]}, "chi1 must be one number, or the three"),
        ({"chi2": np.nan}, "chi2 must be one number"),
        ({"q": "two"}, "q must be one number"),
        ({"q": np.array({}, dtype=object)}, "pickled"),
    ],
)
def test_bad_npz(tmp_path, changes, cause):
    with pytest.raises(ValueError, match=cause):
        read_nr(write_npz(tmp_path / "run.npz", **changes))


def test_bad_folders(tmp_path):
    with pytest.raises(ValueError, match="no file named for a mode"):
        read_nr(tmp_path)
    with pytest.raises(ValueError, match="not the strain"):
        read_nr(write_text(tmp_path, "psi4_l{}_m{}.asc"))
    assert_is_the_signal(read_nr(write_text(tmp_path, "h_l{}_m{}_r75.asc")))
    with pytest.raises(ValueError, match="several files for mode 22"):
        read_nr(write_text(tmp_path, "h_l{}_m{}_r100.asc"))
    with pytest.raises(ValueError, match=r"not in a known NR format.*a folder"):
        read_nr(tmp_path / "h_l2_m2_r75.asc")


@pytest.mark.parametrize(
    ("write", "name"), [(write_npz, "a.npz"), (write_classic, "a.h5"), (write_lvcnr, "a.h5")]
)
def test_files_cut_short_are_refused_by_name(tmp_path, write, name):
    path = write(tmp_path / name)
    content = path.read_bytes()
    for length in [0, 3, *np.random.default_rng(3).integers(len(content), size=10)]:
        path.write_bytes(content[:length])
        with pytest.raises(ValueError, match=name):
            read_nr(path)


def test_incomplete_lvcnr(tmp_path):
    path = write_lvcnr(tmp_path / "run.h5")
    with pytest.importorskip("h5py").File(path, "a") as file:
        del file["phase_l3_m3"]
    with pytest.raises(ValueError, match=r"incomplete.*phase_l3_m3"):
        read_nr(path)


@pytest.mark.parametrize("shape", [(10**10, 3), (10**6, 10**6)])
def test_huge_datasets_are_refused_unread(tmp_path, shape):
    with pytest.importorskip("h5py").File(tmp_path / "run.h5", "w") as file:
        file.create_dataset("Y_l2_m2.dat", shape, float, chunks=(100, 3))
    with pytest.raises(ValueError, match="the limit is"):
        read_nr(tmp_path / "run.h5")


@pytest.mark.parametrize(("samples", "cause"), [(10**9, "the limit is"), (100, "do not unpack to the 100")])
def test_sxs_stream_must_have_its_declared_size(shared_data, tmp_path, samples, cause):
    path = shutil.copyfile(shared_data / "nr/sxs_2325/Strain_N2.h5", tmp_path / "Strain_N2.h5")
    with pytest.importorskip("h5py").File(path, "a") as file:
        file.attrs["n_times"] = samples
    with pytest.raises(ValueError, match=cause):
        read_nr(path)


def test_npz_needs_no_extra_and_hdf5_names_its_own(tmp_path, monkeypatch):
    code = (
        "import sys; from phenomhm.nr import read_nr; read_nr(sys.argv[1]); "
        "assert not {'sxs', 'h5py', 'lal'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", code, write_npz(tmp_path / "run.npz")], check=True)
    (tmp_path / "run.h5").write_bytes(b"\x89HDF")
    monkeypatch.setitem(sys.modules, "h5py", None)
    with pytest.raises(ImportError, match=r"pip install .*\[nr\]"):
        read_nr(tmp_path / "run.h5")
