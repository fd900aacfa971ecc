"""Background work and the life of a session, on a real Bokeh event loop."""

import asyncio
import gc
import threading
import weakref
from types import SimpleNamespace

import panel as pn
from bokeh.client import pull_session

from phenomhm.dashboard import create
from phenomhm.dashboard.server import background, entry
from phenomhm.dashboard.state import TABS


def test_superseded_work_is_dropped_and_the_last_is_delivered(monkeypatch):
    started, delivered, release = [], [], threading.Event()

    async def drag():
        loop = asyncio.get_running_loop()
        document = SimpleNamespace(session_context=object(), add_next_tick_callback=loop.call_soon_threadsafe)
        hold = SimpleNamespace(hold=lambda _: threading.Lock())
        monkeypatch.setattr(
            background, "pn", SimpleNamespace(state=SimpleNamespace(curdoc=document), io=hold)
        )
        jobs = background.LatestOnly()

        def ask(value):
            jobs.run(
                lambda: (started.append(value), release.wait(60), value)[-1],
                lambda f: delivered.append(f.result()),
            )

        ask(0)
        while not started:
            await asyncio.sleep(0.01)
        for value in range(1, 100):  # while the first job is still running
            ask(value)
        release.set()
        while not delivered:
            await asyncio.sleep(0.01)

    asyncio.run(asyncio.wait_for(drag(), 60))
    assert (started, delivered) == ([0, 99], [99])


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
