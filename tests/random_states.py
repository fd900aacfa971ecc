"""Seeded dashboard states that exercise every choice."""

import random

from phenomhm.dashboard.state import SLIDERS, State
from phenomhm.dashboard.workbench.choices import KNOB_RANGES
from phenomhm.physics.pn_amplitude import PADE_MODES


def random_state(seed):
    chance, state = random.Random(seed), State()
    for name, parameter in State.param.objects().items():
        if hasattr(parameter, "objects"):
            state.change(**{name: chance.choice([value for value in parameter.objects if value != "file"])})
        elif isinstance(parameter.default, bool) and parameter.precedence != -1:
            state.change(**{name: chance.random() < 0.5})
        elif name in (*SLIDERS, "distance", "chi1", "chi2"):
            state.change(**{name: round(chance.uniform(*parameter.bounds), 5)})
    modes = state.named_model(state.model).modes
    state.change(modes_off=frozenset(chance.sample(modes, chance.randint(0, len(modes)))))
    for knob in chance.sample(list(KNOB_RANGES), chance.randint(0, 3)):
        state.turn_knob(chance.choice(PADE_MODES), knob, round(chance.uniform(*KNOB_RANGES[knob]), 3))
    return state
