"""The shipped references, and the reference file format."""

import io
import zipfile
from dataclasses import astuple, replace
from pathlib import Path

import numpy as np
import pytest

import phenomhm
from phenomhm.calibration.spinning import binaries
from phenomhm.comparison.references import (
    SHIPPED,
    nearest_shipped,
    parse_reference,
    shipped_binaries,
    shipped_mass_ratios,
    shipped_reference,
)
from phenomhm.physics.binary import Binary

VERSION_1 = Path(__file__).parents[1] / "data" / "reference-v1.npz"
TABLE_I = (1, 1.2, 2, 2.32, 3, 3.27, 4, 5.04, 6, 6.5, 7, 8, 9, 9.99)
# The argument of each mode's leading PN coefficient, in quarter turns (Blanchet et al., arXiv:0802.1249).
QUARTER_TURNS = {(2, 2): 0, (2, 1): 1, (3, 3): -1, (3, 2): 0, (4, 4): 2, (4, 3): -1, (5, 5): 1}


def test_enough_references_are_shipped_in_little_space():
    assert sum(q <= 10 for q in shipped_mass_ratios()) >= 24 and set(TABLE_I) <= set(shipped_mass_ratios())
    assert sum(path.stat().st_size for path in SHIPPED.iterdir()) < 5e6
    for q in shipped_mass_ratios():
        reference = phenomhm.load_reference(q)
        assert (reference.q, reference.kind, set(reference.modes)) == (q, "SEOBNRv5HM", set(QUARTER_TURNS))
        assert reference.lowest_mf < 20 * 10 * 4.9255e-6


@pytest.mark.parametrize("q", shipped_mass_ratios())
def test_phases_between_modes_are_those_of_pn_theory(q):
    """In Ψ_lm(mf/2) − (m/2) Ψ_22(f), the arrival time, the orbital phase and the PN series all cancel."""
    reference = phenomhm.load_reference(q)

    def phase(mode):
        return reference.evaluate(np.array([0.002 * mode[1] / 2]))[1][reference.modes.index(mode), 0]

    for mode, turns in QUARTER_TURNS.items():
        m = mode[1]
        if q > 1 or m % 2 == 0:
            error = phase(mode) - m / 2 * phase((2, 2)) - (turns * np.pi / 2 + (m / 2 - 1) * np.pi / 4)
            # The modes beyond the paper's have larger PN corrections to their argument.
            tolerance = 0.02 if mode in phenomhm.load_model("paper").modes else 0.05
            assert abs(np.angle(np.exp(1j * error))) < tolerance, mode


def test_a_saved_reference_comes_back_exactly(tmp_path):
    original = phenomhm.load_reference(4)
    original.save(tmp_path / "q4 é.npz")
    copy = phenomhm.load_reference(tmp_path / "q4 é.npz")
    assert (copy.q, copy.kind, copy.description) == (4, original.kind, original.description)
    np.testing.assert_equal(copy.tables, original.tables)
    assert phenomhm.mismatch(4, 60, 1, 0, against=tmp_path / "q4 é.npz") == phenomhm.mismatch(4, 60, 1, 0)


def test_a_file_carries_the_spins(tmp_path):
    replace(phenomhm.load_reference(4), binary=Binary(4, 0.123456789, -1)).save(tmp_path / "spins.npz")
    assert phenomhm.load_reference(tmp_path / "spins.npz").binary == Binary(4, 0.123456789, -1)


def test_shipped_references_with_spins():
    spinning = [binary for binary in shipped_binaries() if binary.spinning]
    assert set(spinning) == set(binaries.shipped())
    assert all(shipped_reference(*astuple(binary)).binary == binary for binary in spinning)
    with pytest.raises(ValueError, match=r"χ₁ = 0.1.*\(4, 0.6, -0.2\)"):
        shipped_reference(4, 0.1, 0)


