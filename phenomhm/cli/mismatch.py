"""`phenomhm mismatch`: the mismatch map, as CSV."""

import argparse
import math
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import numpy as np

from ..comparison.diagnosis import diagnose
from ..comparison.inputs import load_signal, signal_of
from ..comparison.mismatches import MAP_INCLINATIONS, MAP_TOTAL_MASSES, mismatch_map
from ..comparison.references import Reference
from ..detector.inputs import load_noise
from ..files.limits import MAP_CELLS, MAP_MASSES, check_size
from ..files.progress import progress
from ..models.foreign import ForeignModel
from ..models.registry import binary_for, load_model
from ..numerics.arrays import Real
from . import options
from .console import remark

_CELLS_AT_ONCE = 10_000
_COMPARED = ("q", "chi1", "chi2", "phi0", "polarization", "f_min")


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
    add("--noise", default="aLIGO", metavar="NAME_OR_FILE", help="aLIGO (the default), A+, ET or a file")
    add("--noise-kind", choices=["asd", "psd"], help="what the noise file holds (default: detected)")
    add(
        "--noise-column",
        "--column",
        metavar="N_OR_HEADING",
        help="which of a noise file's curves: a heading, or a number from 1 over all columns",
    )
    add("--f-min", type=float, default=20.0, metavar="HZ", help="the lowest frequency (default: 20)")
    add("-o", "--output", type=Path, metavar="FILE", help="the CSV to write (default: standard output)")
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> None:
    if args.output and args.output.suffix.lower() == ".npz":
        raise ValueError(f"The map is written as CSV; choose another name than {args.output}.")
    options.check_output(args.output, [args.model, args.against, args.noise])
    masses = np.array(args.total_mass or MAP_TOTAL_MASSES)
    inclinations = np.array(args.inclination or MAP_INCLINATIONS)
    check_size("--total-mass", len(masses), MAP_MASSES)
    check_size("The mismatch map", len(masses) * len(inclinations), MAP_CELLS)
    noise = load_noise(args.noise, args.noise_kind, column=args.noise_column)

    with options.prints_aside():
        model, against = load_model(args.model), load_signal(args.against)
        signal = signal_of(against, binary_for(model, args.q, args.chi1, args.chi2))
        modes = options.chosen_modes(args.modes, model.modes, "--modes")
        against_modes = options.chosen_modes(args.against_modes, signal.modes, "--against-modes")
        compared = {name: getattr(args, name) for name in _COMPARED} | {"noise": noise}
        compared |= {"model": model, "modes": modes, "against": against, "against_modes": against_modes}
        cells = _cells(masses, inclinations, compared)
        if noise.note:
            remark(noise.note)
        if isinstance(model, ForeignModel) or isinstance(against, ForeignModel):
            _explain_worst(cells, masses, inclinations, compared)

    parameters = options.source_parameters(args, model, modes) | {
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
        remark(f"Wrote {args.output}: mismatches from {np.nanmin(cells):.2g} to {np.nanmax(cells):.2g}")


def _cells(masses: Real, inclinations: Real, compared: dict[str, Any]) -> Real:
    """The map, as (inclination, mass). A large one is computed in blocks, with a progress bar."""
    count = math.ceil(len(masses) / max(1, _CELLS_AT_ONCE // len(inclinations)))
    blocks: Iterable[Real] = np.array_split(masses, count)
    if count > 1:
        blocks = progress(blocks, "Mismatch map")
    cells = np.hstack(
        [mismatch_map(total_mass=block, inclination=inclinations, **compared).mismatch for block in blocks]
    )
    undefined = int(np.isnan(cells).sum())
    why = "the signal is zero in the band, or the reference does not reach down to --f-min"
    if undefined == cells.size:
        raise ValueError(f"No cell has a mismatch: {why}.")
    if undefined:
        remark(f"{undefined} of {cells.size} cells are nan: there {why}.")
    return cells


def _explain_worst(cells: Real, masses: Real, inclinations: Real, compared: dict[str, Any]) -> None:
    row, column = np.unravel_index(np.nanargmax(cells), cells.shape)
    diagnosis = diagnose(total_mass=masses[column], inclination=inclinations[row], **compared)
    remark(f"The worst cell is at {masses[column]:.4g} Msun and {inclinations[row]:.3g} rad. {diagnosis}")
