"""Output that survives any encoding, such as the cp1252 of a redirected stream on Windows."""

import codecs
import io
import sys
import unicodedata

_SPELLINGS = {
    "≤": "<=", "≥": ">=", "≈": "~", "≠": "!=", "±": "+-", "−": "-", "–": "-", "×": "x", "·": "*",
    "√": "sqrt", "∝": "~", "→": "->", "☉": "sun", "°": " deg", "²": "^2", "³": "^3", "⁻": "^-",
}  # fmt: skip


def spell_out_what_cannot_be_printed() -> None:
    """From now on, standard output and error write "<=" or "chi1" if their encoding lacks "≤" or "χ₁"."""
    codecs.register_error("phenomhm", _spell_out)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="phenomhm")


def _spell_out(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeEncodeError):
        raise error
    return "".join(map(_spelling, error.object[error.start : error.end])), error.end


def _spelling(character: str) -> str:
    words = unicodedata.name(character, "").replace("LAMDA", "LAMBDA").split()
    if words[:1] == ["GREEK"] and len(words) == 4 and words[2] == "LETTER":
        return words[3].capitalize() if words[1] == "CAPITAL" else words[3].lower()
    plain = unicodedata.normalize("NFKD", character).encode("ascii", "ignore").decode()
    return _SPELLINGS.get(character) or plain or ascii(character)[1:-1]


def remark(message: str) -> None:
    """To standard error, so that results can be piped."""
    print(message, file=sys.stderr, flush=True)
