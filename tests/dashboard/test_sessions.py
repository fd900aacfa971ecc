"""The life of a session, on a real Bokeh event loop."""

import asyncio
import gc
import weakref

import panel as pn
from bokeh.client import pull_session

from phenomhm.dashboard import create
from phenomhm.dashboard.server import entry
from phenomhm.dashboard.state import TABS


def test_a_visitors_state_dies_after_the_visitor_leaves(monkeypatch):
    states, make = [], entry.initial_state
    monkeypatch.setattr(
        entry, "initial_state", lambda *args: (s := make(*args), states.append(weakref.ref(s)))[0]
    )

    def visit_every_tab():
        layout = create()
        for tab in TABS:
            states[0]().change(tab=tab, sharing=False)
        states[0]().change(sharing=True)
        return layout

    def come_and_go(port):
        asyncio.set_event_loop(asyncio.new_event_loop())
        pull_session(url=f"http://127.0.0.1:{port}/").close()

    async def lecture():
        quickly = {"check_unused_sessions_milliseconds": 100, "unused_session_lifetime_milliseconds": 100}
        server = pn.io.server.get_server(visit_every_tab, address="127.0.0.1", start=False, **quickly)
        server.start()
        try:
            await asyncio.to_thread(come_and_go, server.port)
            assert len(states) == 1
            for _ in range(100):
                await asyncio.sleep(0.2)
                gc.collect()
                if states[0]() is None:
                    break
        finally:
            server.stop(wait=False)

    asyncio.run(lecture())
    assert states[0]() is None
