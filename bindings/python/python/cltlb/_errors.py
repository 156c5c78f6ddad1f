"""What the package raises and warns of."""

import inspect
import warnings
from collections.abc import Iterable


class Error(Exception):
    """A fault in what was asked. A limit that ends a question is none: it gives UNKNOWN."""

    __module__ = "cltlb"


class ParseError(Error):
    """Text that cannot be read. `str` shows its line, with carets under the cause.

    `origin` is the file's name or "<text>". `line` and `column` count from 1.
    """

    __module__ = "cltlb"

    def __init__(
        self, report: str, origin: str, line: int, column: int, message: str, help: str | None
    ) -> None:
        super().__init__(report, origin, line, column, message, help)
        self.origin = origin
        self.line = line
        self.column = column
        self.message = message
        self.help = help

    def __str__(self) -> str:
        return str(self.args[0])


class Stopped(Error):
    """A limit ended a call that has no verdict to give."""

    __module__ = "cltlb"


class Note(UserWarning):
    """A remark on input that is legal but may not mean what was intended."""

    __module__ = "cltlb"


def warn(notes: Iterable[str]) -> None:
    """Issues the notes at the first caller outside this package."""
    frame, level = inspect.currentframe(), 1
    while frame and frame.f_globals.get("__name__", "").startswith("cltlb."):
        frame, level = frame.f_back, level + 1
    for note in notes:
        warnings.warn(note, Note, stacklevel=level)
