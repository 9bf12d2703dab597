"""What can go wrong."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Literal

if TYPE_CHECKING:
    from ffddm._tree import Tree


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

    _trees: Callable[[], Iterator["Tree"]] | None = None

    def trees(self) -> Iterator["Tree"]:
        """Some true parses of a sentence that was too hard to count, if any were found."""
        return self._trees() if self._trees else iter(())

    def __reduce__(self) -> tuple[type["LimitError"], tuple[object, ...]]:
        """A copy has no trees, as finding them again would mean passing the limit again."""
        return type(self), self.args
