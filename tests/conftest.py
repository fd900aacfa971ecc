import os
from pathlib import Path

import pytest
from mock_gwosc import gw190814, gwosc, never_the_real_gwosc  # noqa: F401 (fixtures)

from phenomhm.models.foreign import apart

SHARED_DATA = Path(os.environ.get("PHENOMHM_TEST_DATA", Path(__file__).parents[2] / "shared" / "data"))


@pytest.fixture(scope="session")
def shared_data():
    """Other people's NR runs and noise curves, which the repository does not hold."""
    if not SHARED_DATA.is_dir():
        pytest.skip(f"needs the NR and noise samples in {SHARED_DATA} (set PHENOMHM_TEST_DATA)")
    return SHARED_DATA


@pytest.fixture(autouse=True)
def models_compute_here():
    """A page that is served in this process would send every later test's LAL models to child processes."""
    apart._wanted.clear()


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    return _refuse_skip((yield))


@pytest.hookimpl(wrapper=True)
def pytest_make_collect_report():
    return _refuse_skip((yield))


def _refuse_skip(report):
    """CI has everything installed, so a skip there would hide a test that no longer runs."""
    if report.skipped and os.environ.get("CI"):
        report.outcome, report.longrepr = "failed", f"skipped in CI: {report.longrepr}"
    return report
