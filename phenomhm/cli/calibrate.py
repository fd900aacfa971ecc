"""`phenomhm calibrate`."""

import argparse
from pathlib import Path

from .progress import progress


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
        "--model", choices=["paper", "extended"], default="paper", help="the form to fit (default: paper)"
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
    from ..calibration.extended import fit as extended_fit
    from ..calibration.paper import fit as paper_fit
    from ..comparison.references import read_reference, shipped_reference
    from ..files.access import check_writable
    from ..models.coefficients import save_model

    check_writable(args.output)
    fit = {"paper": paper_fit, "extended": extended_fit}[args.model]
    references = [read_reference(path) for path in args.references]
    model = fit.fit(references or [shipped_reference(q) for q in fit.MASS_RATIOS], progress)
    save_model(model, args.output)
    print(f"Wrote {args.output}: {model.fitted_to['summary']}")
    ratios = model.fitted_to["mass_ratios"]
    if min(ratios) > 1.5 or max(ratios) < 0.9 * model.q_max:
        print(f"Outside those mass ratios it only extrapolates, though it accepts 1 ≤ q ≤ {model.q_max:g}.")
