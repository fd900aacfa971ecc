"""No command dies on a character that its output's encoding lacks."""

import ast
import io
import sys
from pathlib import Path

import pytest

import phenomhm
from phenomhm import cli


def redirect(monkeypatch, encoding):
    """Standard output and error as strict as a redirection on Windows. Returns a reader of both."""
    streams = [io.TextIOWrapper(io.BytesIO(), encoding, write_through=True) for _ in range(2)]
    monkeypatch.setattr(sys, "stdout", streams[0])
    monkeypatch.setattr(sys, "stderr", streams[1])
    return lambda: [stream.buffer.getvalue().decode(encoding) for stream in streams]


@pytest.mark.parametrize("encoding", ["cp1252", "cp437", "ascii"])
def test_every_help_text_prints(monkeypatch, encoding):
    for words in [[], *([command.__name__.split(".")[-1]] for command in cli.COMMANDS)]:
        printed = redirect(monkeypatch, encoding)
        with pytest.raises(SystemExit) as stop:
            cli.main([*words, "--help"])
        assert stop.value.code == 0
        assert printed()[0].startswith("usage: phenomhm")


def test_an_error_is_spelled_out(monkeypatch):
    printed = redirect(monkeypatch, "cp1252")
    assert cli.main(["mismatch", "--q", "50"]) == 1
    assert "1 <= q <= 10" in printed()[1]


def test_a_report_is_spelled_out_only_where_it_must_be(monkeypatch):
    report = "χ₁ ≤ 0.8, 10 M☉, Ψ₄, λ, é, 漢"
    monkeypatch.setattr(cli.calibrate, "run", lambda _: print(report))
    for encoding, expected in {
        "cp1252": r"chi1 <= 0.8, 10 Msun, Psi4, lambda, é, \u6f22",
        "utf-8": report,
    }.items():
        printed = redirect(monkeypatch, encoding)
        assert cli.main(["calibrate", "-o", "unused.json"]) == 0
        assert printed()[0].strip() == expected


def test_text_files_name_their_encoding():
    """Windows would take its code page."""
    for path in Path(phenomhm.__file__).parent.rglob("*.py"):
        for call in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(call, ast.Call) and getattr(call.func, "attr", "") in ("read_text", "write_text"):
                assert "encoding" in ast.unparse(call) or "utf-8" in ast.unparse(call), (
                    f"{path}:{call.lineno}"
                )
