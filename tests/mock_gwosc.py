"""A stand-in for GWOSC on loopback, with the routes and fields that the gwosc package's source uses.

`never_the_real_gwosc` points every test, and every server or kernel that a test starts, at it.
"""

import io
import json
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, urlencode, urlsplit

import numpy as np
import pytest


def gwosc_file(detector, start, values, sample_rate=4096):
    """The content of an HDF5 file in GWOSC's layout."""
    import h5py

    content = io.BytesIO()
    with h5py.File(content, "w") as file:
        file["meta/Detector"] = detector
        file["strain/Strain"] = np.asarray(values)
        file["strain/Strain"].attrs.update(Xstart=start, Xspacing=1 / sample_rate)
    return content.getvalue()


class MockGwosc(ThreadingHTTPServer):
    """Paths that hold `faulty` meet the `fault`: "error", "page", "missing", "cut" or "junk".

    Downloads stop half-way until `gate` is set.
    """

    def __init__(self):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.url = f"http://127.0.0.1:{self.server_port}"
        self.gate = threading.Event()
        self.reset()

    def reset(self):
        self.events, self.files, self.asked, self.fault, self.faulty = {}, {}, [], "", ""
        self.gate.set()

    def add(self, name, gps, files, in_run=False):
        """`files` are (detector, start, duration, content). Newer events have only their run's files."""
        listed = []
        for detector, start, duration, content in files:
            path = f"/data/{detector[0]}-{detector}_GWOSC_4KHZ_R1-{int(start)}-{duration}.hdf5"
            self.files[path] = content
            address = {"hdf5_url" if in_run else "download_url": self.url + path}
            listed.append({"detector": detector, "gps_start": int(start), "duration": duration} | address)
        detectors = sorted({each["detector"] for each in listed})
        self.events[name] = {
            "name": name,
            "gps": gps,
            "run": name if in_run else "O3",
            "detectors": detectors,
        }
        self.events[name] |= {"own": [] if in_run else listed, "bulk": listed if in_run else []}

    @property
    def downloads(self):
        return [path for path in self.asked if path in self.files]

    def answer(self, path, query):
        """The JSON at a path of the API, or None. Lists come one entry a page, as a client must follow."""
        match path.split("/")[3:]:
            case ["event-versions", name] if name in self.events:
                return {key: self.events[name][key] for key in ("name", "gps", "run", "detectors")}
            case ["event-versions"]:
                found = [{"name": name} for name in self.events if query["name-contains"] in name]
            case ["event-versions" | "runs" as kind, name, "strain-files"] if name in self.events:
                files = self.events[name]["bulk" if kind == "runs" else "own"]
                found = [each for each in files if each["detector"] == query["detector"]]
            case ["runs", _, "strain-files"]:
                found = []
            case _:
                return None
        page = int(query.get("page", 1))
        following = f"{self.url}{path}?{urlencode(query | {'page': page + 1})}" if page < len(found) else None
        return {"num_pages": max(len(found), 1), "next": following, "results": found[page - 1 : page]}


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        mock, address = self.server, urlsplit(self.path)
        mock.asked.append(address.path)
        fault = mock.fault if mock.faulty in address.path else ""
        if fault == "error":
            self._send(503, b"busy")
        elif fault == "page":
            self._send(200, b"<html>Log in to use this network</html>")
        elif address.path in mock.files and fault != "missing":
            content = mock.files[address.path]
            self._send(
                200, content[: len(content) // 2] if fault == "junk" else content, fault == "cut", mock.gate
            )
        elif (document := mock.answer(address.path, dict(parse_qsl(address.query)))) is not None:
            self._send(200, json.dumps(document).encode())
        else:
            self._send(404, b"{}")

    def _send(self, status, content, cut=False, gate=None):
        self.send_response(status)
        self.send_header("Content-Length", len(content))
        self.send_header("Retry-After", "0")
        self.end_headers()
        self.wfile.write(content[: len(content) // 2])
        if not cut and (gate is None or gate.wait(120)):
            self.wfile.write(content[len(content) // 2 :])

    def log_message(self, *_):
        pass


@pytest.fixture(scope="session", autouse=True)
def never_the_real_gwosc(tmp_path_factory):
    """It also keeps tests away from the user's own cache."""
    with MockGwosc() as mock, pytest.MonkeyPatch.context() as patch:
        threading.Thread(target=mock.serve_forever, daemon=True).start()
        patch.setenv("GWOSC_SERVER_URL", mock.url)
        patch.setenv("no_proxy", "127.0.0.1,localhost")
        patch.setenv("PHENOMHM_CACHE", str(tmp_path_factory.mktemp("cache")))
        yield mock
        mock.shutdown()


@pytest.fixture
def gwosc(never_the_real_gwosc, tmp_path, monkeypatch):
    """The mock with no events yet, and an empty cache for this process and those that it starts."""
    from gwosc.api import v2

    v2.JSON_CACHE.clear()
    monkeypatch.setenv("PHENOMHM_CACHE", str(tmp_path / "cache"))
    yield never_the_real_gwosc
    never_the_real_gwosc.reset()


@pytest.fixture
def gw190814(gwosc, shared_data):
    """The mock, with the real data of GW190814."""
    files = [
        ("H1", 1249852241, 32, "H-H1_GWOSC_4KHZ_R1-1249852241-32.hdf5"),
        ("L1", 1249852249, 16, "L-L1_REPACKED_1024HZ-1249852249-16.hdf5"),
    ]
    read = [(*file[:3], (shared_data / "strain" / file[3]).read_bytes()) for file in files]
    gwosc.add("GW190814", 1249852257.0, read)
    return gwosc
