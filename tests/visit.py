"""One visitor's page in Chromium, as the browser tests see it."""

import time
from urllib.parse import urlsplit

import numpy as np
from servers import READY

VIEW = "((name) => [...Bokeh.index.all_views()].find((view) => view.model.name === name))"
SLIDERS = ("q", "total_mass", "inclination", "phi0")


class Visit:
    def __init__(self, browser, url, viewport=(1366, 768), clock=False, **options):
        self.problems, self.requests = [], []
        self.page = browser.new_page(
            viewport=dict(zip(("width", "height"), viewport, strict=True)), **options
        )
        self.page.set_default_timeout(120_000)
        self.page.on("pageerror", lambda error: self.problems.append(str(error)))
        self.page.on("console", lambda note: note.type == "error" and self.problems.append(note.text))
        self.page.on("request", self._requested)
        if clock:  # it runs as usual, but a test can also wind it on
            self.page.clock.install()
        self.page.goto(url)
        self.page.wait_for_function(READY)

    def _requested(self, request):
        address = urlsplit(request.url)
        self.requests.append(address.path)
        if address.scheme.startswith("http") and address.hostname not in ("127.0.0.1", "localhost"):
            self.problems.append(f"asked for {request.url}")

    def eventually(self, check):
        """Repeat `check` until it stops failing. The deadline only keeps a broken page from hanging."""
        deadline = time.monotonic() + 120
        while True:
            try:
                result = check()
                assert result is None or result
                return
            except (AssertionError, KeyError):
                if time.monotonic() > deadline:
                    raise
                self.page.wait_for_timeout(100)

    def figure(self, name, expression):
        return self.page.evaluate(
            f"(() => {{ const figure = {VIEW}('{name}')?.model; return {expression} }})()"
        )

    def data(self, name):
        entries = (
            "Object.entries(figure?.renderers[0].data_source.data ?? {}).map(([k, v]) => [k, Array.from(v)])"
        )
        return {key: np.array(values) for key, values in self.figure(name, entries)}

    def lines(self, name):
        """The names of the visible lines."""
        return set(
            self.figure(name, "figure?.renderers.filter((r) => r.visible && r.name).map((r) => r.name) ?? []")
        )

    def dots(self, name):
        return self.figure(name, "figure.renderers.at(-2).data_source.data")

    def title(self, name):
        return self.figure(name, "figure?.title.text ?? ''").replace("\n", " ")

    def ranges(self, name):
        return self.figure(
            name, "[figure.x_range.start, figure.x_range.end, figure.y_range.start, figure.y_range.end]"
        )

    def fitted(self, *names):
        """Waits until these plots' axes have come to rest on their present curves."""

        def check():
            for name in names:
                frame = self.figure(name, "figure.tags[0].frame")
                np.testing.assert_allclose(self.ranges(name), frame, rtol=1e-6)

        self.eventually(check)

    def cells(self):
        return self.data("mismatch")["mismatch"].reshape(19, 16)

    def handle(self, name):
        return self.page.locator(".noUi-handle").nth((*SLIDERS, "chi1", "chi2").index(name))

    def slider(self, title):
        return self.page.locator(".bk-Slider").filter(has_text=title).locator(".noUi-handle")

    def values(self):
        """The sidebar's sliders, as the browser holds them. That of M counts equal ratios."""
        found = self.page.evaluate(
            """[...Bokeh.index.all_views()]
              .filter((view) => view.parent?.model?.css_classes?.includes("sliders"))
              .map(({model}) => [model.css_classes.at(-1), model.value, model.end])"""
        )
        values = {name: value for name, value, _ in found}
        _, step, steps = found[1]
        values["total_mass"] = float(f"{10 * 30 ** (step / steps):.{9 if step % 1 else 3}g}")
        return values

    def type(self, name, text):
        """Into the box beside the slider of this symbol."""
        box = self.page.get_by_label(f"Value of {name}", exact=True)
        box.fill(text)
        box.press("Enter")
        return box

    def grab(self, name):
        """Press on a slider's handle. The result moves it to a share of its track."""
        handle = self.handle(name)
        box, track = handle.bounding_box(), handle.locator("../..").bounding_box()
        self.page.mouse.move(box["x"] + box["width"] / 2, y := box["y"] + box["height"] / 2)
        self.page.mouse.down()
        return lambda share: self.page.mouse.move(track["x"] + share * track["width"], y)

    def enlarge(self, name):
        element = self.page.wait_for_function(f"{VIEW}('{name}')?.el").as_element()
        element.wait_for_selector("[title^=Enlarge]").click()

    def click(self, text):
        self.page.get_by_role("button", name=text, exact=True).locator("visible=true").first.click()

    def shows(self, text):
        return self.page.get_by_text(text).locator("visible=true").count() > 0

    def sees(self, text):
        self.page.get_by_text(text).locator("visible=true").first.wait_for()

    def point(self, name, x, y):
        """The place on the screen of a point in a figure's own coordinates."""
        return self.page.evaluate(
            """([name, x, y]) => {
              const view = [...Bokeh.index.all_views()].find((each) => each.model.name === name)
              const box = view.el.getBoundingClientRect()
              return [box.left + view.frame.x_scale.compute(x), box.top + view.frame.y_scale.compute(y)]
            }""",
            [name, x, y],
        )

    def box(self, name):
        return self.page.evaluate(f"{VIEW}('{name}')?.el.getBoundingClientRect().toJSON() ?? {{}}")

    def wheel(self, name, x, y, notches):
        self.page.mouse.move(*self.point(name, x, y))
        for _ in range(abs(notches)):
            before = self.ranges(name)
            self.page.mouse.wheel(0, 200 * np.sign(notches).item())
            self.eventually(lambda before=before: self.ranges(name) != before)

    def reset(self, name):
        self.figure(name, "figure.toolbar.tools.find((tool) => tool.type === 'ResetTool').do.emit(undefined)")

    def upload(self, title, name, content):
        picker = self.page.locator("label.upload").filter(has_text=title).locator("input")
        picker.set_input_files({"name": name, "mimeType": "application/octet-stream", "buffer": content})

    def download(self, locator):
        with self.page.expect_download() as started:
            locator.click()
        return started.value.path()
