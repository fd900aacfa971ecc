"""The command line as users meet it."""

import io
import re
import signal
import subprocess
import sys

import numpy as np
import pytest

import phenomhm
from phenomhm import cli
from phenomhm.models.coefficients import save_model

WAVEFORM = "waveform --q 4 --total-mass 60 --inclination 1 --phi0 0.5"
COMMANDS = [command.__name__.rpartition(".")[2] for command in cli.COMMANDS]


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    """Runs a command line in an empty folder, for its status, output and error output."""
    monkeypatch.chdir(tmp_path)

    def run(line, *more):
        try:
            status = cli.main([*line.split(), *map(str, more)])
        except SystemExit as stop:
            status = stop.code
        return status, *capsys.readouterr()

    return run


def start(line, **options):
    command = [sys.executable, "-m", "phenomhm", *line.split()]
    return subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True, **options)


def table(text):
    comments = dict(re.findall(r"^# (.*?): (.*)$", text, re.MULTILINE))
    header, rows = "".join(line for line in text.splitlines(True) if line[0] != "#").split("\n", 1)
    columns = np.loadtxt(io.StringIO(rows), delimiter=",", ndmin=2).T
    return comments, dict(zip(header.split(","), columns, strict=True))


@pytest.mark.parametrize("command", COMMANDS)
def test_every_command_has_help(run, command):
    assert re.search(rf"^\s+{command}\s+\w", run("--help")[1], re.MULTILINE)
    status, out, _ = run(f"{command} --help")
    assert status == 0 and out.startswith(f"usage: phenomhm {command}")


@pytest.mark.parametrize("command", ["waveform", "mismatch"])
def test_the_example_in_the_help_works(run, command, tmp_path):
    example = " ".join(run(f"{command} --help")[1].split()).rpartition(": phenomhm ")[2]
    assert run(re.sub(r"(?<=\w)- ", "-", example))[0] == 0
    assert len(list(tmp_path.glob("*.csv"))) == 1


def test_frequency_domain_csv_holds_the_library_values_and_its_parameters(run):
    status, out, err = run(f"{WAVEFORM} --distance 400 --modes 33,22 --f-min 10 --f-max 20.7 --delta-f 0.1")
    comments, columns = table(out)
    assert status == 0 and not err
    expected = {"format": "phenomhm-csv 1", "q": "4.0", "distance_Mpc": "400.0", "modes": "22 33"}
    assert expected.items() <= comments.items()
    np.testing.assert_allclose(columns["frequency_Hz"], np.linspace(10, 20.7, 108))
    both = phenomhm.polarizations(columns["frequency_Hz"], 4, 60, 1, 0.5, 400, [(2, 2), (3, 3)])
    for name, h in zip(("plus", "cross"), both, strict=True):
        np.testing.assert_array_equal(columns[f"re_h_{name}_per_Hz"] + 1j * columns[f"im_h_{name}_per_Hz"], h)


@pytest.mark.parametrize("name", ["strain.csv", "strain.NPZ"])
def test_time_domain_files_hold_the_library_values(run, tmp_path, name):
    status, out, _ = run(f"{WAVEFORM} --domain time --model extended -o {name}")
    assert status == 0 and not out and [path.name for path in tmp_path.iterdir()] == [name]
    if name.endswith("csv"):
        parameters, columns = table((tmp_path / name).read_text())
    else:
        parameters = columns = dict(np.load(tmp_path / name, allow_pickle=False))
        assert (parameters["format"], parameters["version"]) == ("phenomhm-waveform", 1)
    assert parameters["model"] == "extended" and float(parameters["sample_rate_Hz"]) == 4096
    np.testing.assert_array_equal(
        [columns[key] for key in ("time_s", "h_plus_strain", "h_cross_strain")],
        phenomhm.time_series(4, 60, 1, 0.5, model="extended"),
    )


def test_a_coefficient_file_serves_as_the_model_and_is_never_overwritten(run, tmp_path):
    save_model(phenomhm.load_model("extended"), "mine.csv")
    before = (tmp_path / "mine.csv").read_bytes()
    assert (
        run(f"{WAVEFORM} --model mine.csv")[1] == run(f"{WAVEFORM} --model extended")[1] != run(WAVEFORM)[1]
    )
    assert "would replace the input" in run(f"{WAVEFORM} --model mine.csv -o ./mine.csv")[2]
    assert (tmp_path / "mine.csv").read_bytes() == before


