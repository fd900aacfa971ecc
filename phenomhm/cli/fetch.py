"""`phenomhm fetch`."""

import argparse
import sys

from ..detector.strain.cache import fetch_event, folder_of
from ..detector.strain.events import CREDIT, EVENTS


def register(commands: argparse._SubParsersAction) -> None:
    parser = commands.add_parser(
        "fetch",
        help="download events from GWOSC, for use without a network",
        description="Download each event's strain from GWOSC into the cache, unless it is there, "
        "and print the paths of its files. PHENOMHM_CACHE chooses the folder.",
    )
    parser.add_argument(
        "events",
        nargs="+",
        metavar="EVENT",
        help=f"any name in GWOSC's catalogue; the dashboard offers {', '.join(EVENTS)}",
    )
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> None:
    """One event's failure does not keep the others from being fetched."""
    failures = []
    for name in args.events:
        try:
            event = fetch_event(name)
        except (ValueError, OSError) as error:
            failures.append(str(error))
            continue
        print(f"{event.name} is at GPS {event.time}, in {', '.join(event.strain)}.", file=sys.stderr)
        for strain in event.strain.values():
            print(folder_of(name) / strain.name)
    if len(failures) < len(args.events):
        print(CREDIT, file=sys.stderr)
    if failures:
        raise ValueError(" ".join(failures))
