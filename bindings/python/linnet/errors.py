"""The exceptions. A limit that a query reaches is none: its verdict is "unknown"."""

from __future__ import annotations

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from .answer import Answer


class Error(Exception):
    """The base of all of them. The session stays usable."""

    def __init__(self, message: str, line: int = 0, column: int = 0, excerpt: str | None = None):
        super().__init__(message, line, column, excerpt)
        self.message = message
        self.line = line  # from 1, as is the column; 0 where there is no place
        self.column = column
        self.excerpt = excerpt  # the text of that line
        self.answers: list[Answer] = []  # those that Session.run had given before the error

    def __str__(self) -> str:
        place = "".join(f"{number}:" for number in (self.line, self.column) if number)
        return f"{place} {self.message}".lstrip() + (f"\n  {self.excerpt}" if self.excerpt else "")


class InputError(Error, ValueError):
    """A fault of syntax, scope or type."""


class MisuseError(Error):
    """A call that makes no sense, such as a pop without a push."""


class LimitError(Error):
    """A limit or a cancellation ended work that is no query."""


class CertificateError(Error):
    """The certificate was rejected, or could not be checked."""


def from_status(status: int, message: str, line: int, column: int, excerpt: str | None) -> Error:
    """The exception for a linnet_status."""
    classes = {1: InputError, 2: MisuseError, 3: LimitError, 4: LimitError, 5: LimitError,
               7: CertificateError, 8: CertificateError}
    return classes.get(status, Error)(message, line, column, excerpt)
