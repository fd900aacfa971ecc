"""What went wrong in someone else's model, and where."""

import linecache
from pathlib import Path

_LONGEST = 400  # characters of the cause, and of the line of code


class ModelError(ValueError):
    """For a Python function, `file`, `line` and that line's `code` say where `cause` arose."""

    def __init__(self, cause: str, file: str | None = None, line: int | None = None) -> None:
        super().__init__(cause, file, line)
        self.cause, self.file, self.line = " ".join(cause.split())[:_LONGEST], file, line
        self.code = ""
        if file and line:
            linecache.checkcache(file)
            self.code = linecache.getline(file, line).strip()[:_LONGEST]

    def __str__(self) -> str:
        if not (self.file and self.line):
            return self.cause
        return f"{self.cause} ({Path(self.file).name}, line {self.line}{self.code and ': '}{self.code})"
