"""A wheel and a git URL each install outside the checkout, and serve the app with no extra installed."""

import subprocess
import sys

import pytest
from servers import ROOT, serving

# Starts the installed command with every optional package unimportable, and proves which copy it is.
LAUNCH = """
import runpy, sys
site = sys.argv.pop(1)
sys.path.insert(0, site)
sys.modules.update(dict.fromkeys("lal lalsimulation sxs qnm pycbc bilby matplotlib".split()))
import phenomhm
assert phenomhm.__file__.startswith(site), phenomhm.__file__
runpy.run_path(f"{site}/bin/phenomhm", run_name="__main__")
"""


def pip(*arguments):
    result = subprocess.run(
        [sys.executable, "-m", "pip", *map(str, arguments)], capture_output=True, text=True
    )
    assert result.returncode == 0, result.stderr


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_an_installed_copy_serves_the_app(source, tmp_path, visit):
    pytest.importorskip("hatchling")
    options = "--no-deps", "--no-build-isolation", "--no-index"
    if source == "wheel":
        pip("wheel", *options, "--wheel-dir", tmp_path, ROOT)
        (package,) = tmp_path.glob("*.whl")
    elif (ROOT / ".git").exists():
        package = f"git+{ROOT.as_uri()}"
    else:
        pytest.skip("needs a git checkout")
    site = tmp_path / "site"
    pip("install", *options, "--target", site, package)

    with serving([sys.executable, "-c", LAUNCH, str(site), "serve", "--no-show"], cwd=tmp_path) as server:
        v = visit("model=extended&q=4&tab=learn", url=server.url)
        v.page.locator("math").first.wait_for()
        assert "A_55" in v.lines("amplitude")
        v.click("Debug")
        v.click("Paper")
        v.click("Parameters")
        v.sees("Single β's are degenerate")
        v.page.close()
