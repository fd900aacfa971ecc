import pytest


@pytest.fixture(autouse=True, scope="session")
def hosts_stay_offline():
    """Astropy would refresh its Earth-rotation tables, and Bilby's `pip list` would look for updates."""
    iers = pytest.importorskip("astropy.utils.iers")
    with pytest.MonkeyPatch.context() as patch, iers.conf.set_temp("auto_download", False):
        patch.setenv("PIP_DISABLE_PIP_VERSION_CHECK", "1")
        yield


@pytest.fixture(scope="session")
def bilby():
    bilby = pytest.importorskip("bilby")
    bilby.core.utils.logger.setLevel("WARNING")
    return bilby
