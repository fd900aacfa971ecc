"""A slider moves the curves, not the axes."""

import numpy as np
import pytest

import phenomhm

PLOTS = ("amplitude", "phase", "strain")


def frames(v):
    return [v.ranges(name) for name in PLOTS]


def arrived(v):
    """Waits until the curves are those of the slider's mass."""
    join = phenomhm.single_mode([], v.values()["q"], v.values()["total_mass"]).f_amplitude
    v.eventually(lambda: v.dots("amplitude")["x"][0] == pytest.approx(join))


def rest(v):
    """Lets the page's clock pass the pause after which axes may refit."""
    v.page.clock.run_for(1500)


def swing(v):
    return np.abs(v.data("strain")["h_plus"]).max()


def test_the_axes_hold_in_a_drag_and_refit_only_when_the_curves_are_lost(visit):
    v = visit("total_mass=50&tab=play", clock=True)
    home, light, loud = frames(v), v.dots("amplitude")["x"][0], swing(v)
    v.type("M", "65")
    arrived(v)
    rest(v)
    assert frames(v) == home
    assert v.dots("amplitude")["x"][0] == pytest.approx(light / 1.3) and swing(v) == pytest.approx(1.3 * loud)

    move = v.grab("total_mass")
    for share in (0, 1):
        move(share)
        arrived(v)
        rest(v)
        assert frames(v) == home
        t = v.data("strain")["x"]
        assert t[0] <= home[2][0] and t[-1] >= home[2][1] - 1e-6  # a light binary still fills the axis
    assert swing(v) > home[2][3]
    v.page.mouse.up()
    v.fitted(*PLOTS)
    assert v.ranges("strain")[0] == pytest.approx(6 * home[2][0]) and swing(v) < v.ranges("strain")[3]

    # Shrinking is no reason to refit until a quarter is left.
    heavy = v.ranges("strain")
    v.type("M", "160")
    arrived(v)
    rest(v)
    assert v.ranges("strain") == heavy and swing(v) > heavy[3] / 4
    v.type("M", "100")
    arrived(v)
    assert swing(v) < heavy[3] / 4
    v.eventually(lambda: v.ranges("strain")[0] == pytest.approx(2 * home[2][0]))

    # A preset and the reset button fit the axes however small the change.
    v.click("q = 10, face-on")
    v.sees("Fig. 3")
    v.fitted(*PLOTS)
    before = frames(v)
    for name, text in (("M", "22"), ("ι", "90"), ("φ₀", "100")):
        v.type(name, text)
    v.eventually(lambda: "phi0=1.74" in v.page.url)
    rest(v)
    assert frames(v) == before
    for name in PLOTS:
        v.reset(name)
    v.fitted(*PLOTS)
    assert v.ranges("strain")[0] == pytest.approx(1.1 * before[2][0])

    before = frames(v)
    v.page.locator(".swept").get_by_role("button", name="M").click()
    v.eventually(lambda: "sweep=total_mass" in v.page.url)
    v.click("▶ Sweep")
    v.eventually(lambda: swing(v) > before[2][3])
    assert frames(v) == before
