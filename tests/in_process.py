"""A server inside the test's own process, so that a test can look into its sessions."""

import asyncio

import panel as pn
from panel.io.state import set_curdoc
from wire import Visitor


def lecture(page, script, **options):
    """Serve `page()` on loopback while `script(join)` runs. `await join()` brings in a visitor."""

    async def run():
        server = pn.io.server.get_server(
            {"app": lambda: page()}, address="127.0.0.1", port=0, start=False, **options
        )
        visitors = []

        async def join(query="", connected=True, drawn=True):
            visitors.append(visitor := Visitor(server.port, query=query))
            visitor.server = server
            await visitor.fetch()
            if connected:
                await visitor.connect()
                if drawn:
                    await visitor.drawn()
            return visitor

        server.start()
        try:
            await script(join)
        finally:
            for visitor in visitors:
                if hasattr(visitor, "socket"):
                    visitor.socket.close()
            server.stop(wait=False)

    asyncio.run(run())


async def in_page(visitor, action, *arguments, **options):
    """Call `action` as one of that visitor's widgets would."""
    session = visitor.server.get_session("/app", visitor.session_id)
    with set_curdoc(session.document):
        return await session.with_document_locked(action, *arguments, **options)


async def until(condition):
    """The deadline only keeps a broken server from hanging the test."""
    async with asyncio.timeout(120):
        while not condition():
            await asyncio.sleep(0.02)
