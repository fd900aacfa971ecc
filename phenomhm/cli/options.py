"""The options and the output that `phenomhm waveform` and `phenomhm mismatch` share."""

import argparse
import math
import re
import sys
from collections.abc import Iterable, Mapping
from contextlib import AbstractContextManager, nullcontext, redirect_stdout
from importlib.metadata import version
from pathlib import Path

from numpy.typing import ArrayLike

from ..files.access import atomic_write, check_writable
from ..files.csv import ROWS_AT_ONCE, csv_chunks
from ..files.progress import progress
from ..models.foreign import ModelFile, names_code
from ..models.interface import Model
from ..models.registry import DEFAULT, choices
from ..physics.modes import Mode, label

LONG_TABLE = 500_000  # rows; writing more takes long enough to report on


def add_source_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--q", type=float, required=True, help="the heavier mass over the lighter")
    for flag, body in ("--chi1", "heavier"), ("--chi2", "lighter"):
        description = f"the {body} body's spin along the orbital angular momentum (default: 0)"
        parser.add_argument(flag, type=float, default=0.0, metavar="CHI", help=description)
    parser.add_argument(
        "--phi0", type=float, default=0.0, metavar="RAD", help="the observer's azimuth (default: 0)"
    )
    add_modes_option(parser, "--modes", "the model's modes, such as 22 33 (default: all)")
    parser.add_argument(
        "--model",
        default=DEFAULT,
        metavar="NAME_OR_FILE",
        help=f"{choices()} (default: {DEFAULT})",
    )


def add_modes_option(parser: argparse.ArgumentParser, flag: str, description: str) -> None:
    parser.add_argument(flag, nargs="+", type=_mode_list, metavar="LM", help=description)


def _mode_list(text: str) -> list[Mode]:
    if not re.fullmatch(r"[0-9]{2}([, ]+[0-9]{2})*,?", text):
        raise argparse.ArgumentTypeError(f"write each mode as two digits, such as 22 33; got {text!r}")
    return [(int(ell), int(m)) for ell, m in re.findall(r"(\d)(\d)", text)]


def chosen_modes(groups: list[list[Mode]] | None, available: tuple[Mode, ...], flag: str) -> tuple[Mode, ...]:
    """The modes given after `flag`, in the order of `available`."""
    chosen = [mode for group in groups for mode in group] if groups else available
    for mode in chosen:
        if mode not in available:
            raise ValueError(f"{flag} must be among {mode_names(available)}; got {label(mode)}.")
    return tuple(mode for mode in available if mode in chosen)


def mode_names(modes: Iterable[Mode]) -> str:
    return " ".join(map(label, modes))


def source_parameters(args: argparse.Namespace, model: Model, modes: Iterable[Mode]) -> dict[str, object]:
    """What an output file says of the model and the binary."""
    return {
        "phenomhm_version": version("phenomhm"),
        "model": model.name,
        "coefficients": model.fitted_to["summary"],
        "modes": mode_names(modes),
        "q": args.q,
        "chi1": args.chi1,
        "chi2": args.chi2,
    }


def check_output(output: Path | None, inputs: Iterable[str]) -> None:
    """Refuse an output that cannot be written, or that would replace one of the `inputs`."""
    if output is None:
        return
    check_writable(output)
    files = [ModelFile(name).path if names_code(name) else Path(name) for name in inputs]
    if output.exists() and any(file.exists() and output.samefile(file) for file in files):
        raise ValueError(f"The output would replace the input {output}. Choose another name.")


def prints_aside() -> AbstractContextManager[object]:
    """Whatever a user's model prints goes to standard error, so that it cannot end up in the table."""
    return redirect_stdout(sys.stderr)


def write_csv(
    output: Path | None,
    title: str,
    parameters: Mapping[str, object],
    columns: Mapping[str, ArrayLike],
    rows: int,
) -> None:
    """Write a table of `rows` rows to the file, or else to standard output."""
    chunks: Iterable[str] = csv_chunks(title, parameters, columns)
    if rows >= LONG_TABLE:
        chunks = progress(chunks, f"Writing {rows:,} rows", 1 + math.ceil(rows / ROWS_AT_ONCE))
    with nullcontext(sys.stdout.buffer) if output is None else atomic_write(output) as stream:
        for chunk in chunks:
            stream.write(chunk.encode())
        stream.flush()
