"""The quick routes to a sum of modes agree with the formulas, and with each other."""

import numpy as np
import pytest

import phenomhm
from phenomhm.models.nodes import sampled
from phenomhm.numerics.stretches import even_step
from phenomhm.numerics.table import Table
from phenomhm.physics.binary import Binary
from phenomhm.waveform.mode_sum import mode_sum, plain_sum

MODELS = [
    phenomhm.load_model("paper"),
    phenomhm.load_model("extended"),
    phenomhm.load_model("paper").turned({((3, 3), "f_phase"): 0.5, ((2, 1), "f_amplitude"): 1.3}, True),
]
each_model = pytest.mark.parametrize("model", MODELS, ids=["paper", "extended", "turned"])


def test_a_table_follows_its_function_and_samples_each_cell_once():
    calls = []

    def function(x):
        calls.append(x)
        return np.array([np.sin(x), np.exp(x)])

    table = Table(0.0, 2.0, 0.4)
    for x in [0.0, 0.4, 2.0, *np.random.default_rng(0).uniform(0, 2, 200)]:
        np.testing.assert_allclose(table.value(function, x, slice(None)), [np.sin(x), np.exp(x)], rtol=1e-13)
    assert len(calls) == 5 * 10


@each_model
def test_short_and_long_grids_both_give_the_formulas_mode_by_mode(model):
    rng, weights = np.random.default_rng(3), np.eye(len(model.modes), dtype=complex)
    for q in [1.0, model.q_max, *rng.uniform(1, model.q_max, 10)]:
        waveform, mf = model.at(Binary(q)), np.geomspace(5e-4, 0.399, 3000)
        exact = mf * plain_sum(waveform, mf, weights)
        tolerance = 1e-5 * np.abs(exact).max(axis=1, keepdims=True)
        for chosen in (slice(None), slice(None, None, 10)):
            quick = mf[chosen] * mode_sum(waveform, mf[chosen], weights)
            assert (np.abs(quick - exact[:, chosen]) <= tolerance).all(), q


@each_model
def test_the_table_keeps_the_huge_early_phases_to_a_ten_thousandth_of_a_turn(model):
    for q in np.random.default_rng(4).uniform(1, model.q_max, 10):
        waveform, early = model.at(Binary(q)), slice(0, 26)
        phases = slice(len(model.modes), 2 * len(model.modes))
        error = (waveform.node_values(early) - sampled(waveform, early))[:, 0, phases]
        assert np.abs(error).max() < 1e-4


@pytest.mark.parametrize(
    "model", [*MODELS, phenomhm.load_model("spinning")], ids=["paper", "extended", "turned", "spinning"]
)
@pytest.mark.parametrize("even", [False, True])
def test_a_grid_dense_enough_for_divided_stretches_gives_the_formulas(model, even):
    rng, weights = np.random.default_rng(5), np.eye(len(model.modes), dtype=complex)
    for q, low, high in [(1.5, 0.002, 0.2), (9.0, 0.02, 0.11), (4.0, 0.0301, 0.0302)]:
        waveform = model.at(Binary(q, model.chi_max / 2))
        mf = np.linspace(low, high, 60_000) if even else np.sort(rng.uniform(low, high, 60_000))
        exact = mf[::7] * plain_sum(waveform, mf[::7], weights)
        quick = mf[::7] * mode_sum(waveform, mf, weights)[:, ::7]
        assert np.abs(quick - exact).max() <= 2e-5 * np.abs(exact).max(), q


def test_an_even_grid_gets_the_values_of_an_uneven_one():
    waveform, weights = MODELS[1].at(Binary(7.0)), np.ones((1, 7), dtype=complex)
    for even in np.linspace(2e-5, 1e-3, 20_000), np.linspace(1e-3, 0.39, 20_000), np.full(20_000, 0.05):
        uneven = even.copy()
        uneven[-1] *= 1 + 1e-9
        assert even_step(even) is not None and even_step(uneven) is None
        ours, expected = (mode_sum(waveform, mf, weights)[0, :-1] for mf in (even, uneven))
        np.testing.assert_allclose(ours, expected, rtol=1e-5)
