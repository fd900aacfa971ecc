"""The life of a session, on a real Bokeh event loop."""

import json
import weakref

import pytest
import threadpoolctl
from in_process import in_page, lecture, until
from wire import models

from phenomhm.dashboard import create
from phenomhm.dashboard.server import arrival, entry, process
from phenomhm.dashboard.state import TABS

QUICKLY = {"check_unused_sessions_milliseconds": 50, "unused_session_lifetime_milliseconds": 50}


@pytest.fixture
def built(monkeypatch):
    """Weak references to the states of the pages that have been built."""
    states, page = [], entry.Page
    monkeypatch.setattr(arrival, "welcome", process._Process().welcome)
    monkeypatch.setattr(process, "_QUIET", 0.05)

    def counted(state, **options):
        states.append(weakref.ref(state))
        return page(state, **options)

    monkeypatch.setattr(entry, "Page", counted)
    return states


def figures(visitor):
    return {model.get("attributes", {}).get("name") for model in models(json.loads(visitor.document))}


def test_a_page_is_built_once_and_only_when_its_websocket_asks(built):
    async def script(join):
        visitor = await join("q=3", connected=False)
        await visitor.open()
        assert built == []
        await visitor.connect()  # a second socket to the same session
        await visitor.connect()
        assert [state().q for state in built] == [3]
        assert figures(visitor) >= {"amplitude", "phase", "strain", "mismatch"}
        assert "cdn.holoviz.org" not in visitor.document

    lecture(create, script)


def test_a_session_that_expires_before_its_websocket_connects_has_cost_no_page(built):
    async def script(join):
        visitor = await join("q=3", connected=False)
        await until(lambda: not visitor.server.get_sessions("/app"))
        await visitor.connect()
        assert [state().q for state in built] == [3]
        assert "cdn.holoviz.org" not in visitor.document

    lecture(create, script, **QUICKLY)


def test_no_page_is_built_for_a_visitor_who_leaves_the_queue(built):
    async def script(join):
        first, impatient = await join(), await join("q=2", connected=False)
        session = first.server.get_session("/app", impatient.session_id)
        queue = arrival._queues[session.document.session_context.server_context.application_context]
        async with queue:
            await impatient.open()
            await impatient.send("PULL-DOC-REQ", {})
            await impatient.send("SERVER-INFO-REQ", {})
            await impatient.until("SERVER-INFO-REPLY")  # pings are answered meanwhile
            impatient.socket.close()
            await until(lambda: not session.connection_count)
        await join("q=4")
        assert [state().q for state in built] == [6, 4]

    lecture(create, script)


def test_a_page_that_cannot_be_built_says_why(built, monkeypatch):
    async def script(join):
        assert "The page could not be built: division by zero" in (await join()).document

    monkeypatch.setattr(entry, "Page", lambda *_, **__: 1 / 0)
    lecture(create, script)


def test_a_server_uses_one_blas_thread(built):
    def threads():
        return {pool["num_threads"] for pool in threadpoolctl.threadpool_info() if pool["user_api"] == "blas"}

    async def script(join):
        assert 2 in threads()
        await join()
        assert threads() == {1}

    with threadpoolctl.threadpool_limits(2, "blas"):
        lecture(create, script)


def test_a_visitors_state_dies_after_the_visitor_leaves_while_another_stays(built):
    def visit_every_tab():
        for tab in TABS:
            built[1]().change(tab=tab, sharing=False)
        built[1]().change(sharing=True)

    async def script(join):
        _, visitor = await join(), await join()
        await in_page(visitor, visit_every_tab)
        visitor.socket.close()
        await until(lambda: built[1]() is None)
        assert built[0]() is not None

    lecture(create, script, **QUICKLY)
