"""Asking GWOSC where an event's strain is, and downloading it. Each failure names its cause."""

import math
import os
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, BinaryIO

import requests
import tenacity
from gwosc.api import DEFAULT_URL, v2
from gwosc.locate import get_event_urls
from gwosc.utils import url_segment

from ...files.limits import MEGABYTE, check_bytes
from .events import Watch

_LARGEST_FILE = 1024 * MEGABYTE  # 4096 s at 4096 Hz take about 130 MB
_TIMEOUT = 30  # s of silence
_CHUNK = 2**16


def host() -> str:
    """The gwosc package's own variable chooses another server. That package reads it only once."""
    return os.environ.get("GWOSC_SERVER_URL", DEFAULT_URL).rstrip("/")


def locate(name: str) -> tuple[float, dict[str, str]]:
    """The event's GPS time, and for each detector the address of the shortest file that holds it."""
    with _explained(name):
        name, event = _look_up(name)
        time, addresses = float(event["gps"]), {}
        for detector in sorted(event["detectors"]):
            spans = {url: url_segment(url) for url in get_event_urls(name, detector=detector, host=host())}
            lengths = {url: end - start for url, (start, end) in spans.items() if start <= time < end}
            if lengths:
                addresses[detector] = min(lengths, key=lengths.__getitem__)
        return time, addresses


def _look_up(name: str) -> tuple[str, dict[str, Any]]:
    """The event of that name, or else the only one whose name begins so: the date alone usually is enough."""
    try:
        return name, v2.fetch_event_version(name, host=host())
    except requests.HTTPError as error:
        if error.response is None or error.response.status_code != 404:
            raise
    similar = sorted({each["name"] for each in v2.fetch_event_versions(name=name, host=host())})
    if len(similar) != 1 or not similar[0].startswith(f"{name}_"):
        hint = f" Did you mean {' or '.join(similar[:5])}?" if similar else ""
        raise UnknownEvent(f"GWOSC has no event called {name}.{hint}")
    return similar[0], v2.fetch_event_version(similar[0], host=host())


def download(url: str, what: str, target: BinaryIO, watch: Watch) -> None:
    """Write the file to `target`. Its chunks pass through `watch`."""
    with _explained(what), requests.get(url, stream=True, timeout=_TIMEOUT) as response:
        response.raise_for_status()
        size = int(response.headers.get("Content-Length", 0))
        label = f"{what}, {size / MEGABYTE:.1f} MB" if size else what
        for chunk in watch(response.iter_content(_CHUNK), label, math.ceil(size / _CHUNK) or None):
            target.write(chunk)
            check_bytes("the file", max(target.tell(), size), _LARGEST_FILE)


class UnknownEvent(ValueError):
    """GWOSC answered, and has no such event."""


@contextmanager
def _explained(what: str) -> Iterator[None]:
    try:
        yield
    except UnknownEvent:
        raise
    except (requests.RequestException, tenacity.RetryError, KeyError, TypeError, ValueError) as error:
        raise ConnectionError(f"Could not fetch {what}: {_cause(error)}") from error


def _cause(error: BaseException) -> str:
    response = error.response if isinstance(error, requests.HTTPError) else None
    if isinstance(error, tenacity.RetryError):  # gwosc has tried again and again, and this was its last try
        if failure := error.last_attempt.exception():
            return _cause(failure)
        response = error.last_attempt.result()
    if response is not None:
        return f"{host()} answered with the error {response.status_code} {response.reason}. Try again later."
    if isinstance(error, requests.exceptions.ChunkedEncodingError):
        return "the download was cut off. Try again."
    if isinstance(error, requests.ConnectionError | requests.Timeout):
        return f"there is no connection to {host()}. Check the network, and try again."
    return f"the answer from {host()} is not what GWOSC sends ({type(error).__name__}: {error})."
