"""`phenomhm tabulate`."""

import argparse
from pathlib import Path

from .console import remark


def register(commands: argparse._SubParsersAction) -> None:
    parser = commands.add_parser(
        "tabulate",
        help="regenerate a shipped table",
        description="Regenerate a table. The shipped ones are from: phenomhm tabulate TABLE -o phenomhm/data",
    )
    parser.add_argument(
        "table",
        choices=["noise", "qnm"],
        help="noise: the detector curves (needs the lal extra); "
        "qnm: the quasi-normal frequencies (needs the qnm extra)",
    )
    parser.add_argument("-o", "--output", required=True, type=Path, metavar="FOLDER", help="where to write")
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> None:
    from ..calibration.noise_tables import write_noise_tables
    from ..calibration.qnm_table import write_qnm_table

    write = {"noise": write_noise_tables, "qnm": write_qnm_table}[args.table]
    for path in write(args.output):
        remark(f"wrote {path}")
