from urllib.parse import parse_qsl

import numpy as np
import pytest
from random_states import random_state

from phenomhm.dashboard.share import links
from phenomhm.dashboard.state import SLIDERS, State


def opened(query):
    state = State()
    links.apply(state, dict(parse_qsl(query, keep_blank_values=True)))
    return state


@pytest.mark.parametrize("seed", range(40))
def test_every_choice_survives_a_link(seed):
    state = random_state(seed)
    if seed % 2:
        before = random_state(seed + 100)
        state.change(pin=before.as_pin(before.binary), enlarged="strain")
    assert opened(links.query(state)).param.values() | {"name": ""} == state.param.values() | {"name": ""}


def test_the_released_parameter_names_keep_their_meaning():
    state = opened(
        "q=15&total_mass=123&inclination=3.1416&phi0=1.5&distance=400&model=extended&modes=22,55&pade=0&taylor=false"
        "&phase=raw&heatmap=models&noise=A+&f_min=10&reference=shipped&reference_modes=l4&branches=1&as_printed=1"
        "&knobs=33.lambda:1.5&sweep=q&sound=22&pitch=200&tab=debug&lesson=pade&theme=dark&utm_source=mail"
    )
    assert state.message == ""
    assert [getattr(state, name) for name in (*SLIDERS, "distance")] == [15, 123, np.pi, 1.5, 400]
    assert state.modes_off == {(2, 1), (3, 3), (3, 2), (4, 4), (4, 3)}
    assert (state.noise, state.f_min, state.knobs) == ("A+", 10, ((((3, 3), "lambda"), 1.5),))
    assert (state.pade, state.taylor, state.branches, state.as_printed) == (False, False, True, True)


@pytest.mark.parametrize(
    ("bad", "cause"),
    [
        *((f"q={text}", "from 1 to 10") for text in ("abc", "nan", "inf", "-3", "15", "")),
        ("q=0.25", "1/q = 4"),
        ("modes=22,55", "the modes are 22, 21, 33, 44"),
        ("model=/etc/passwd", "one of paper, extended"),
        ("reference=file", "upload it again"),
        ("knobs=22.lambda:9", "from 0 to 2"),
        ("knobs=22", "22.lambda:1.1"),
        ("pade=maybe", "1 or 0"),
        ("chi1=0.5", "this model has no spins"),
        ("pin_q=15", "from 1 to 10.\nSo nothing is pinned."),
        ("pin_model=example.py:modes", "one of paper, extended"),
    ],
)
def test_a_bad_value_is_reported_and_its_neighbours_apply(bad, cause):
    state = opened(f"total_mass=50&{bad}&theme=dark")
    assert cause in state.message and f"“{bad.partition('=')[2]}”" in state.message
    assert (state.total_mass, state.theme, state.q, state.model) == (50, "dark", State.q, "paper")
    assert state.pin is None


def test_a_bare_link_to_a_lesson_starts_it():
    assert opened("tab=learn&lesson=symmetry").q == 1
    assert opened("tab=learn&lesson=symmetry&q=3").q == 3
