"""A Python function as a model: its conventions, its errors and its file."""

import json
import os
import pickle
from functools import partial
from pathlib import Path

import numpy as np
import planted
import pytest

import phenomhm
from phenomhm.models.coefficients import model_text
from phenomhm.models.foreign import ModelError, ModelFile
from phenomhm.models.registry import parse_model, waveform_of
from phenomhm.physics.binary import Binary

MF = np.geomspace(2e-4, 0.2, 500)
VIEW = {"q": 4, "total_mass": 60, "inclination": 1.1, "phi0": 0.3}
SOURCE = """\
import numpy as np
from planted import sound

def my_modes(mf, q, chi1, chi2):
    modes = sound(mf, q, chi1, chi2)
    harmless = np.where(mf < 0.1, np.sqrt(0.1 - mf), 0)
    change = {change}
    modes[3, 3] = {expression}
    return modes
"""


def tabulated(mf, q, chi1, chi2):
    """A reference's seven modes, which are zero outside its tables."""
    reference = phenomhm.load_reference(q)
    amplitude, phase = reference.evaluate(mf)
    return dict(zip(reference.modes, amplitude * np.exp(1j * phase), strict=True))


@pytest.fixture
def saved(tmp_path):
    def save(change="1", expression="modes[3, 3] * change", source=SOURCE):
        (tmp_path / "mine.py").write_text(source.format(change=change, expression=expression))
        return f"{tmp_path / 'mine.py'}:my_modes"

    return save


@pytest.mark.parametrize("q", [1, 1.01, 4, 10])
def test_a_function_in_our_conventions_comes_back_unchanged(q):
    f, view = np.fft.rfftfreq(8192, 1 / 2048), VIEW | {"q": q}
    ours, theirs = (np.array(phenomhm.polarizations(f, **view, model=m)) for m in (planted.sound, "paper"))
    np.testing.assert_allclose(ours, theirs, rtol=1e-4, atol=1e-4 * np.abs(theirs[:, f > 20]).max())


def test_it_serves_in_every_call():
    model = phenomhm.load_model(planted.sound)
    assert model.modes == phenomhm.load_model("paper").modes
    for call in phenomhm.snr, phenomhm.mismatch:
        assert np.ravel(call(**VIEW, model=model))[0] == pytest.approx(np.ravel(call(**VIEW))[0], rel=1e-3)
    assert phenomhm.mismatch_map(3.3, [20, 200], against=planted.sound).mismatch.max() < 1e-8
    (_, ours, _), (_, theirs, _) = (phenomhm.time_series(**VIEW, model=m) for m in (model, "paper"))
    np.testing.assert_allclose(ours, theirs, rtol=0, atol=1e-4 * theirs.max())
    ours, theirs = (phenomhm.single_mode([20, 50, 150], 4, 60, (3, 3), model=m) for m in (model, "paper"))
    np.testing.assert_allclose(ours.time, theirs.time, rtol=1e-4)
    assert abs(ours.phase[0] - ours.pn_phase[0]) < 1


@pytest.mark.parametrize("seed", range(6))
def test_any_origins_are_brought_to_those_of_the_references(seed):
    """The references were aligned in the time domain, and their phases were never wrapped."""
    random = np.random.default_rng(seed)
    q, sign = random.choice([1.01, 2, 4, 10, 20]), (-1) ** seed
    time, rotation = random.choice([-1, 1]) * 10 ** random.uniform(1, 6.5), random.uniform(-np.pi, np.pi)
    waveform, reference = (
        waveform_of(planted.moved(tabulated, time, rotation, sign), q),
        phenomhm.load_reference(q),
    )
    assert waveform.origin.time == pytest.approx(-time, abs=0.3) and waveform.origin.sign == sign
    assert waveform.lowest_mf == pytest.approx(reference.lowest_mf, rel=0.02)
    mf = np.geomspace(0.001, 0.06, 300)
    (amplitude, phase), (true_amplitude, true_phase) = waveform.evaluate(mf), reference.evaluate(mf)
    np.testing.assert_allclose(amplitude, true_amplitude, rtol=1e-3)
    np.testing.assert_allclose(phase, true_phase, rtol=0, atol=0.2)  # as our conventions state


def test_a_phase_far_from_the_pn_phase_is_unwrapped_too():
    def extra(mf):
        return 3 * (np.pi * mf) ** (-4 / 3) + np.pi * (mf > 0.0503)

    model = planted.changed(lambda mode, mf, waveform: np.exp(1j * extra(mf)) if mode == (4, 4) else 1)
    difference = (waveform_of(model, 4).evaluate(MF)[1] - waveform_of("paper", 4).evaluate(MF)[1])[3] - extra(
        MF
    )
    assert np.ptp(difference[MF < 0.049]) < 0.01


def test_spins_reach_the_function_and_each_binary_is_computed_once():
    calls = []

    def counted(mf, q, chi1, chi2):
        calls.append((q, chi1, chi2))
        mf *= 1  # its own copy
        return planted.sound(mf, q, chi1, chi2)

    model = phenomhm.load_model(counted)
    assert not model.ready(Binary(4, 0.3, -0.2))
    for mass in 30, 60:
        phenomhm.polarizations([30], 4, mass, 1, 0, model=model, chi1=0.3, chi2=-0.2)
    assert calls.count((4, 0.3, -0.2)) == 1 and model.ready(Binary(4, 0.3, -0.2))
    with pytest.raises(ValueError, match="q ≤ 10"):
        waveform_of(planted.sound, 12)