def test_the_nearest_shipped_reference_is_in_the_models_range():
    paper = phenomhm.load_model("paper")
    assert all(nearest_shipped(binary) == binary for binary in shipped_binaries())
    assert nearest_shipped(Binary(4.2, 0.55, 0)) == Binary(4, 0.6, -0.2)
    assert nearest_shipped(Binary(4.2, 0.01, 0)) == nearest_shipped(Binary(4.2, 0.55, 0), paper) == Binary(4)
    assert nearest_shipped(Binary(14), paper) == Binary(10)


def test_a_version_1_file_still_opens():
    """The file is never regenerated: it stands for those that users hold."""
    reference = phenomhm.load_reference(VERSION_1)
    assert reference.binary == Binary(4) and reference.modes == ((2, 2), (3, 3))
    assert phenomhm.mismatch(4, 60, 1.2, 0.5, reference.modes, against=reference) < 1e-3


def archive(**changes):
    arrays = {key: value for key, value in (dict(np.load(VERSION_1)) | changes).items() if value is not None}
    np.savez(stream := io.BytesIO(), **arrays)
    return stream.getvalue()


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"format": None}, "not a reference file"),
        ({"version": 3}, "version 3.*newer phenomhm"),
        ({"version": 2, "chi1": 0.5}, "chi2 must be a number from −1 to 1"),
        ({"version": 2, "chi1": np.nan, "chi2": 0}, "chi1 must be"),
        ({"q": 0.25}, "q must be"),
        ({"q": np.nan}, "q must be"),
        ({"kind": 3}, "must be text"),
        ({"mf_l2_m2": None}, "lacks the 22 mode"),
        ({"phase_l3_m3": None}, "phase_l3_m3 must be"),
        ({"phase_l3_m3": np.full(9, np.inf)}, "phase_l3_m3 must be"),
        ({"phase_l3_m3": np.zeros(9)}, "one length"),
        ({f"{column}_l2_m2": np.ones(9) for column in ("mf", "amplitude", "phase")}, "ascending"),
    ],
)
def test_wrong_contents_are_named(changes, message):
    with pytest.raises(ValueError, match=message):
        parse_reference(archive(**changes), "mine.npz")


def test_pickles_are_never_loaded(tmp_path):
    class Touches:
        def __reduce__(self):
            return Path.touch, (tmp_path / "unpickled",)

    with pytest.raises(ValueError, match="pickled"):
        parse_reference(archive(description=np.array([Touches()])), "mine.npz")
    assert not (tmp_path / "unpickled").exists()


def test_sizes_are_checked_before_anything_is_unpacked(tmp_path):
    path = tmp_path / "big.npz"
    np.savez_compressed(path, zeros=np.zeros(9_000_000))
    with pytest.raises(ValueError, match=r"Unpacked, big\.npz is .* the limit is 64 MB"):
        phenomhm.load_reference(path)

    with zipfile.ZipFile(path, "w") as file, file.open("q.npy", "w") as member:
        np.lib.format.write_array_header_1_0(
            member, {"descr": "<f8", "fortran_order": False, "shape": (10**13,)}
        )
    with pytest.raises(ValueError, match="claims more data"):
        phenomhm.load_reference(path)

    with path.open("wb") as stream:
        stream.truncate(65 * 2**20)
    with pytest.raises(ValueError, match="the limit is 64 MB"):
        phenomhm.load_reference(path)


def test_any_damage_is_harmless_or_gets_an_error_with_the_file_name():
    whole, rng = VERSION_1.read_bytes(), np.random.default_rng(5)
    directory = whole.index(b"PK\x01\x02")
    damaged = [b"", b"f,h\n1,2\n", *(whole[:size] for size in rng.integers(len(whole), size=20))]
    for place in [*rng.integers(len(whole), size=150), *range(directory, directory + 60), *range(-22, 0)]:
        for value in (0, 12, 14, 255):  # 12 and 14 also name other compression methods
            content = bytearray(whole)
            content[place] = value
            damaged.append(bytes(content))
    for content in damaged:
        try:
            reference = parse_reference(content, "mine.npz")
        except ValueError as error:
            assert "mine.npz" in str(error)
        else:
            np.testing.assert_equal(reference.tables[2, 2], phenomhm.load_reference(VERSION_1).tables[2, 2])
