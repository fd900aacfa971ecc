"""`phenomhm calibrate`."""

import argparse
from importlib import import_module
from pathlib import Path

from ..files.progress import progress
from ..models.registry import DEFAULT, MODELS

_MANY_FILES = 100


def register(commands: argparse._SubParsersAction) -> None:
    parser = commands.add_parser(
        "calibrate",
        help="fit a model's coefficients to references",
        description="Fit a model's coefficients and write them to a file that every model argument accepts.",
    )
    parser.add_argument(
        "references",
        nargs="*",
        type=Path,
        metavar="REFERENCE",
        help="reference files or folders of them, from phenomhm hybrid or phenomhm references "
        "(default, but for the spinning model: shipped SEOBNRv5HM references)",
    )
    parser.add_argument(
        "--model", choices=list(MODELS), default=DEFAULT, help=f"the form to fit (default: {DEFAULT})"
    )
    parser.add_argument(
        "-o",
        "--output",
        type=Path,
        default=Path("coefficients.json"),
        metavar="FILE",
        help="the coefficient file to write (default: coefficients.json)",
    )
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> None:
    from ..comparison.references import read_reference, reference_files, shipped_reference
    from ..files.access import check_writable
    from ..models.coefficients import save_model

    check_writable(args.output)
    fit = import_module(f"..calibration.{args.model}.fit", __package__)
    if paths := reference_files(args.references):
        model = fit.fit(
            map(read_reference, progress(paths, "Reading") if len(paths) > _MANY_FILES else paths)
        )
    else:
        model = fit.fit([shipped_reference(q) for q in fit.MASS_RATIOS])
    save_model(model, args.output)
    print(f"Wrote {args.output}: {model.fitted_to['summary']}")
    ratios = model.fitted_to["mass_ratios"]
    if min(ratios) > 1.5 or max(ratios) < 0.9 * model.q_max:
        print(f"Outside those mass ratios it only extrapolates, though it accepts 1 ≤ q ≤ {model.q_max:g}.")
