"""`phenomhm references`."""

import argparse
from pathlib import Path

from ..files.progress import progress


def register(commands: argparse._SubParsersAction) -> None:
    parser = commands.add_parser(
        "references",
        help="regenerate the SEOBNRv5HM references (needs the eob extra)",
        description="Generate seven-mode SEOBNRv5HM references, one file for each mass ratio. "
        "The shipped ones come from: phenomhm references -o phenomhm/data/references",
    )
    parser.add_argument("-o", "--output", required=True, type=Path, metavar="FOLDER", help="where to write")
    parser.add_argument(
        "--q", nargs="+", type=float, help="mass ratios from 1 to 20 (default: the shipped ones)"
    )
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> None:
    from ..calibration.eob import MASS_RATIOS, eob_reference
    from ..comparison.references import shipped_name
    from ..physics.parameters import number

    most = max(MASS_RATIOS)
    mass_ratios = [
        number("q", q, 1, most, f"a number in the range 1 ≤ q ≤ {most:g}") for q in args.q or MASS_RATIOS
    ]
    args.output.mkdir(parents=True, exist_ok=True)
    for q in progress(mass_ratios, "References"):
        eob_reference(q).save(args.output / shipped_name(q))
