"""`phenomhm mismatch`: the mismatch map, as CSV."""

import argparse
from pathlib import Path

import numpy as np

from ..comparison.inputs import signal_of
from ..comparison.mismatches import MAP_INCLINATIONS, MAP_TOTAL_MASSES, mismatch_map
from ..comparison.references import Reference
from ..detector.inputs import load_noise
from ..files.limits import MAP_CELLS, MAP_MASSES, check_size
from ..models.registry import binary_for, load_model
from . import options
from .progress import progress

_CELLS_PER_REPORT = 10_000


def register(commands: argparse._SubParsersAction) -> None:
    parser = commands.add_parser(
        "mismatch",
        help="write the mismatch over inclination and total mass to CSV",
        description="Write 1 - overlap between a model and a signal, for each inclination and total mass. "
        "It is minimised over the model's arrival time, azimuth and polarization angle.",
        epilog="example, the cost of leaving out higher modes: "
        "phenomhm mismatch --q 8 --modes 22 --against paper -o map.csv",
    )
    options.add_source_options(parser)
    add = parser.add_argument
    add("--total-mass", type=float, nargs="+", metavar="MSUN", help="(default: 16 from 10 to 300)")
    add("--inclination", type=float, nargs="+", metavar="RAD", help="(default: 19 from 0 to pi)")
    add(
        "--against",
        default="reference",
        metavar="NAME_OR_FILE",
        help="the signal: reference (the shipped SEOBNRv5HM one at exactly this q; the default), "
        "a reference .npz, or anything that --model takes",
    )
    options.add_modes_option(parser, "--against-modes", "the signal's modes (default: all)")
    add("--polarization", type=float, default=0.0, metavar="RAD", help="of the signal (default: 0, plus)")
    add("--noise", default="aLIGO", metavar="NAME_OR_FILE", help="aLIGO (the default), A+, ET or a text file")
    add("--noise-kind", choices=["asd", "psd"], help="what the noise file holds (default: detected)")
    add("--f-min", type=float, default=20.0, metavar="HZ", help="the lowest frequency (default: 20)")
    add("-o", "--output", type=Path, metavar="FILE", help="the CSV to write (default: standard output)")
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> None:
    if args.output and args.output.suffix.lower() == ".npz":
        raise ValueError(f"The map is written as CSV; choose another name than {args.output}.")
    options.check_output(args.output, [args.model, args.against, args.noise])
    model, noise = load_model(args.model), load_noise(args.noise, args.noise_kind)
    signal = signal_of(args.against, binary_for(model, args.q))
    modes = options.chosen_modes(args.modes, model.modes, "--modes")
    against_modes = options.chosen_modes(args.against_modes, signal.modes, "--against-modes")
    masses = np.array(args.total_mass or MAP_TOTAL_MASSES)
    inclinations = np.array(args.inclination or MAP_INCLINATIONS)
    check_size("--total-mass", len(masses), MAP_MASSES)
    check_size("The mismatch map", len(masses) * len(inclinations), MAP_CELLS)

    cells = np.empty((len(inclinations), len(masses)))
    width = max(1, _CELLS_PER_REPORT // len(inclinations))
    for start in range(0, len(masses), width):
        block = slice(start, start + width)
        cells[:, block] = mismatch_map(
            args.q,
            masses[block],
            inclinations,
            args.phi0,
            modes,
            model,
            against=signal if isinstance(signal, Reference) else args.against,
            against_modes=against_modes,
            polarization=args.polarization,
            noise=noise,
            f_min=args.f_min,
        ).mismatch
        if width < len(masses):
            progress(f"[{min(start + width, len(masses))}/{len(masses)}] total masses")

    undefined = int(np.isnan(cells).sum())
    why = "the signal is zero in the band, or the reference does not reach down to --f-min"
    if undefined == cells.size:
        raise ValueError(f"No cell has a mismatch: {why}.")
    if undefined:
        progress(f"{undefined} of {cells.size} cells are nan: there {why}.")
    if noise.note:
        progress(noise.note)

    parameters = options.model_parameters(model, modes) | {
        "q": args.q,
        "phi0_rad": args.phi0,
        "polarization_rad": args.polarization,
        "against": signal.description if isinstance(signal, Reference) else Path(args.against).name,
        "against_modes": options.mode_names(against_modes),
        "noise": f"{noise.name} ({noise.note})" if noise.note else noise.name,
        "f_min_Hz": args.f_min,
    }
    columns = {
        "total_mass_Msun": np.repeat(masses, len(inclinations)),
        "inclination_rad": np.tile(inclinations, len(masses)),
        "mismatch": cells.T.ravel(),
    }
    options.write_csv(args.output, "Mismatch map", parameters, columns, cells.size)
    if args.output:
        progress(f"Wrote {args.output}: mismatches from {np.nanmin(cells):.2g} to {np.nanmax(cells):.2g}")
