import numpy as np
import pytest

from phenomhm.numerics.decimation import FEWEST, MOST, drawable


@pytest.mark.parametrize("seed", range(10))
def test_a_long_tone_keeps_its_whole_swing_in_every_column(seed):
    cycles = np.random.default_rng(seed).uniform(1000, 9000)
    t = np.linspace(0, 1, int(30 * cycles))
    x, (y,) = drawable(t, np.sin(2 * np.pi * cycles * t)[None])
    assert len(x) <= MOST and (np.diff(x) >= 0).all()
    assert np.abs(np.diff(y.reshape(-1, 2))).min() > 2 * np.cos(np.pi / 30)


def test_few_samples_are_refined_onto_the_curve():
    t = np.arange(40.0)
    x, (y,) = drawable(t, np.sin(t / 2)[None])
    assert len(x) == FEWEST
    np.testing.assert_allclose(y, np.sin(x / 2), atol=2e-3)
