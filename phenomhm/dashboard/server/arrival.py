"""Building a page only when its browser asks for it over the websocket, and one page at a time.

Bokeh opens a session for each HTTP request, and a second if the first has expired or the websocket reaches
another process. Here both start as an empty frame, and only the one that is used gets filled.
"""

import asyncio
import logging
from collections.abc import Awaitable, Callable
from functools import cache, partial
from typing import Any
from weakref import WeakKeyDictionary

import panel as pn
from bokeh.server.session import ServerSession
from panel.io.state import set_curdoc
from tornado import netutil
from tornado.ioloop import IOLoop
from tornado.process import task_id

from .process import welcome

Answer = Callable[[Any, Any], Awaitable[Any]]

_BREATH = 0.002  # s before each page, in which those who have theirs are served
_unfilled: dict[Any, Callable[[], None]] = {}  # by session context
_queues: WeakKeyDictionary[Any, asyncio.Lock] = WeakKeyDictionary()  # by application


def on_arrival(document: Any, frame: pn.Column, build: Callable[[], Any]) -> None:
    """Put `build()` into `frame` just before the document is first sent."""
    _intercept_pulls()
    _share_connections()
    _unfilled[document.session_context] = partial(_fill, document, frame, build)
    document.on_session_destroyed(_forget)


def _forget(context: Any) -> None:
    _unfilled.pop(context, None)


@cache
def _intercept_pulls() -> None:
    """Bokeh has no hook between a websocket's opening and the sending of its document."""
    ServerSession.pull = staticmethod(partial(_pull, ServerSession.pull))


def _share_connections() -> None:
    """Of several processes, the first to wake would accept all that wait, and keep the whole class.

    Taking one at a time, each gets as many as it has time for.
    """
    if task_id() is not None:
        netutil._DEFAULT_BACKLOG = 1  # the socket is already listening, so its own backlog stays as it is


async def _pull(answer: Answer, request: Any, connection: Any) -> Any:
    if connection.session.document.session_context not in _unfilled:
        return await answer(request, connection)
    # Returning now leaves the socket free to answer pings, and to notice that its visitor has gone.
    IOLoop.current().add_callback(_answer_in_turn, answer, request, connection, connection.session)
    return None


async def _answer_in_turn(answer: Answer, request: Any, connection: Any, session: Any) -> None:
    async with _queues.setdefault(connection.application_context, asyncio.Lock()):
        await asyncio.sleep(_BREATH)
        if connection not in session._subscribed_connections:
            return
        if fill := _unfilled.pop(session.document.session_context, None):
            await session.with_document_locked(fill)
        reply = await answer(request, connection)
    await connection._socket.send_message(reply)


def _fill(document: Any, frame: pn.Column, build: Callable[[], Any]) -> None:
    """Until a browser has drawn the page, Panel's hold drops these changes: the document goes out whole."""
    with welcome(document), set_curdoc(document), pn.io.hold(document, freeze=True):
        pn.state._connected[document] = True  # or Panel would put off each change until the next tick
        try:
            frame.objects = [build()]
        except Exception as error:  # whatever went wrong, the visitor sees more than a blank
            logging.getLogger("phenomhm").exception("A page could not be built")
            frame.objects = [pn.pane.Str(f"The page could not be built: {error}")]
        finally:
            del pn.state._connected[document]
