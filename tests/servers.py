"""Servers on loopback and the system's Chromium, for the benchmarks and the browser tests."""

import os
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO, Any, NamedTuple

ROOT = Path(__file__).parents[1]
PHENOMHM = (sys.executable, "-m", "phenomhm", "serve", "--no-show")
READY = "window.Bokeh?.documents[0]?.is_idle"


def panel_serve(script: Path) -> tuple[str, ...]:
    return sys.executable, "-m", "panel", "serve", str(script), "--address", "127.0.0.1"


class Server(NamedTuple):
    port: int
    pid: int
    log: IO[str]

    @property
    def url(self) -> str:
        return f"http://127.0.0.1:{self.port}/"

    def output(self) -> str:
        return Path(self.log.name).read_text()


@contextmanager
def serving(command: Sequence[str], cwd: Path = ROOT) -> Iterator[Server]:
    """Run a server command on a free loopback port until the block ends."""
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    arguments = [*command, "--port", str(port)]
    if "panel" in command:
        arguments += ["--allow-websocket-origin", f"127.0.0.1:{port}"]
    with tempfile.NamedTemporaryFile("w+") as log:
        process = subprocess.Popen(arguments, cwd=cwd, stdout=log, stderr=log, start_new_session=True)
        try:
            server = Server(port, process.pid, log)
            _wait_until_listening(server, process)
            yield server
        finally:
            with suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)
            process.wait()


def _wait_until_listening(server: Server, process: subprocess.Popen) -> None:
    deadline = time.monotonic() + 120
    while process.poll() is None and time.monotonic() < deadline:
        with suppress(OSError), socket.create_connection(("127.0.0.1", server.port), timeout=1):
            return
        time.sleep(0.1)
    raise RuntimeError(f"The server did not start:\n{server.output()}")


def chromium_path() -> str | None:
    names = "chromium", "chromium-browser", "google-chrome", "chrome"
    return os.environ.get("PHENOMHM_CHROMIUM") or next(filter(None, map(shutil.which, names)), None)


@contextmanager
def chromium() -> Iterator[Any]:
    from playwright.sync_api import sync_playwright

    quiet = [
        "--disable-gpu",
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
    ]
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium_path(), args=quiet)
        try:
            yield browser
        finally:
            browser.close()