def test_modes_may_vanish_or_be_new_to_us():
    def my_modes(mf, q, chi1, chi2):
        h = planted.sound(mf, q, chi1, chi2)
        return {(2, 2): h[2, 2], (4, 2): h[2, 2] / 128} | ({(3, 3): list(h[3, 3])} if q > 1 else {})

    assert waveform_of(my_modes, 1).radiating == ((2, 2), (4, 2))
    main, weak = (phenomhm.single_mode([40], 3, 60, mode, model=my_modes) for mode in ((2, 2), (4, 2)))
    assert weak.amplitude == main.amplitude / 128  # a power of two, so that both round alike
    assert weak.f_ringdown > main.f_ringdown


@pytest.mark.parametrize(
    ("change", "expression", "cause", "line"),
    [
        ("1 / 0", "0", "raised ZeroDivisionError: division by zero", 7),
        ("1", "np.ones(3) + mf", "raised ValueError: operands could not be broadcast", 8),
        ("exit(3)", "0", "raised SystemExit", 7),
        ("1 +", "0", "raised SyntaxError", 7),
        ("np.sqrt(0.2 - mf)", "modes[3, 3] * change", "NaN in the 33 mode, from Mf = 0.201 to 0.4", 7),
        ("np.sqrt(3 - q)", "modes[3, 3] * change", "At q = 4, mine.py:my_modes returned NaN", 7),
        ("1", "np.where(mf > 0.3, np.inf, 1)", "infinity in the 33 mode", 8),
        ("mf[1:]", "modes[3, 3][1:]", r"the shape \(\d+,\) for the 33 mode", 8),
        ("1", "1.0", r"the shape \(\) for the 33 mode", 9),
        ("1", "'soon'", "'soon' for the 33 mode", 9),
        ("modes.pop((2, 2))", "mf", r"no \(2, 2\) mode", 9),
        ("modes.update({(2, -2): mf})", "mf", r"the key \(2, -2\)", 9),
        ("modes.update({(2, 2): 0 * mf})", "mf", "22 mode that is zero", 9),
    ],
)
def test_an_error_names_its_cause_and_line(saved, change, expression, cause, line):
    name = saved(change, expression)
    with pytest.raises(ModelError, match=cause) as caught:
        phenomhm.mismatch(**VIEW, model=name)
    code = Path(name.rpartition(":")[0]).read_text().splitlines()[line - 1].strip()
    assert (caught.value.line, caught.value.code) == (line, code)
    assert (
        f"(mine.py, line {line}: {code})"
        in str(caught.value)
        == str(pickle.loads(pickle.dumps(caught.value)))
    )


def test_other_callables_and_wrong_signatures():
    assert phenomhm.mismatch(**VIEW, model=partial(planted.sound), against="paper") < 1e-8
    with pytest.raises(ModelError, match=r"called as my_modes\(mf, q, chi1, chi2\).*test_functions.py"):
        waveform_of(lambda mf, q: {}, 2)
    with pytest.raises(ModelError, match="returned list, not a dict"):
        waveform_of(lambda *arguments: [], 2)


def test_a_name_that_finds_no_function_says_so(saved):
    file = saved().rpartition(":")[0]
    for name, message in [
        (file, "Name the function after its file"),
        (f"{file}:other", "no function 'other'. It defines my_modes"),
        ("absent.py:my_modes", "Cannot read .*absent.py"),
    ]:
        with pytest.raises(ValueError, match=message):
            phenomhm.load_model(name)


def test_each_save_loads_afresh_and_the_old_model_stays_whole(saved):
    file = ModelFile(saved("2"))
    old, status = file.load(), file.path.stat()
    assert not file.changed()
    saved("3")  # as long as before, and within the same second
    os.utime(file.path, ns=(status.st_atime_ns, status.st_mtime_ns + 1000))
    assert file.changed()
    new = file.load()
    saved("1 +")
    with pytest.raises(ModelError):
        file.load()
    assert not file.changed()
    before, after = (model.at(Binary(5)).evaluate(MF)[0][2] for model in (old, new))
    np.testing.assert_allclose(after, 1.5 * before)


def test_a_module_beside_the_file_is_watched_and_reloaded(saved, tmp_path):
    helper = tmp_path / "my_fits.py"
    helper.write_text("SIZE = 2\n")
    file = ModelFile(saved("SIZE", source=SOURCE + "from my_fits import SIZE\n"))
    before = file.load().at(Binary(5)).evaluate(MF)[0][2]
    helper.write_text("SIZE = 4.0\n")
    assert file.changed()
    np.testing.assert_allclose(file.load().at(Binary(5)).evaluate(MF)[0][2], 2 * before)
    helper.write_text("\nSIZE = size\n")
    with pytest.raises(ModelError, match=r"NameError.*my_fits.py, line 2"):
        file.load()


def test_a_coefficient_file_cannot_name_code(saved, tmp_path):
    name = saved(source=f"open({str(tmp_path / 'ran')!r}, 'w').close()")
    document = json.loads(model_text(phenomhm.load_model("paper"))) | {"model": name}
    with pytest.raises(ValueError, match="model"):
        parse_model(json.dumps(document).encode(), "mine.py")
    assert not (tmp_path / "ran").exists()
