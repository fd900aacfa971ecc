"""`phenomhm export`."""

import argparse
from pathlib import Path
from urllib.parse import parse_qsl

from ..files.access import atomic_write
from ..files.progress import progress
from ..models.registry import DEFAULT, choices
from . import options


def register(commands: argparse._SubParsersAction) -> None:
    parser = commands.add_parser(
        "export",
        help="write the Explore tab as one HTML file that needs no server",
        description="Write the Explore tab, with live sliders, as one file that needs no network.",
        epilog='example: phenomhm export explorer.html --model spinning --view "q=4&chi1=0.6"',
    )
    add = parser.add_argument
    add("output", type=Path, metavar="FILE.html", help="the file to write")
    add("--model", metavar="NAME_OR_FILE", help=f"{choices()} (default: the link's, or {DEFAULT})")
    add("--reference", metavar="NAME_OR_FILE", help="a reference file, or anything that --model takes")
    add(
        "--view",
        default="",
        metavar="LINK",
        help="a dashboard link, or its part after ?, at which the page opens",
    )
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> None:
    if args.output.suffix.lower() not in (".html", ".htm"):
        raise ValueError(f"The output must end in .html; got {args.output}.")
    options.check_output(args.output, filter(None, [args.model, args.reference]))

    from ..dashboard.server.entry import initial_state
    from ..dashboard.share import links
    from ..dashboard.state import State
    from ..dashboard.static.document import Export

    state = initial_state(args.model or DEFAULT, args.reference)
    view = dict(parse_qsl(args.view.rpartition("?")[2], keep_blank_values=True))
    if unknown := [name for name in view if name.removeprefix("pin_") not in (*State.param, "modes")]:
        raise ValueError(
            f"--view has no parameter {unknown[0]!r}. It takes a link such as 'q=4&total_mass=60'."
        )
    given = {name for name in ("model", "reference") if getattr(args, name)}
    links.apply(state, {name: text for name, text in view.items() if name not in given})
    if state.message:
        raise ValueError(state.message)
    export = Export(state)
    with options.prints_aside():
        *_, (_, page) = progress(export.steps(), "Tabulating", len(export.mass_ratios) + 1)
    with atomic_write(args.output) as stream:
        stream.write(page.encode())
    print(f"Wrote {args.output}: {args.output.stat().st_size / 1e6:.1f} MB")
