"""`phenomhm waveform`: the polarizations, as CSV or .npz."""

import argparse
import math
from pathlib import Path
from typing import Any

import numpy as np

from ..files.access import atomic_write
from ..files.limits import GRID_POINTS, check_size
from ..models.registry import load_model
from ..physics import parameters as check
from ..physics.modes import MF_MAX
from ..physics.units import seconds
from ..waveform.frequency_domain import polarizations
from ..waveform.time_domain import time_series
from . import options
from .console import remark

FORMAT = "phenomhm-waveform"
VERSION = 1

_DELTA_F = 0.25  # Hz
_SOURCE = ("q", "chi1", "chi2", "total_mass", "inclination", "phi0", "distance")

Table = tuple[dict[str, object], dict[str, np.ndarray]]


def register(commands: argparse._SubParsersAction) -> None:
    parser = commands.add_parser(
        "waveform",
        help="write the two polarizations to CSV or .npz",
        description="Write both polarizations, in frequency or in time, with the merger at t = 0.",
        epilog="example: phenomhm waveform --q 4 --total-mass 60 --inclination 1 --domain time -o strain.csv",
    )
    options.add_source_options(parser)
    add = parser.add_argument
    add("--total-mass", type=float, required=True, metavar="MSUN", help="in the detector frame")
    add("--inclination", type=float, default=0.0, metavar="RAD", help="from 0 to pi (default: 0, face-on)")
    add("--distance", type=float, default=1000.0, metavar="MPC", help="luminosity distance (default: 1000)")
    add("--domain", choices=["frequency", "time"], default="frequency", help="(default: frequency)")
    add(
        "--f-min",
        type=float,
        default=20.0,
        metavar="HZ",
        help="the first frequency; in time, the 22 mode is whole from here (default: 20)",
    )
    add("--f-max", type=float, metavar="HZ", help="frequency domain (default: the model's end, Mf = 0.4)")
    add("--delta-f", type=float, metavar="HZ", help=f"frequency domain (default: {_DELTA_F})")
    add("--sample-rate", type=float, metavar="HZ", help="time domain (default: enough for every ringdown)")
    add("-o", "--output", type=Path, metavar="FILE", help="a .csv or .npz (default: CSV on standard output)")
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> None:
    suffix = args.output.suffix.lower() if args.output else ".csv"
    if suffix not in (".csv", ".npz"):
        raise ValueError(f"The output must end in .csv or .npz; got {args.output}.")
    options.check_output(args.output, [args.model])
    with options.prints_aside():
        model = load_model(args.model)
        modes = options.chosen_modes(args.modes, model.modes, "--modes")
        source = {name: getattr(args, name) for name in _SOURCE} | {"modes": modes, "model": model}
        grid, columns = _in_time(args, source) if args.domain == "time" else _in_frequency(args, source)
    parameters = options.source_parameters(args, model, modes) | {
        "total_mass_Msun": args.total_mass,
        "inclination_rad": args.inclination,
        "phi0_rad": args.phi0,
        "distance_Mpc": args.distance,
        "domain": args.domain,
        "f_min_Hz": args.f_min,
        **grid,
    }
    rows = len(next(iter(columns.values())))
    if suffix == ".npz":
        if rows >= options.LONG_TABLE:
            remark(f"Writing {rows:,} rows")
        arrays: dict[str, Any] = {"format": FORMAT, "version": VERSION, **parameters, **columns}
        with atomic_write(args.output) as stream:
            np.savez(stream, **arrays)
    else:
        title = f"Polarizations in the {args.domain} domain"
        options.write_csv(args.output, title, parameters, _real_columns(columns), rows)
    if args.output:
        remark(f"Wrote {args.output}: {rows:,} rows")


def _in_frequency(args: argparse.Namespace, source: dict[str, Any]) -> Table:
    if args.sample_rate is not None:
        raise ValueError("--sample-rate is for --domain time. In frequency, use --delta-f and --f-max.")
    f_min = check.number("--f-min", args.f_min, 0, math.inf, "a number of Hz from 0 up")
    delta_f = _DELTA_F if args.delta_f is None else check.positive("--delta-f", args.delta_f, "Hz")
    if args.f_max is None:
        f_max = MF_MAX / seconds(check.check_total_mass(args.total_mass))
        if f_max < f_min:
            raise ValueError(f"At this total mass the waveform ends at {f_max:.4g} Hz. Lower --f-min.")
    else:
        f_max = check.number("--f-max", args.f_max, f_min, math.inf, f"a number of Hz from {f_min:g} up")
    steps = (f_max - f_min) / delta_f + 1e-7  # keeps an end that lies on the grid but for rounding
    check_size("The waveform", steps + 1, GRID_POINTS, "Raise --delta-f or lower --f-max.")
    frequencies = f_min + delta_f * np.arange(math.floor(steps) + 1)
    plus, cross = polarizations(frequencies, **source)
    grid = {"f_max_Hz": f_max, "delta_f_Hz": delta_f, "fourier_kernel": "exp(-2 pi i f t)"}
    return grid, {"frequency_Hz": frequencies, "h_plus_per_Hz": plus, "h_cross_per_Hz": cross}


def _in_time(args: argparse.Namespace, source: dict[str, Any]) -> Table:
    if args.f_max is not None or args.delta_f is not None:
        raise ValueError("--f-max and --delta-f are for --domain frequency. In time, use --sample-rate.")
    times, plus, cross = time_series(**source, f_min=args.f_min, sample_rate=args.sample_rate)
    rate = args.sample_rate or float(1 / times[times > 0][0])
    return {"sample_rate_Hz": rate}, {"time_s": times, "h_plus_strain": plus, "h_cross_strain": cross}


def _real_columns(columns: dict[str, np.ndarray]) -> dict[str, np.ndarray]:
    real: dict[str, np.ndarray] = {}
    for name, values in columns.items():
        is_complex = np.iscomplexobj(values)
        real |= {f"re_{name}": values.real, f"im_{name}": values.imag} if is_complex else {name: values}
    return real
