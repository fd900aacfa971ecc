"""Programs written against a release get the same results today. A later release may only add."""

import json

import numpy as np
import pytest
from released_cases import DATA, cases, plain

RECORDED = json.loads((DATA / "interface-5a5efbf.json").read_text(encoding="utf-8"))
CASES = cases()

# As shares of each result's largest value. Waveforms on a grid are interpolated to about 1e-6. The release
# aligned residuals on a grid with steps of 0.004 M and 4e-4 rad, so those are held to its steps instead.
RELATIVE = 1e-5
ABSOLUTE = {"time_shift": 0.004 * 60 * 4.93e-6, "rotation": 4e-4, "phase_difference": 3 * 4e-4}


def assert_kept(now, then, key):
    if isinstance(then, dict):
        for name in then:
            assert_kept(now[name], then[name], name)
    elif np.asarray(then).dtype.kind == "f":
        tolerance = ABSOLUTE.get(key, RELATIVE * np.abs(then).max())
        np.testing.assert_allclose(now, then, rtol=0, atol=tolerance, err_msg=key)
    else:
        assert now == then, key


@pytest.mark.parametrize("name", RECORDED)
def test_a_released_call_gives_its_recorded_result(name):
    if (host := name.split()[0]) in ("pycbc", "bilby"):
        pytest.importorskip(host)
    for call in CASES[name]:
        assert_kept(plain(call()), RECORDED[name], name)
