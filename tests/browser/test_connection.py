"""A page whose connection breaks, under both ways of serving it."""

import io
import os
import re
import signal
from contextlib import ExitStack, closing

import numpy as np
import pytest
from PIL import Image
from relay import Relay
from servers import PHENOMHM, READY, ROOT, panel_serve, serving
from visit import Visit

CURVE = b"".join(b"%g 1e-23\n" % f for f in np.geomspace(5, 4000, 50))
NAME = "<b>my</b> curve.txt"
TOP = "Bokeh.documents[0].get_model_by_name('strain').y_range.end"
# What Chromium and Bokeh print about a network that is down.
NETWORK = re.compile("net::ERR_|WebSocket|websocket|not connected so cannot send")


class Lecture:
    """A page that reaches its server through a relay."""

    def __init__(self, browser, command, relay, servers):
        self.relay, self._servers = relay, servers
        self._command = [*command, "--allow-websocket-origin", f"127.0.0.1:{relay.port}"]
        self.start_server()
        self.visit = Visit(browser, f"http://127.0.0.1:{relay.port}/app?q=6&tab=detector")

    def start_server(self):
        self.server = self._servers.enter_context(serving(self._command))
        self.mend()

    def stop_server(self):
        self._servers.close()

    def mend(self):
        self.relay.target = self.server.port

    def come_back(self, repair):
        """Wait until the page says that it is cut off, repair the fault, and wait until it has returned."""
        page = self.visit.page
        self.visit.sees("Reconnecting")
        page.evaluate("window.cutOff = true")
        repair()
        page.wait_for_function(f"!window.cutOff && {READY} && document.getElementById('connection').hidden")

    def upload(self):
        self.visit.upload("Upload a curve", NAME, CURVE)
        self.visit.page.wait_for_url(re.compile("noise=file"))

    def move_q(self, key):
        """The plots follow."""
        before = self.strain()
        self.visit.handle("q").press(key)
        self.visit.eventually(lambda: self.strain() != before and self.visit.values()["q"] == self.linked_q())

    def linked_q(self):
        return pytest.approx(float(self.visit.page.evaluate("new URLSearchParams(location.search).get('q')")))

    def strain(self):
        return self.visit.data("strain")["h_plus"].tolist()

    def strain_fits_its_axis(self):
        """Its times cover what is on show, and little more."""
        (left, right, *_), t = self.visit.ranges("strain"), self.visit.data("strain")["x"]
        return left - 0.2 * (right - left) < t[0] < left + 1e-3 * (right - left)

    def contrast(self):
        box = self.visit.box("strain")
        picture = self.visit.page.screenshot(clip={key: box[key] for key in ("x", "y", "width", "height")})
        return np.ptp(Image.open(io.BytesIO(picture)).convert("L"))


@pytest.fixture(scope="module", params=["panel", "phenomhm"])
def lecture(request, browser):
    command = panel_serve(ROOT / "app.py") if request.param == "panel" else PHENOMHM
    with closing(Relay()) as relay, ExitStack() as servers:
        lecture = Lecture(browser, command, relay, servers)
        yield lecture
        lecture.visit.page.close()
        assert [problem for problem in lecture.visit.problems if not NETWORK.search(problem)] == []


def test_a_cut_socket_dims_the_plots_and_the_view_returns_with_its_upload_and_zoom(lecture):
    v = lecture.visit
    lecture.upload()
    lecture.move_q("ArrowLeft")
    v.wheel("strain", -0.01, 0, -3)
    v.eventually(lecture.strain_fits_its_axis)
    sliders, zoom, link, bright = v.values(), v.ranges("strain"), v.page.url, lecture.contrast()

    lecture.relay.cut()
    v.eventually(lambda: lecture.contrast() < bright / 2)
    lecture.come_back(lecture.mend)
    assert v.values() == pytest.approx(sliders) and v.page.url == link
    v.eventually(lambda: np.allclose(v.ranges("strain"), zoom, atol=0) and lecture.strain_fits_its_axis())
    assert lecture.contrast() > 0.9 * bright
    assert "your noise curve" in v.figure("mismatch", "figure.below[0].axis_label") and not v.shows("lost")
    v.reset("strain")
    v.eventually(lambda: v.ranges("strain")[0] < zoom[0] and lecture.strain_fits_its_axis())


def test_a_silent_socket_is_noticed_and_what_was_done_meanwhile_is_taken_or_reported(lecture):
    v = lecture.visit
    lecture.move_q("End")

    lecture.relay.silence()
    v.handle("q").press("Home")
    v.upload("Upload a curve", "late.txt", CURVE)
    lecture.come_back(lecture.mend)
    v.sees("your upload “late.txt” was lost")
    v.sees("Equal masses")
    v.eventually(lambda: v.values()["q"] == lecture.linked_q() == 1)


def test_a_server_that_was_only_busy_keeps_its_page(lecture):
    v = lecture.visit
    v.page.evaluate("window.samePage = true")
    os.kill(lecture.server.pid, signal.SIGSTOP)
    try:
        v.sees("Reconnecting")
    finally:
        os.kill(lecture.server.pid, signal.SIGCONT)
    v.eventually(lambda: not v.shows("Reconnecting"))
    lecture.move_q("ArrowRight")
    assert v.page.evaluate("window.samePage")


def test_after_a_restart_the_view_returns_and_says_that_its_upload_was_lost(lecture):
    v = lecture.visit
    lecture.upload()
    lecture.move_q("ArrowRight")  # the axes hold still, so they are not those of a fresh page
    sliders = v.values()
    v.page.evaluate(f"addEventListener('pagehide', () => {{ sessionStorage.top = {TOP} }})")

    lecture.stop_server()
    lecture.come_back(lecture.start_server)
    v.eventually(lambda: v.page.evaluate(f"Math.abs({TOP} / sessionStorage.top - 1) < 1e-9"))
    v.sees(f"your upload “{NAME}” was lost")
    assert v.values() == pytest.approx(sliders) and v.shows("Signal-to-noise ratio")
    assert not v.shows("does not travel") and "resume" not in v.page.url
    lecture.move_q("End")


def test_a_proxy_without_websockets_is_named_and_the_page_does_not_keep_reloading(browser, lecture):
    with closing(Relay(websockets=False)) as proxy, closing(browser.new_page()) as page:
        proxy.target = lecture.server.port
        page.goto(f"http://127.0.0.1:{proxy.port}/app", timeout=120_000)
        page.evaluate("window.samePage = true")
        page.get_by_text("The websocket did not open").wait_for(timeout=120_000)
        lecture.visit.eventually(lambda: proxy.refused >= 3)
        assert page.evaluate("window.samePage")
