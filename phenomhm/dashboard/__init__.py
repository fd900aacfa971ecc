"""The dashboard. It holds no physics: everything that it shows comes from the library."""

from .server.entry import create

__all__ = ["create"]