def test_spins_and_a_lal_model_reach_the_library_and_the_files(run):
    spins = {"chi1": 0.6, "chi2": -0.2}
    assert run(f"{WAVEFORM} --model lal:IMRPhenomXHM --chi1 0.6 --chi2 -0.2 -o h.npz")[0] == 0
    with np.load("h.npz") as saved:
        assert (saved["chi1"], saved["chi2"], saved["model"]) == (0.6, -0.2, "lal:IMRPhenomXHM")
        plus, _ = phenomhm.polarizations(
            saved["frequency_Hz"], 4, 60, 1, 0.5, model="lal:IMRPhenomXHM", **spins
        )
        np.testing.assert_array_equal(saved["h_plus_per_Hz"], plus)

    pair = {"model": "lal:IMRPhenomD", "against": "lal:IMRPhenomXHM"}
    line = "mismatch --q 4 --total-mass 60 --inclination 1 --chi1 0.6 --chi2 -0.2"
    comments, columns = table(run(line, "--model", pair["model"], "--against", pair["against"])[1])
    assert (comments["chi1"], comments["chi2"], comments["against"]) == ("0.6", "-0.2", pair["against"])
    assert columns["mismatch"] == pytest.approx(phenomhm.mismatch(4, 60, 1, 0, **pair, **spins))
    assert "chi1 must be 0 in the paper model" in run(f"{WAVEFORM} --chi1 0.1")[2]


def test_a_function_is_diagnosed_and_neither_prints_into_the_table_nor_is_overwritten(run, tmp_path):
    source = "import planted\nprint('loaded')\ndef modes(*args):\n    print('called')\n    return {}\n"
    (tmp_path / "mine.py").write_text(source.format("planted.wrong_sign_33(*args)"))
    status, out, err = run("mismatch --q 4 --total-mass 60 100 --inclination 0 1 --model mine.py:modes")
    assert status == 0 and len(table(out)[1]["mismatch"]) == 4 and "called" in err
    assert "at 100 Msun and 1 rad" in err and "The 33 mode has the wrong sign" in err
    assert table(run(f"{WAVEFORM} --model mine.py:modes")[1])[0]["model"] == "mine.py:modes"
    assert "would replace the input" in run("mismatch --q 4 --against mine.py:modes -o mine.py")[2]

    (tmp_path / "mine.py").write_text(source.format("args[7]"))
    status, out, err = run(f"{WAVEFORM} --model mine.py:modes")
    assert (status, out) == (1, "") and err.endswith("out of range (mine.py, line 5: return args[7])\n")


def test_each_row_of_the_map_is_that_mismatch(run):
    status, out, _ = run("mismatch --q 4 --phi0 1 --against-modes 22 33 44 --noise A+ --f-min 25")
    comments, columns = table(out)
    assert status == 0 and len(columns["mismatch"]) == 19 * 16 and "SEOBNRv5HM" in comments["against"]
    options = {"against_modes": [(2, 2), (3, 3), (4, 4)], "noise": "A+", "f_min": 25}
    for mass, inclination, value in np.array(list(columns.values())).T[::37]:
        assert value == pytest.approx(phenomhm.mismatch(4, mass, inclination, 1, **options), rel=0.01)


def test_a_large_map_reports_progress(run):
    masses, inclinations = np.linspace(50, 200, 101), np.linspace(0, 1.5, 100)
    line = "mismatch --q 3.3 --modes 22 --against paper --total-mass"
    status, out, err = run(line, *masses, "--inclination", *inclinations)
    assert status == 0 and "Mismatch map" in err and "2/2" in err
    last = phenomhm.mismatch(3.3, 200, 1.5, 0, [(2, 2)], against="paper")
    assert table(out)[1]["mismatch"][-1] == pytest.approx(last, rel=1e-3)


def test_the_map_takes_a_column_of_a_noise_file(run):
    curve = phenomhm.load_noise()
    np.savetxt("two.txt", np.column_stack([curve.frequencies, 1e-46 + 0 * curve.psd, curve.psd]))
    _, out, _ = run("mismatch --q 2 --total-mass 60 --inclination 1 --noise two.txt --noise-column 3")
    assert table(out)[1]["mismatch"] == pytest.approx(phenomhm.mismatch(2, 60, 1, 0), rel=0.01)


