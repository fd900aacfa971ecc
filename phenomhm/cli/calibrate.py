"""`phenomhm calibrate`."""

import argparse
from importlib import import_module
from pathlib import Path

from ..models.registry import DEFAULT, MODELS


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
        metavar="REFERENCE.npz",
        help="reference files, such as those of phenomhm hybrid (default: shipped SEOBNRv5HM references)",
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
    from ..comparison.references import read_reference, shipped_reference
    from ..files.access import check_writable
    from ..models.coefficients import save_model

    check_writable(args.output)
    fit = import_module(f"..calibration.{args.model}.fit", __package__)
    references = [read_reference(path) for path in args.references]
    model = fit.fit(references or [shipped_reference(q) for q in fit.MASS_RATIOS])
    save_model(model, args.output)
    print(f"Wrote {args.output}: {model.fitted_to['summary']}")
    ratios = model.fitted_to["mass_ratios"]
    if min(ratios) > 1.5 or max(ratios) < 0.9 * model.q_max:
        print(f"Outside those mass ratios it only extrapolates, though it accepts 1 ≤ q ≤ {model.q_max:g}.")
