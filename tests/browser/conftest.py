import re

import pytest
from servers import ROOT, chromium, chromium_path, panel_serve, serving
from visit import Visit


@pytest.fixture(scope="module")
def browser():
    """Playwright runs an event loop in this thread for as long as it is open, so it must not stay open."""
    pytest.importorskip("playwright")
    if chromium_path() is None:
        pytest.skip("needs Chromium on PATH (or set PHENOMHM_CHROMIUM)")
    with chromium() as running:
        yield running


@pytest.fixture(scope="session")
def server():
    with serving(panel_serve(ROOT / "app.py")) as running:
        yield running


@pytest.fixture
def visit(browser, server):
    """Opens pages. A test fails if one of them throws, or asks for anything beyond loopback."""
    visits = []

    def open_page(query="", url=None, **options):
        visits.append(Visit(browser, f"{url or server.url + 'app'}?{query}", **options))
        return visits[-1]

    yield open_page
    for each in visits:
        each.page.close()
    assert [problem for each in visits for problem in each.problems] == []
    # Closing a page during an update makes Tornado log that its socket has closed. Nothing else may fail.
    errors = re.findall(r"^[\w.]*(?:Error|Exception)\b.*", server.output(), re.MULTILINE)
    assert [error for error in errors if "ClosedError" not in error] == []
