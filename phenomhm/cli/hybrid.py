"""`phenomhm hybrid`: a reference waveform from an NR run."""

import argparse
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from ..files.access import check_writable
from ..files.progress import progress


def register(commands: argparse._SubParsersAction) -> None:
    parser = commands.add_parser(
        "hybrid",
        help="join an NR run to a PN inspiral, and save it as a reference",
        description=(
            "Join a quasi-circular NR run, with aligned spins or none, to PN modes on the SEOBNRv4 phase, "
            "print what was detected and the residual of the match, and write a reference for the other "
            "commands. Needs the extra 'nr'."
        ),
        epilog="example: phenomhm hybrid SXS_BBH_0182/Strain_N2.h5 -o q4.npz",
    )
    parser.add_argument(
        "file",
        metavar="FILE",
        help="an SXS strain file (Strain_N2, ExtraWaveforms or rhOverM), an LVCNR file, an .npz, "
        "or a folder of text files",
    )
    parser.add_argument("-o", "--output", required=True, metavar="OUT.npz", help="the reference to write")
    parser.add_argument("--q", type=float, help="heavier mass over lighter (default: from the metadata)")
    for flag, body in ("--chi1", "heavier"), ("--chi2", "lighter"):
        parser.add_argument(
            flag, type=float, help=f"the {body} body's aligned spin (default: from the metadata, or else 0)"
        )
    parser.add_argument(
        "--window",
        type=float,
        nargs=2,
        metavar=("T1", "T2"),
        help="the matching interval, in the file's time (default: 3 to 10 orbits after the junk radiation)",
    )
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> None:
    from ..nr import read_nr
    from ..nr.hybrid.build import Hybrid, build_hybrid
    from ..physics.modes import label

    check_writable(args.output)
    if Path(args.output).exists() and Path(args.file).exists() and Path(args.output).samefile(args.file):
        raise ValueError(f"The output would replace the NR file {args.file}. Choose another name.")

    join = partial(build_hybrid, q=args.q, window=args.window, chi1=args.chi1, chi2=args.chi2)
    stages: tuple[Callable[[Any], Any], ...] = read_nr, join, Hybrid.reference
    results = [args.file]
    for stage in progress(stages, "Reading, matching, transforming"):
        results.append(stage(results[-1]))
    _, nr, hybrid, reference = results
    reference.save(args.output)

    match = hybrid.match
    print(f"{nr.name}: {nr.format}, with modes {', '.join(map(label, nr.modes))}")
    for note in hybrid.notes:
        print(f"  {note}")
    print(
        f"Matched from t = {match.window[0]:.0f} to {match.window[1]:.0f}: "
        f"t0 = {match.t0:.2f} M, phi0 = {match.phi0:.4f}, psi = {match.psi:.4f}"
    )
    print(f"Residual: {match.residual:.2%}")
    print("  " + ", ".join(f"{label(mode)}: {value:.2%}" for mode, value in match.mode_residuals.items()))
    print(f"Wrote {args.output}, with every mode from Mf = {reference.lowest_mf:.5f} up")
