"""`phenomhm references`."""

import argparse
from pathlib import Path

from ..files.progress import progress
from ..physics.binary import Binary
from ..physics.parameters import number

_Q_MAX, _CHI_MAX = 20, 0.99
_MOST = 100_000


def register(commands: argparse._SubParsersAction) -> None:
    parser = commands.add_parser(
        "references",
        help="make SEOBNRv5HM references, such as a training set (needs the eob extra)",
        description="Make seven-mode SEOBNRv5HM references, one file for each binary. "
        "The shipped ones come from: phenomhm references -o phenomhm/data/references",
    )
    parser.add_argument("-o", "--output", required=True, type=Path, metavar="FOLDER", help="where to write")
    which = parser.add_mutually_exclusive_group()
    which.add_argument(
        "--q", nargs="+", type=float, help=f"mass ratios from 1 to {_Q_MAX} (default: the shipped binaries)"
    )
    which.add_argument(
        "--set",
        choices=["training", "validation", "test"],
        help="one of the spinning model's sets. Files already in FOLDER are kept, so a stopped run resumes",
    )
    for name, body in (("--chi1", "heavier"), ("--chi2", "lighter")):
        parser.add_argument(
            name, type=float, default=0.0, help=f"with --q, the {body} body's spin (default: 0)"
        )
    parser.add_argument(
        "--count", type=int, help="with --set training, its size (default: the shipped fit's)"
    )
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> None:
    from ..calibration.eob import eob_reference, training_reference
    from ..comparison.references import file_name

    paths = {binary: args.output / file_name(binary) for binary in _binaries(args)}
    args.output.mkdir(parents=True, exist_ok=True)
    left = {binary: path for binary, path in paths.items() if not (args.set and path.exists())}
    make = training_reference if args.set in ("training", "validation") else eob_reference
    for binary, path in progress(left.items(), "References", len(left)):
        make(binary).save(path)
    kept = f", and kept the {len(paths) - len(left)} that were there" * (len(left) < len(paths))
    print(f"Wrote {len(left)} references to {args.output}{kept}.")


def _binaries(args: argparse.Namespace) -> list[Binary]:
    from ..calibration.eob import MASS_RATIOS
    from ..calibration.spinning import binaries

    if (args.chi1 or args.chi2) and not args.q:
        raise ValueError("--chi1 and --chi2 go with --q.")
    if args.count is not None:
        if args.set != "training":
            raise ValueError("--count goes with --set training.")
        return binaries.training(int(number("count", args.count, 1, _MOST, f"a number from 1 to {_MOST}")))
    if args.set:
        return list(getattr(binaries, args.set)())
    if not args.q:
        return [*map(Binary, map(float, MASS_RATIOS)), *binaries.shipped()]
    spin = f"a number from −{_CHI_MAX} to {_CHI_MAX}"
    spins = [number(name, getattr(args, name), -_CHI_MAX, _CHI_MAX, spin) for name in ("chi1", "chi2")]
    allowed = f"a number in the range 1 ≤ q ≤ {_Q_MAX}"
    return [Binary(number("q", q, 1, _Q_MAX, allowed), *spins) for q in args.q]
