"""`phenomhm validate`."""

import argparse
from pathlib import Path

from ..models.registry import MODELS, choices


def register(commands: argparse._SubParsersAction) -> None:
    parser = commands.add_parser(
        "validate",
        help="print the accuracy tables",
        description="Measure the models' accuracy and print the tables of docs/accuracy.md as Markdown. "
        "With the lal extra, IMRPhenomXHM and IMRPhenomHM stand beside ours. It takes a minute or two.",
    )
    parser.add_argument(
        "--model",
        action="append",
        metavar="NAME_OR_FILE",
        help=f"{choices()}; may be repeated (default: all of ours)",
    )
    parser.add_argument(
        "--nr",
        type=Path,
        metavar="FOLDER",
        help="NR data: sxs_2325/decoded_lmax4.npz, surrogate/*.npz, surrogate_spinning/*.npz "
        "and sxs_amplitudes/*.npz",
    )
    parser.add_argument(
        "--references",
        nargs="+",
        default=[],
        type=Path,
        metavar="FOLDER",
        help="more references to test on, as folders or files; phenomhm references --set test makes 256",
    )
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> None:
    from ..calibration.validation.report import validate

    print(validate(args.model or list(MODELS), args.nr, args.references).markdown())
