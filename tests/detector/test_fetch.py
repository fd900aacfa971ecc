"""Fetching events, against the mock of GWOSC."""

import json
import os
import socket
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from mock_gwosc import gwosc_file

import phenomhm
from phenomhm.cli import main
from phenomhm.detector.strain import gwosc as client
from phenomhm.detector.strain.cache import cached, folder_of, obtain
from phenomhm.detector.strain.events import EVENTS

GPS = 1126259462.4
VALUES = 1e-21 * np.random.default_rng(0).standard_normal(32 * 1024)


def file(detector, gps=GPS, duration=32, values=VALUES):
    start = int(gps) - 16
    return detector, start, duration, gwosc_file(detector, start, values, 1024)


@pytest.fixture
def served(gwosc):
    gwosc.add("GW150914", GPS, [file("H1", duration=4096), file("H1"), file("L1", values=-VALUES)])
    return gwosc


def test_every_test_and_its_children_are_pointed_at_the_mock(never_the_real_gwosc):
    code = "from phenomhm.detector.strain.gwosc import host; print(host())"
    child = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True)
    assert client.host() == child.stdout.strip() == never_the_real_gwosc.url
    assert folder_of("GW150914").is_relative_to(os.environ["PHENOMHM_CACHE"])


def test_the_shortest_files_are_fetched_once_and_kept(served):
    event = phenomhm.fetch_event("GW150914")
    assert (event.name, event.time, event.f_min, list(event.strain)) == ("GW150914", GPS, 20, ["H1", "L1"])
    np.testing.assert_array_equal(event.strain["L1"].values, -VALUES)
    assert [path[-8:] for path in served.downloads] == ["-32.hdf5"] * 2
    served.reset()
    np.testing.assert_array_equal(phenomhm.fetch_event("gw150914").strain["H1"].values, VALUES)
    assert served.asked == []


def test_a_newer_event_comes_from_its_run_under_either_name(gwosc):
    gps = EVENTS["GW250114"].time
    gwosc.add("GW250114_082203", gps, [file("H1", gps, 4096)], in_run=True)
    assert [phenomhm.fetch_event(name).name for name in ("GW250114", "GW250114_082203")] == ["GW250114"] * 2
    assert len(gwosc.downloads) == 1


def test_the_date_is_enough_where_it_is_unique(gwosc):
    for name in ("GW200129_065458", "GW200208_130117", "GW200208_222617"):
        gwosc.add(name, GPS, [file("H1")])
    assert phenomhm.fetch_event("GW200129").time == GPS
    with pytest.raises(ValueError, match="Did you mean GW200208_130117 or GW200208_222617"):
        phenomhm.fetch_event("GW200208")
    with pytest.raises(ValueError, match="no event called GW999999"):
        phenomhm.fetch_event("GW999999")


def test_a_detector_without_data_is_left_out(gwosc):
    gwosc.add("GW150914", GPS, [file("H1", values=VALUES * np.nan), file("L1")])
    gwosc.events["GW150914"]["detectors"].append("V1")
    assert list(phenomhm.fetch_event("GW150914").strain) == ["L1"]
    gwosc.add("GW151226", GPS, [file("H1", values=VALUES * np.nan)])
    with pytest.raises(ValueError, match="no strain for GW151226"):
        phenomhm.fetch_event("GW151226")


@pytest.mark.parametrize(
    ("fault", "where", "message"),
    [
        ("error", "/api", "error 503"),
        ("page", "/api", "not what GWOSC sends"),
        ("error", "L-L1", "GW150914 in L1: .* error 503"),
        ("missing", "L-L1", "error 404"),
        ("cut", "L-L1", "cut off"),
        ("junk", "L-L1", "damaged or cut short"),
        ("page", "L-L1", "damaged or cut short"),
    ],
)
def test_a_failure_is_explained_and_breaks_nothing(served, fault, where, message):
    served.fault, served.faulty = fault, where
    with pytest.raises(ConnectionError, match=message):
        phenomhm.fetch_event("GW150914")
    assert cached("GW150914") is None
    assert {path.name for path in folder_of("GW150914").iterdir()} <= {"lock", "H1.hdf5"}
    served.fault = ""
    np.testing.assert_array_equal(phenomhm.fetch_event("GW150914").strain["L1"].values, -VALUES)
    assert sum("H-H1" in path for path in served.downloads) == 1


def test_no_network(gwosc, monkeypatch):
    with socket.socket() as deaf:  # a port of our own, which refuses connections
        deaf.bind(("127.0.0.1", 0))
        monkeypatch.setenv("GWOSC_SERVER_URL", f"http://127.0.0.1:{deaf.getsockname()[1]}")
        with pytest.raises(ConnectionError, match=r"GW150914: there is no connection to http://127\.0\.0\.1"):
            phenomhm.fetch_event("GW150914")


@pytest.mark.parametrize("name", ["L1.hdf5", "event.json"])
def test_a_damaged_cache_mends_itself(served, name):
    phenomhm.fetch_event("GW150914")
    path = folder_of("GW150914") / name
    path.write_bytes(path.read_bytes()[:40])
    np.testing.assert_array_equal(phenomhm.fetch_event("GW150914").strain["L1"].values, -VALUES)
    assert json.loads((path.parent / "event.json").read_text())["version"] == 1


def test_many_who_ask_at_once_share_one_download(served):
    served.gate.clear()
    with ThreadPoolExecutor(5) as pool:
        asked = [pool.submit(obtain, "GW150914", lambda chunks, *_: chunks) for _ in range(5)]
        while not served.downloads and not asked[0].done():
            time.sleep(0.01)
        served.gate.set()
        assert [list(each.result().strain) for each in asked] == [["H1", "L1"]] * 5
    assert len(served.downloads) == 2


@pytest.mark.parametrize("name", ["", "../GW150914", "GW 150914"])
def test_a_name_that_is_no_name_is_not_sent(gwosc, name):
    with pytest.raises(ValueError, match="name must be that of an event"):
        phenomhm.fetch_event(name)
    assert gwosc.asked == []


def test_the_command_shows_progress_prints_paths_and_goes_on_after_a_failure(served, capsys):
    assert main(["fetch", "GW999999", "GW150914"]) == 1
    out, err = capsys.readouterr()
    assert [phenomhm.load_strain(path).detector for path in out.splitlines()] == ["H1", "L1"]
    for words in ("GW150914 in L1, 0.3 MB: 100%", "gwosc.org", "no event called GW999999"):
        assert words in err
    assert main(["fetch", "GW150914"]) == 0


def test_the_listed_times_are_the_catalogue_s(shared_data):
    rows = [
        line.split(",") for line in (shared_data / "strain" / "event-versions.csv").read_text().splitlines()
    ]
    for name in EVENTS.keys() - {"GW250114"}:  # which is newer than that catalogue
        assert EVENTS[name].time in {float(row[2]) for row in rows if row[0] == name}