def test_the_map_says_how_it_read_a_noise_file_and_why_cells_are_empty(run):
    curve = phenomhm.load_noise()
    np.savetxt("mine.txt", np.column_stack([curve.frequencies, curve.psd]))
    status, out, err = run("mismatch --q 2 --total-mass 2 60 --inclination 1 --noise mine.txt")
    comments, columns = table(out)
    assert status == 0 and "PSD" in err and "PSD" in comments["noise"] and "1 of 2 cells" in err
    np.testing.assert_allclose(columns["mismatch"], [np.nan, phenomhm.mismatch(2, 60, 1, 0)], rtol=0.01)


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("", "COMMAND"),
        ("wave", "invalid choice"),
        ("waveform --q 4", "--total-mass"),
        (f"{WAVEFORM} --q abc", "--q"),
        (f"{WAVEFORM} --q nan", "q must be"),
        (f"{WAVEFORM} --q 0.25", "1/q = 4"),
        (f"{WAVEFORM} --q 15", "extended"),
        (f"{WAVEFORM} --total-mass -3", "total_mass must be"),
        (f"{WAVEFORM} --total-mass 1e6", "Lower --f-min"),
        (f"{WAVEFORM} --inclination 60", "radians"),
        (f"{WAVEFORM} --modes 55", "among 22 21 33 44"),
        (f"{WAVEFORM} --modes 2,2", "two digits"),
        (f"{WAVEFORM} --model nowhere.json", "no file 'nowhere.json'"),
        (f"{WAVEFORM} --delta-f 0", "--delta-f must be"),
        (f"{WAVEFORM} --delta-f 1e-9", "the limit is"),
        (f"{WAVEFORM} --f-max 5", "--f-max must be"),
        (f"{WAVEFORM} --sample-rate 4096", "--domain time"),
        (f"{WAVEFORM} --domain time --delta-f 1", "--domain frequency"),
        (f"{WAVEFORM} --domain time --f-min 0.01", "the limit is"),
        (f"{WAVEFORM} -o strain.h5", ".csv or .npz"),
        (f"{WAVEFORM} -o nowhere/strain.csv", "does not exist"),
        ("mismatch --q 4.2", "No reference is shipped at q = 4.2"),
        ("mismatch --q 4 --against nothing", "against must be"),
        ("mismatch --q 4 --against nothing.npz", "nothing.npz"),
        ("mismatch --q 4 --noise LIGO", "noise must be"),
        ("mismatch --q 4 --total-mass 60 inf", "total_mass must be"),
        ("mismatch --q 1 --against-modes 33", "No cell has a mismatch"),
        ("mismatch --q 4 -o .", "not a regular file"),
        ("mismatch --q 4 -o map.npz", "CSV"),
        ("calibrate nothing.npz", "nothing.npz"),
        ("references -o out --q 30", "q must be"),
    ],
)
def test_bad_input_ends_in_one_line(run, tmp_path, line, message):
    status, out, err = run(line)
    assert status != 0 and not out and err.count("\n") == 1 and message in err
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("line", "package", "extra"),
    [("references -o out --q 2", "pyseobnr", "eob"), ("tabulate noise -o out", "lal", "lal")],
)
def test_a_missing_extra_names_the_install_command(run, monkeypatch, line, package, extra):
    for name in {package, "lalsimulation", *(name for name in sys.modules if name.startswith(f"{package}."))}:
        monkeypatch.setitem(sys.modules, name, None)
    status, _, err = run(line)
    assert status == 1 and re.search(rf"pip install .*\[{extra}\]", err.splitlines()[-1])


@pytest.mark.parametrize("line", [f"{WAVEFORM} -o a.csv", f"{WAVEFORM} -o a.npz", "mismatch --q 2 -o a.csv"])
def test_a_full_disk_leaves_the_old_file_whole(run, tmp_path, monkeypatch, line):
    def no_space(_):
        raise OSError(28, "No space left on device")

    old = tmp_path / line.split()[-1]
    old.write_text("old")
    monkeypatch.setattr("os.fsync", no_space)
    status, _, err = run(line)
    assert status == 1 and "No space" in err and err.count("\n") == 1
    assert old.read_text() == "old" and list(tmp_path.iterdir()) == [old]


@pytest.mark.skipif(sys.platform == "win32", reason="sends a POSIX signal")
def test_ctrl_c_during_a_write_leaves_the_old_file_whole(tmp_path):
    old = tmp_path / "strain.csv"
    old.write_text("old")
    # A shell that starts the tests in the background makes them, and their children, ignore SIGINT.
    options = {"cwd": tmp_path, "preexec_fn": lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)}
    with start(f"{WAVEFORM} --delta-f 0.001 -o strain.csv", **options) as process:
        assert any("Writing" in line and " 0%" not in line for line in process.stderr)
        process.send_signal(signal.SIGINT)
        err = process.stderr.read()
    assert process.returncode == 130 and err.endswith("interrupted\n") and "Traceback" not in err
    assert old.read_text() == "old" and list(tmp_path.iterdir()) == [old]


def test_a_reader_that_stops_early_causes_no_error_output():
    with start(f"{WAVEFORM} --delta-f 0.01") as process:
        assert process.stdout.readline() == "# format: phenomhm-csv 1\n"
        process.stdout.close()
        assert process.stderr.read() == ""
