"""The `phenomhm` command. Each subcommand is a module with `register` and `run`."""

import argparse
import os
import sys
from collections.abc import Sequence
from importlib.metadata import version
from typing import NoReturn

from . import calibrate, export, fetch, hybrid, mismatch, references, serve, tabulate, validate, waveform
from .console import spell_out_what_cannot_be_printed

COMMANDS = (serve, export, fetch, waveform, mismatch, hybrid, calibrate, validate, references, tabulate)


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"{self.prog}: error: {message} (see {self.prog} --help)\n")


def main(argv: Sequence[str] | None = None) -> int:
    spell_out_what_cannot_be_printed()
    parser = _Parser(
        prog="phenomhm",
        description="Gravitational waves from black-hole binaries, mode by mode.",
    )
    parser.add_argument("--version", action="version", version=f"phenomhm {version('phenomhm')}")
    commands = parser.add_subparsers(title="commands", dest="command", required=True, metavar="COMMAND")
    for command in COMMANDS:
        command.register(commands)
    args = parser.parse_args(argv)
    try:
        args.run(args)
    except BrokenPipeError:  # the reader, such as `head`, has all it wants
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    except (ValueError, OSError, ImportError) as error:
        print(f"phenomhm {args.command}: error: {_one_line(error)}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        print(f"phenomhm {args.command}: interrupted", file=sys.stderr)
        return 130
    return 0


def _one_line(error: Exception) -> str:
    text = (
        f"{error.filename}: {error.strerror}" if isinstance(error, OSError) and error.filename else str(error)
    )
    return " ".join(text.split())
