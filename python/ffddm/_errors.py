"""What can go wrong."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Literal


@dataclass(frozen=True)
class Diagnostic:
    """A message about a place in a file. `str` adds the line of source, with a caret."""

    severity: Literal["error", "warning", "note"]
    file: str
    line: int
    """From 1; 0 when the message is about the whole file."""
    column: int
    message: str
    _text: str = field(repr=False, compare=False)

    def __str__(self) -> str:
        return self._text.rstrip("\n")


class Error(Exception):
    """The base of ffddm's own exceptions."""


class InputError(Error, ValueError):
    """A grammar or some constraints cannot be read, or a file cannot be written."""

    def __init__(self, diagnostics: Iterable[Diagnostic]) -> None:
        self.diagnostics = list(diagnostics)
        super().__init__(self.diagnostics)

    def __str__(self) -> str:
        return "\n".join(map(str, self.diagnostics))


class LimitError(Error):
    """The work passed a limit, so there is no answer. The message names the limit."""
