"""The network between a browser and a server, on loopback, so that a test can break it."""

import select
import socket
import threading
from contextlib import suppress


class Relay:
    """Passes connections on to the port `target`. While that is None, it hangs up on them."""

    def __init__(self, websockets=True):
        self.target, self.refused, self._websockets = None, 0, websockets
        self._listener = socket.create_server(("127.0.0.1", 0))
        self.port = self._listener.getsockname()[1]
        self._sockets, self._silent = [], set()
        threading.Thread(target=self._accept, daemon=True).start()

    def cut(self):
        """Close every connection."""
        self.target = None
        for each in self._sockets:
            _hang_up(each)

    def silence(self):
        """As when a laptop has slept: the connections stay open, but never pass anything again."""
        self.target = None
        self._silent.update(self._sockets)

    def close(self):
        self.cut()
        _hang_up(self._listener)
        for each in (self._listener, *self._sockets):
            each.close()

    def _accept(self):
        with suppress(OSError):
            while True:
                threading.Thread(target=self._carry, args=self._listener.accept()[:1], daemon=True).start()

    def _carry(self, browser):
        self._sockets.append(browser)
        with suppress(OSError, ValueError):
            if not self._websockets and b"/ws" in browser.recv(200, socket.MSG_PEEK).split(b"\r")[0]:
                self.refused += 1
            elif target := self.target:
                self._sockets.append(server := socket.create_connection(("127.0.0.1", target)))
                try:
                    self._pump({browser: server, server: browser})
                finally:
                    _hang_up(server)
        if browser not in self._silent:
            _hang_up(browser)

    def _pump(self, other_end):
        while True:
            for ready in select.select(other_end, [], [])[0]:
                if not (data := ready.recv(65536)):
                    return
                if ready not in self._silent:
                    other_end[ready].sendall(data)


def _hang_up(connection):
    with suppress(OSError):
        connection.shutdown(socket.SHUT_RDWR)
