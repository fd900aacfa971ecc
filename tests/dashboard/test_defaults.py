"""The shortcut through Bokeh's defaults changes nothing but the time."""

import subprocess
import sys

# The shortcut cannot be undone, so the comparison has a process of its own.
COMPARISON = r"""
import re
import bokeh.models
from bokeh.core.has_props import HasProps
from bokeh.model import Model
from bokeh.themes import built_in_themes
from phenomhm.dashboard.server.defaults import _KNOWN_VERSIONS, remember_defaults

def described(model):
    sent = model.properties_with_values(include_defaults=False, include_undefined=True)
    values = repr(model.properties_with_values(include_undefined=True))
    return type(model), set(sent), re.sub(r"id='\w+'|0x\w+", "", values)

def every_default():
    for kind in vars(bokeh.models).values():
        if isinstance(kind, type) and issubclass(kind, Model):
            first, second = kind(), kind()
            first.tags.append("must not reach the second")
            yield described(first)
            built_in_themes["dark_minimal"].apply_to_model(second)
            yield described(second)

before = list(every_default())
remember_defaults()
assert hasattr(HasProps._overridden_defaults, "cache_info") == bokeh.__version__.startswith(_KNOWN_VERSIONS)
assert len(before) > 500
for old, new in zip(before, every_default(), strict=True):
    assert old == new, (old, new)
"""


def test_every_default_of_every_bokeh_model_stays_the_same():
    result = subprocess.run([sys.executable, "-c", COMPARISON], capture_output=True, text=True)
    assert result.returncode == 0, result.stderr
