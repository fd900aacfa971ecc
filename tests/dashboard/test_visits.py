"""What a page that reconnects is given, and told."""

import json
from functools import partial
from pathlib import Path

import panel as pn
import pytest
from in_process import in_page, lecture
from wire import models

from phenomhm.dashboard import create
from phenomhm.dashboard.server import entry
from phenomhm.models.registry import load_model

REFERENCE = Path(__file__).parents[1] / "data" / "reference-v1.npz"


@pytest.fixture
def states(monkeypatch):
    """Those of the pages, which are left empty."""
    found = []

    class Page:
        def __init__(self, state, **_):
            found.append(state)
            self.layout = pn.Spacer()

    monkeypatch.setattr(entry, "Page", Page)
    return found


def announced(visitor):
    """The visit's key and the names of its uploads, as connection.js finds them."""
    tags = (model.get("attributes", {}).get("tags") for model in models(json.loads(visitor.document)))
    return dict(next(filter(None, tags))[0]["entries"])


def test_uploads_follow_a_visit_through_two_reconnections_and_reach_nobody_else(states):
    async def script(join):
        first = await join()
        await in_page(first, states[0].add_model, load_model("extended"), "fit.json")
        second = await join(f"model=file&q=15&resume={announced(first)['visit']}&had=fit.json")
        third = await join(f"model=file&q=15&resume={announced(second)['visit']}&had=fit.json")
        assert (states[2].model, states[2].q, states[2].message) == ("file", 15, "")
        assert announced(third)["uploads"] == ["fit.json"]  # and not the server's own reference
        await join("model=file")
        assert states[3].model_file is None

    lecture(partial(create, reference=REFERENCE), script)


def test_each_lost_upload_is_named_once_and_the_rest_of_the_view_returns(states):
    async def script(join):
        await join("noise=file&total_mass=50&resume=gone&had=a.txt&had=b.json&sending=a.txt")
        assert (states[0].total_mass, states[0].noise_file) == (50, None)
        assert states[0].message == (
            "The connection is back, but your uploads “a.txt”, “b.json” were lost. Upload them again."
        )
        await join("total_mass=50&resume=gone")
        assert states[1].message == ""

    lecture(create, script)
