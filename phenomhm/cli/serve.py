"""`phenomhm serve`."""

import argparse
import errno
import gc
import ipaddress
import sys
from functools import partial
from typing import Any

from ..models.registry import DEFAULT, choices

_LOOPBACK_NAMES = ("localhost", "127.0.0.1")


def register(commands: argparse._SubParsersAction) -> None:
    parser = commands.add_parser(
        "serve",
        help="open the dashboard in a browser",
        description="Serve the dashboard. Only this computer can reach it, unless --address says otherwise.",
    )
    add = parser.add_argument
    add("--port", type=int, default=5006, help="the port to listen on (default: 5006)")
    add(
        "--address", default="127.0.0.1", help="the address to listen on; 0.0.0.0 is all (default: 127.0.0.1)"
    )
    add(
        "--model",
        default=DEFAULT,
        metavar="NAME_OR_FILE",
        help=f"{choices()} (default: {DEFAULT})",
    )
    add("--reference", metavar="NAME_OR_FILE", help="a reference file, or anything that --model takes")
    each: dict[str, Any] = {"action": "extend", "nargs": "+", "default": [], "metavar": "FILE"}
    add("--strain", **each, help="strain to open in the Observe tab, one file for each detector")
    add(
        "--time", type=float, metavar="GPS", help="the merger's time (default: a listed event, or the middle)"
    )
    add("--noise", **each, help="a noise curve for each strain file (default: estimated from the data)")
    add("--num-procs", type=int, default=1, metavar="N", help="server processes; one per core suits a class")
    add(
        "--allow-websocket-origin",
        action="append",
        default=[],
        metavar="HOST[:PORT]",
        help="a name under which visitors reach the server, besides localhost; can be repeated",
    )
    add("--prefix", default="", metavar="PATH", help="serve under this path, as a proxy may need")
    add("--use-xheaders", action="store_true", help="trust a proxy's X-Forwarded-* headers")
    add("--no-show", action="store_true", help="do not open a browser")
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> None:
    if not 1 <= args.port <= 65535:
        raise ValueError(f"--port must be from 1 to 65535; got {args.port}.")
    if args.num_procs < 1 or (args.num_procs > 1 and sys.platform == "win32"):
        raise ValueError(f"--num-procs must be 1 or more, and 1 on Windows; got {args.num_procs}.")

    import panel as pn

    from ..dashboard import create

    page = partial(create, args.model, args.reference, strain=args.strain, time=args.time, noise=args.noise)
    page()  # reports a bad file now, and fills the caches before the first visitor comes
    gc.freeze()  # Bokeh collects garbage after each visitor; this spares it all that has been loaded

    def app() -> object:
        return page()

    hosts = [*_LOOPBACK_NAMES, *_own_name(args.address)]
    try:
        pn.serve(
            {"/": app, "app": app},  # /app is the route of `panel serve app.py`, so its links work here too
            port=args.port,
            address=args.address,
            websocket_origin=[f"{host}:{args.port}" for host in hosts] + args.allow_websocket_origin,
            title="phenomhm",
            show=not args.no_show and args.num_procs == 1,
            num_procs=args.num_procs,
            prefix=args.prefix,
            use_xheaders=args.use_xheaders,
        )
    except OSError as error:
        hint = " Choose another with --port." if error.errno == errno.EADDRINUSE else ""
        raise ValueError(
            f"Cannot listen on {args.address}, port {args.port}: {error.strerror}.{hint}"
        ) from None


def _own_name(address: str) -> list[str]:
    """The address itself, if visitors could type it."""
    try:
        parsed = ipaddress.ip_address(address)
    except ValueError:
        return [address]
    return [address] if parsed.version == 4 and not parsed.is_unspecified else []
