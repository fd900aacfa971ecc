"""A visitor that speaks Bokeh's websocket protocol itself, for where browsers would be too many."""

import asyncio
import json
import re
import uuid
from collections.abc import Iterator
from typing import Any

from bokeh.util.token import get_session_id
from tornado.httpclient import AsyncHTTPClient, HTTPRequest
from tornado.websocket import websocket_connect

PATIENCE = 280  # s; only keeps a broken server from hanging us


def models(node: Any) -> Iterator[dict[str, Any]]:
    """Every model in a serialized document."""
    if isinstance(node, dict) and node.get("type") == "object" and "id" in node:
        yield node
    for child in node.values() if isinstance(node, dict) else node if isinstance(node, list) else ():
        yield from models(child)


class Visitor:
    def __init__(self, port: int, route: str = "app", query: str = "") -> None:
        self.port, self.route, self.query = port, route, query

    async def arrive(self) -> None:
        await self.fetch()
        await self.connect()
        await self.drawn()

    async def fetch(self) -> None:
        client = AsyncHTTPClient(force_instance=True)  # the shared one would queue all but ten requests
        address = f"http://127.0.0.1:{self.port}/{self.route}?{self.query}"
        try:
            self.html = (await client.fetch(address, request_timeout=PATIENCE)).body.decode()
        finally:
            client.close()
        (self.token,) = set(re.findall(r'"token":\s*"([^"]+)"', self.html))
        self.session_id = get_session_id(self.token)

    async def connect(self) -> None:
        await self.open()
        await self.send("PULL-DOC-REQ", {})
        header = json.loads(await self.until("PULL-DOC-REPLY"))
        self.document = await self.until('"roots"')
        for _ in range(2 * header.get("num_buffers", 0)):
            await self.socket.read_message()

    async def open(self) -> None:
        address = f"ws://127.0.0.1:{self.port}/{f'{self.route}/ws'.lstrip('/')}?{self.query}"
        request = HTTPRequest(address, connect_timeout=PATIENCE, request_timeout=PATIENCE)
        self.socket = await websocket_connect(request, subprotocols=["bokeh", self.token])
        await self.until('"ACK"')

    async def drawn(self) -> None:
        await self.event("document_ready")

    async def event(self, name: str, **values: Any) -> None:
        event = {"type": "event", "name": name, "values": {"type": "map", "entries": list(values.items())}}
        await self.patch(kind="MessageSent", msg_type="bokeh_event", msg_data=event)

    def find_sliders(self) -> None:
        self.sliders = [model for model in models(json.loads(self.document)) if model["name"] == "Slider"][:4]

    async def move(self, slider: dict[str, Any], value: float) -> None:
        """Returns once the server has heard of it, so that whatever comes next is newer."""
        slider["attributes"]["value"] = value
        await self.until(
            await self.patch(kind="ModelChanged", model={"id": slider["id"]}, attr="value", new=value)
        )

    async def patch(self, **event: Any) -> str:
        return await self.send("PATCH-DOC", {"events": [event]})

    async def send(self, kind: str, content: dict[str, Any]) -> str:
        """Returns the message's id, which its reply quotes."""
        identity = uuid.uuid4().hex
        for part in ({"msgid": identity, "msgtype": kind}, {}, content):
            await self.socket.write_message(json.dumps(part))
        return identity

    async def until(self, text: str) -> str:
        async with asyncio.timeout(PATIENCE):
            while (message := await self.socket.read_message()) is not None:
                if isinstance(message, str) and text in message:
                    return message
        raise ConnectionError("The server closed the connection.")
